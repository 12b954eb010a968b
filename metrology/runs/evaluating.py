"""The background job that evaluates a run."""

from typing import Any

from methods.evaluation import Progress
from metrology.cases.folder import result_of
from metrology.cases.loader import load
from metrology.jobs.queue import Handler
from metrology.runs.composition import Composition
from metrology.runs.models import Result, Run, State

KIND = "evaluate"
Computed = tuple[Composition, dict[str, Any]]


def compute(pk: int, progress: Progress) -> Computed:
    progress(0.05, "Reading the files")
    composition = Composition(Run.objects.get(pk=pk))
    case = load(composition.case, composition.surroundings())
    return composition, result_of(case, lambda done, step: progress(0.2 + 0.8 * done, step))


def store(pk: int, computed: Computed) -> None:
    composition, document = computed
    run = Run.objects.get(pk=pk)
    result = Result.objects.create(
        run=run,
        number=composition.number,
        case=composition.case,
        document=document,
        simulated=document["simulated"],
        gives=document["calibration"].get("gives", "")[:40],
    )
    for link in composition.links:
        link.result = result
        link.save()
    run.result, run.state = result, State.EVALUATED
    run.save()


def fail(pk: int, message: str) -> None:
    run = Run.objects.get(pk=pk)
    run.state, run.failure = State.FAILED, message
    run.save()


HANDLER = Handler(compute, store, fail)
