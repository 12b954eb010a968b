"""A job's body may run twice, after a crash, but it counts once."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db import DatabaseError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology.audit import failures, trail
from metrology.celery import app
from metrology.jobs.models import Job

LEASE, MAX_ATTEMPTS = timedelta(seconds=20), 3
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


class Again(Exception):
    """The job cannot be finished now, and is to be tried until it can."""


HANDLERS: dict[str, Handler] = {}
CHORES: list[Callable[[], None]] = []
"""What the sweeper does each time, beside sweeping."""
SHUTTING_DOWN = threading.Event()


def enqueue(kind: str, subject: int, actor: str) -> Job:
    job = Job.objects.create(kind=kind, subject=subject, actor=actor, lease_until=timezone.now() + LEASE)
    transaction.on_commit(lambda: _send(job.pk))
    return job


def unfinished(kind: str, subject: int) -> Job | None:
    """A page asks this before it reads what the job writes, or it would miss a job that ends in between."""
    return Job.objects.filter(kind=kind, subject=subject, state__in=UNFINISHED).last()


@app.task(name="metrology.job")
def perform(pk: int) -> None:
    with trail.changing():
        stale = [kind for kind, handler in HANDLERS.items() if not handler.repeatable]
        waiting = Job.objects.filter(pk=pk, state=Job.State.QUEUED)
        claimed = waiting.exclude(kind__in=stale, lease_until__lt=timezone.now()).update(
            state=Job.State.RUNNING,
            attempts=F("attempts") + 1,
            lease_until=timezone.now() + LEASE,
            step="Starting",
        )
        if not claimed:
            return
        job = Job.objects.get(pk=pk)
    handler = HANDLERS[job.kind]
    mine = Job.objects.filter(pk=pk, state=Job.State.RUNNING, attempts=job.attempts)

    def progress(done: float, step: str) -> None:
        mine.update(progress=done, step=step[:300])

    try:
        with _renewing(mine):
            outcome = handler.compute(job.subject, progress)
        with trail.changing(job.actor):
            if mine.update(state=Job.State.DONE, progress=1):
                handler.store(job.subject, outcome)
    except Again:
        mine.update(state=Job.State.QUEUED, attempts=0, lease_until=timezone.now() + LEASE)
    except Refusal as refusal:
        _fail(job, mine, str(refusal))
    except Exception as error:
        log.exception("%s failed", job)
        _fail(
            job,
            mine,
            f"The software failed ({type(error).__name__}), and the cause is in its log.",
            ours=True,
        )


def sweep(resend_all: bool = False) -> None:
    """Send again what was lost with a message or a worker."""
    now = timezone.now()
    jobs = Job.objects.filter(state__in=UNFINISHED)
    for job in jobs if resend_all else jobs.filter(lease_until__lt=now):
        unchanged = jobs.filter(pk=job.pk, lease_until=job.lease_until)
        if not HANDLERS[job.kind].repeatable:
            cause = "The worker stopped while at this job." if job.attempts else "No worker took this job."
            _fail(job, unchanged, cause, ours=True)
        elif job.attempts >= MAX_ATTEMPTS:
            _fail(job, unchanged, f"The worker stopped {MAX_ATTEMPTS} times while at this job.", ours=True)
        elif unchanged.update(state=Job.State.QUEUED, lease_until=now + LEASE):
            _send(job.pk)


def _send(pk: int) -> None:
    try:
        perform.apply_async((pk,), retry=False)
    except Exception:
        log.exception("Job %s could not be sent; the sweeper will try again", pk)


def _fail(job: Job, mine: QuerySet[Job], message: str, ours: bool = False) -> None:
    with trail.changing(job.actor):
        if mine.update(state=Job.State.FAILED):
            HANDLERS[job.kind].fail(job.subject, message)
            if ours:
                failures.note(message, job)


@contextmanager
def _renewing(mine: QuerySet[Job]) -> Iterator[None]:
    """In a plain thread, since the worker's pool may be busy."""
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(LEASE.total_seconds() / 4):
            try:
                mine.update(lease_until=timezone.now() + LEASE)
            except DatabaseError:
                log.exception("A lease could not be renewed")
            finally:
                connection.close()

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
