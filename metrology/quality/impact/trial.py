"""The background job that evaluates every affected run again, and stores none of the results."""

from collections.abc import Iterator
from typing import Any

from django.urls import reverse

from methods.evaluation import Progress
from methods.refusal import Refusal
from methods.uncertainty.archive import unpack
from metrology.cases.folder import result_of
from metrology.cases.loader import load
from metrology.jobs.queue import Handler
from metrology.quality.impact.affected import affected
from metrology.quality.impact.models import Nonconformity, Trial
from metrology.register.models import ReferenceValue
from metrology.runs import figures, validity
from metrology.runs.composition import Composition
from metrology.runs.models import Result, Run

KIND = "trial"
Computed = tuple[ReferenceValue | None, dict[str, Any]]


class _Evaluation:
    """Each run as its amendment would be: on the register as it is, and on its calibrations' new results."""

    def __init__(self) -> None:
        self._documents: dict[int, Any] = {}
        """Of the calibrations so far, by run. None for one that was refused."""

    def figures_of(self, run: Run) -> list[dict[str, Any]]:
        self._documents[run.pk] = None
        newest = validity.newest(run)
        if newest != run and newest.result:
            document, found = newest.result.document, newest.result.figures
        else:
            composition = Composition(run)
            options = {
                key: one for key, one in composition.case.get("options", {}).items() if key != "monte_carlo"
            }
            case = composition.case | {"options": options}
            document = result_of(load(case, composition.surroundings(self._document_of)))
            found = figures.extract(document, case)
        if run.purpose == Run.Purpose.CALIBRATION:
            self._documents[run.pk] = document
            found = [*_at_old_points(run, document), *found]
        return [figure | {"slopes": None} for figure in found]

    def _document_of(self, used: Result) -> Any:
        if used.run_id not in self._documents:
            return (validity.newest(used.run).result or used).document
        if self._documents[used.run_id] is None:
            raise Refusal(f"it rests on {used.run}, which cannot.")
        return self._documents[used.run_id]


def _at_old_points(run: Run, document: Any) -> Iterator[dict[str, Any]]:
    """A curve's points move with their readings. Its certificate stated what it gives at the old ones."""
    if run.result is None or (gauge := run.declaration.gauge) is None:
        return
    then, now = (unpack(one["stored"]) for one in (run.result.document, document))
    if moved := then["points"].keys() - now["points"].keys():
        gauged = gauge(now["calibration"], then["calibration"])
        for figure in (one for one in run.result.figures if one["name"] in moved):
            if found := gauged.get(figure["name"].partition(" (")[0], {}).get(figure["key"]):
                yield figure | {"value": found.quantity.value}


def _compute(pk: int, progress: Progress) -> Computed:
    case, evaluation = Nonconformity.objects.get(pk=pk), _Evaluation()
    rows, outcomes = affected(case), dict[str, Any]()
    for done, row in enumerate(rows):
        progress(done / len(rows), f"Run {row.run}, {done + 1} of {len(rows)}")
        try:
            outcomes[str(row.result)] = evaluation.figures_of(Run.objects.get(pk=row.run))
        except Refusal as refusal:
            outcomes[str(row.result)] = str(refusal)
    return case.standing_correction, outcomes


def _store(pk: int, computed: Computed) -> None:
    correction, outcomes = computed
    Trial.objects.create(nonconformity_id=pk, correction=correction, outcomes=outcomes)


def _fail(pk: int, message: str) -> None:
    case = Nonconformity.objects.get(pk=pk)
    Trial.objects.create(nonconformity=case, correction=case.standing_correction, failure=message)


HANDLER = Handler(
    _compute, _store, _fail, page=lambda pk: (f"Nonconformity {pk}", reverse("nonconformity", args=[pk]))
)
