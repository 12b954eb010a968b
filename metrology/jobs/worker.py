"""The Celery worker, its heartbeat and the sweeper, beside the web server or on their own."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.conf import settings
from django.db import Error, connection
from django.utils import timezone

from methods.refusal import Refusal
from metrology import outage
from metrology.celery import app, queue_name
from metrology.jobs import heartbeat
from metrology.jobs.lease import BEAT, HELD, SHUTTING_DOWN
from metrology.jobs.queue import CHORES, sweep

THREADS = 8  # an acquisition holds its thread for hours
log = logging.getLogger(__name__)


@contextmanager
def background() -> Iterator[None]:
    """Beside a web server: the sweeper, and the worker too unless a broker is set."""
    with _sweeping():
        if not settings.EMBEDDED_WORKER:
            yield
            return
        with _working([queue_name(bench=False), queue_name(bench=True)]):
            sweep(resend_all=True)  # the queue lived in the memory of the last process
            yield


def work(bench: bool) -> None:
    if bench:
        heartbeat.refuse_second_bench()
    with _sweeping(), _working([queue_name(bench)]) as thread:
        print(f"The worker is waiting for {'the instruments’ jobs' if bench else 'jobs'}  (Ctrl+C stops it)")
        while thread.is_alive():  # here, and not in Celery, Ctrl+C is heard at once
            thread.join(1)
    raise Refusal("the worker has failed, and the cause is above. Start it again.")


@contextmanager
def _working(queues: list[str]) -> Iterator[threading.Thread]:
    # Threads, because Celery's forking pool does not run on Windows.
    options: dict[str, Any] = {"without_mingle": True, "without_gossip": True, "without_heartbeat": True}
    controller: Any = app.WorkController(
        pool_cls="threads", concurrency=THREADS, use_eventloop=False, queues=queues, **options
    )
    thread = threading.Thread(target=controller.start, name="worker", daemon=True)
    thread.start()
    heartbeat.beat(queues)
    _repeat("heartbeat", lambda: heartbeat.beat(queues if thread.is_alive() else []))
    try:
        yield thread
    finally:
        SHUTTING_DOWN.set()
        with suppress(Error):
            heartbeat.end()


@contextmanager
def _sweeping() -> Iterator[None]:
    refuse_a_wrong_clock()
    away = time.monotonic()

    def tend() -> None:
        """While the database was away no lease could be renewed, so the workers get time to do that first."""
        nonlocal away
        try:
            connection.ensure_connection()
        except Error:
            away = time.monotonic()
            raise
        if time.monotonic() - away > 1.5 * BEAT:
            sweep(spared=HELD)
        for chore in CHORES:
            chore()

    _repeat("sweeper", tend)
    try:
        yield
    finally:
        SHUTTING_DOWN.set()  # the process then waits for its acquisitions to switch off


def _repeat(name: str, act: Callable[[], None]) -> None:
    def keep_on() -> None:
        while not SHUTTING_DOWN.wait(BEAT):
            try:
                act()
            except Exception as error:
                log.error("The %s failed: %s", name, error, exc_info=not outage.cause(error))
            finally:
                connection.close()

    threading.Thread(target=keep_on, name=name, daemon=True).start()


def refuse_a_wrong_clock() -> None:
    """Leases, and the times in the trail, come from the clocks of several computers."""
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        before = timezone.now()
        cursor.execute("SELECT clock_timestamp()")
        (theirs,) = cursor.fetchone()
    if (apart := max(before - theirs, theirs - timezone.now()).total_seconds()) > BEAT:
        raise Refusal(f"this computer's clock and the database's are {apart:.0f} s apart. Set both by NTP.")
