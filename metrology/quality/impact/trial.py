"""The background job that evaluates every affected run again, and stores none of the results."""

from collections.abc import Iterator
from typing import Any

from django.urls import reverse

from methods.evaluation import Progress
from methods.refusal import Refusal
from methods.uncertainty.archive import unpack
from metrology import outage
from metrology.cases.folder import result_of
from metrology.cases.loader import load
from metrology.jobs.queue import Handler
from metrology.quality.impact.affected import affected
from metrology.quality.impact.corrected import corrected
from metrology.quality.impact.models import Nonconformity, Trial
from metrology.register.models import ReferenceValue
from metrology.runs import figures, validity
from metrology.runs.composition import Composition, surroundings
from metrology.runs.models import Result, Run

KIND = "trial"
Computed = tuple[ReferenceValue | None, dict[str, Any]]


class _Evaluation:
    """Each result from its own stored case, so that only this nonconformity moves it."""

    def __init__(self, nonconformity: Nonconformity) -> None:
        self.correction = nonconformity.standing_correction
        self.takes_register = nonconformity.follows_a_value
        self._documents: dict[int, Any] = {}
        """Of the calibrations that have moved so far, by result. None for one that was refused."""

    def figures_of(self, run: Run, is_direct: bool) -> list[dict[str, Any]] | None:
        """None where nothing that it rests on is known to move."""
        result, newest = run.result, validity.newest(run)
        if result is None:
            return None
        if is_direct and not self.correction and newest.result and not validity.same_inputs(run, newest):
            case, document = newest.result.case, newest.result.document
        else:
            case = self._case(run, result)
            links = list(result.links.select_related("file", "calibration__run"))
            if case == result.case and not any(link.calibration_id in self._documents for link in links):
                return None
            self._documents[result.pk] = None
            options = {key: one for key, one in case.get("options", {}).items() if key != "monte_carlo"}
            around = surroundings(run, result.number, links, self._document_of)
            document = result_of(load(case | {"options": options}, around))
        found = figures.extract(document, case)
        if run.purpose == Run.Purpose.CALIBRATION:
            self._documents[result.pk] = document
            found = [*_at_old_points(run, document), *found]
        return [figure | {"slopes": None} for figure in found]

    def _case(self, run: Run, result: Result) -> dict[str, Any]:
        """After a withdrawal, as an amendment would have it: with the register as it stands."""
        if not self.takes_register:
            return corrected(run, self.correction) if self.correction else result.case
        now = Composition(run)
        if any(link.value and validity.withdrawal(link) for link in now.links):
            raise Refusal("its form names what was withdrawn. Amend it, and have another value chosen.")
        return now.case

    def _document_of(self, used: Result) -> Any:
        if (document := self._documents.get(used.pk, used.document)) is None:
            raise Refusal(f"it rests on {used.run}, which cannot.")
        return document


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
    evaluation = _Evaluation(nonconformity := Nonconformity.objects.get(pk=pk))
    rows, outcomes = affected(nonconformity), dict[str, Any]()
    for done, row in enumerate(rows):
        progress(done / len(rows), f"Run {row.run}, {done + 1} of {len(rows)}")
        try:
            outcomes[str(row.result)] = evaluation.figures_of(Run.objects.get(pk=row.run), row.is_direct)
        except Refusal as refusal:
            if outage.cause(refusal):  # which says nothing of this run: the job waits
                raise
            outcomes[str(row.result)] = str(refusal)
    return nonconformity.standing_correction, outcomes


def _store(pk: int, computed: Computed) -> None:
    correction, outcomes = computed
    Trial.objects.create(nonconformity_id=pk, correction=correction, outcomes=outcomes)


def _fail(pk: int, message: str) -> None:
    correction = Nonconformity.objects.get(pk=pk).standing_correction
    Trial.objects.create(nonconformity_id=pk, correction=correction, failure=message)


HANDLER = Handler(
    _compute, _store, _fail, page=lambda pk: (f"Nonconformity {pk}", reverse("nonconformity", args=[pk]))
)
