"""A job's body may run twice, after a crash, but it counts once."""

import logging
from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db import connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology import outage
from metrology.audit import failures, trail
from metrology.celery import app, queue_name
from metrology.jobs.lease import LEASE, SHUTTING_DOWN, patiently, renewing
from metrology.jobs.models import WAITING, Job

MAX_ATTEMPTS = 3
UNFINISHED = (Job.State.QUEUED, Job.State.RUNNING)
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Handler:
    compute: Callable[[int, Progress], Any]
    """The long part, outside any transaction."""
    store: Callable[[int, Any], None]
    fail: Callable[[int, str], None]
    repeatable: bool = True
    """If not, it fails with its worker, and is not started late either: nobody may be there by then."""
    page: Callable[[int], tuple[str, str] | None] = lambda subject: None
    """The name and address under which the home page lists it, unless it shows there as its run."""
    bench: bool = False
    """It touches instruments, so only the computer at the bench can do it."""


class Again(Exception):
    """The job cannot be finished now, and is to be tried until it can."""


HANDLERS: dict[str, Handler] = {}
CHORES: list[Callable[[], None]] = []
"""What the sweeper does each time, beside sweeping."""


def enqueue(kind: str, subject: int, actor: str) -> Job:
    job = Job.objects.create(kind=kind, subject=subject, actor=actor, lease_until=timezone.now() + LEASE)
    transaction.on_commit(lambda: _send(job))
    return job


def unfinished(kind: str, subject: int) -> Job | None:
    """A page asks this before it reads what the job writes, or it would miss a job that ends in between."""
    return Job.objects.filter(kind=kind, subject=subject, state__in=UNFINISHED).last()


def kinds(bench: bool) -> list[str]:
    return [kind for kind, handler in HANDLERS.items() if handler.bench == bench]


@app.task(name="metrology.job")
def perform(pk: int) -> None:
    if SHUTTING_DOWN.is_set() or (job := patiently(lambda: _claim(pk), LEASE.total_seconds())) is None:
        return
    handler = HANDLERS[job.kind]
    mine = Job.objects.filter(pk=pk, state=Job.State.RUNNING, attempts=job.attempts)

    def progress(done: float, step: str) -> None:
        mine.update(progress=done, step=step[:300])

    def store(outcome: Any) -> None:
        with trail.changing(job.actor):
            if mine.update(state=Job.State.DONE, progress=1):
                handler.store(job.subject, outcome)

    with renewing(pk, mine):
        try:
            outcome = handler.compute(job.subject, progress)
            if handler.repeatable:  # a store that was rolled back may have left its marks on the outcome
                store(outcome)
            else:
                patiently(lambda: store(outcome))
        except Exception as error:
            patiently(partial(_set_back, job, mine, error))


def sweep(resend_all: bool = False, spared: Container[int] = ()) -> None:
    """Send again what was lost with a message or a worker."""
    now = timezone.now()
    jobs = Job.objects.filter(state__in=UNFINISHED, kind__in=HANDLERS)
    for job in jobs.order_by("pk"):
        try:
            if job.pk not in spared and (resend_all or job.lease_until < now):
                _recover(job, jobs.filter(pk=job.pk, lease_until=job.lease_until))
            elif job.state == Job.State.QUEUED and not HANDLERS[job.kind].repeatable:
                _send(job)  # it has only this one lease
        except Exception:
            log.exception("%s could not be swept", job)


def _claim(pk: int) -> Job | None:
    waiting = Job.objects.filter(pk=pk, state=Job.State.QUEUED, kind__in=HANDLERS)
    if not waiting.exists():  # a doubled message need not wait for its turn to write
        return None
    with trail.changing():
        stale = [kind for kind, handler in HANDLERS.items() if not handler.repeatable]
        claimed = waiting.exclude(kind__in=stale, lease_until__lt=timezone.now()).update(
            state=Job.State.RUNNING,
            attempts=F("attempts") + 1,
            lease_until=timezone.now() + LEASE,
            step="Starting",
        )
        return Job.objects.get(pk=pk) if claimed else None


def _set_back(job: Job, mine: QuerySet[Job], error: Exception) -> None:
    away = outage.cause(error)
    if isinstance(error, Again):
        mine.update(state=Job.State.QUEUED, attempts=0, lease_until=timezone.now() + LEASE)
    elif away and HANDLERS[job.kind].repeatable:
        connection.close()
        _hold(job, mine, away, state=Job.State.QUEUED, attempts=job.attempts - 1)
    elif away or isinstance(error, Refusal):
        _fail(job, mine, away or str(error), ours=bool(away))
    else:
        log.error("%s failed", job, exc_info=error)
        _fail(job, mine, _our_fault(error), ours=True)


def _recover(job: Job, unchanged: QuerySet[Job]) -> None:
    if job.failure:
        _fail(job, unchanged, job.failure)
    elif not HANDLERS[job.kind].repeatable:
        cause = "The worker stopped while at this job." if job.attempts else "No worker took this job."
        _fail(job, unchanged, cause, ours=True)
    elif job.attempts >= MAX_ATTEMPTS:
        _fail(job, unchanged, f"The worker stopped {MAX_ATTEMPTS} times while at this job.", ours=True)
    else:
        step = WAITING if job.state == Job.State.RUNNING else job.step
        if unchanged.update(state=Job.State.QUEUED, lease_until=timezone.now() + LEASE, step=step):
            _send(job)


def _send(job: Job) -> None:
    try:
        perform.apply_async((job.pk,), queue=queue_name(HANDLERS[job.kind].bench), retry=False)
    except Exception as error:
        log.error("%s could not be sent, and the sweeper will try again: %s", job, error)


def _fail(job: Job, mine: QuerySet[Job], message: str, ours: bool = False) -> None:
    """If even that fails, the job stays in sight, and each sweep tries to end it: its record waits for it."""
    try:
        with trail.changing(job.actor):
            if mine.update(state=Job.State.FAILED, failure=message):
                HANDLERS[job.kind].fail(job.subject, message)
                if ours:
                    failures.note(message, job)
    except Exception as error:
        if (away := outage.cause(error)) == outage.DATABASE:
            raise
        log.exception("%s could not be ended", job)
        why = f"{message} That cannot be recorded yet. {away or _our_fault(error)}"
        _hold(job, mine, why, state=Job.State.RUNNING, failure=message)


def _hold(job: Job, mine: QuerySet[Job], why: str, **changes: Any) -> None:
    """Until its lease ends. The trail is told once, however long it lasts."""
    with trail.changing():
        held = mine.update(lease_until=timezone.now() + LEASE, step=f"Held up. {why}"[:300], **changes)
        if held and not trail.latest(job, failures.ACTION):
            failures.note(why, job)


def _our_fault(error: Exception) -> str:
    return f"The software failed ({type(error).__name__}), and the cause is in its log."
