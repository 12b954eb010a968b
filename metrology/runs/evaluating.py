"""The background job that evaluates a run."""

from typing import Any

from django.dispatch import Signal

from methods.evaluation import Progress
from metrology.audit import trail
from metrology.cases.folder import result_of
from metrology.cases.loader import load
from metrology.jobs.models import Job
from metrology.jobs.queue import UNFINISHED, Handler, enqueue
from metrology.runs import figures
from metrology.runs.composition import Composition, surroundings
from metrology.runs.models import Result, Run, State

KIND = "evaluate"
evaluated = Signal()
"""Sent with the run, in the transaction that stores its result."""
Computed = tuple[Composition, dict[str, Any]]


def compute(pk: int, progress: Progress) -> Computed:
    progress(0.05, "Reading the files")
    composition = Composition(Run.objects.get(pk=pk))
    case = load(composition.case, surroundings(composition.run, composition.number, composition.links))
    return composition, result_of(case, lambda done, step: progress(0.2 + 0.8 * done, step))


def store(pk: int, computed: Computed) -> None:
    composition, document = computed
    run = Run.objects.get(pk=pk)
    result = Result.objects.create(
        run=run,
        number=composition.number,
        case=composition.case,
        document=document,
        figures=figures.extract(document, composition.case),
        simulated=document["simulated"],
        gives=document["calibration"].get("gives", "")[:40],
        samples="\n".join(document["samples"]),
    )
    for link in composition.links:
        link.result = result
        link.save()
    run.result, run.state = result, State.EVALUATED
    run.save()
    evaluated.send(Run, run=run)
    start_waiting()


def fail(pk: int, message: str) -> None:
    run = Run.objects.get(pk=pk)
    run.state, run.failure = State.FAILED, message
    run.save()
    start_waiting()


def start_waiting() -> None:
    """An amendment is evaluated once the amendments of its calibrations are."""
    busy = Run.objects.filter(state=State.EVALUATING).exclude(amends=None).order_by("pk")
    queued = Job.objects.filter(kind=KIND, state__in=UNFINISHED).values("subject")
    for run in busy.exclude(pk__in=queued):
        if not busy.filter(pk__in=run.entries.get("uses", {}).values()).exists():
            enqueue(KIND, run.pk, trail.actor())


HANDLER = Handler(compute, store, fail)
