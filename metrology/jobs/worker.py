"""The Celery worker and the sweeper, beside the web server or on their own."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import connection

from metrology.celery import app
from metrology.jobs.queue import CHORES, SHUTTING_DOWN, sweep

SWEEP_SECONDS, THREADS = 5, 8  # an acquisition holds its thread for hours
log = logging.getLogger(__name__)


@contextmanager
def background() -> Iterator[None]:
    """Beside a web server: the sweeper, and the worker too unless a broker is set."""
    if settings.EMBEDDED_WORKER:
        threading.Thread(target=_controller().start, name="worker", daemon=True).start()
        sweep(resend_all=True)  # the queue lived in the memory of the last process
    threading.Thread(target=_keep_sweeping, name="sweeper", daemon=True).start()
    try:
        yield
    finally:
        SHUTTING_DOWN.set()  # the process then waits for its acquisitions to switch off


def work() -> None:
    with background():
        print("The worker is waiting for jobs  (Ctrl+C stops it)")
        thread = threading.Thread(target=_controller().start, name="worker", daemon=True)
        thread.start()
        while thread.is_alive():  # here, and not in Celery, Ctrl+C is heard at once
            thread.join(1)


def _controller() -> Any:
    # Threads, because Celery's forking pool does not run on Windows.
    options: dict[str, Any] = {"without_mingle": True, "without_gossip": True, "without_heartbeat": True}
    return app.WorkController(pool_cls="threads", concurrency=THREADS, use_eventloop=False, **options)


def _keep_sweeping() -> None:
    while not SHUTTING_DOWN.wait(SWEEP_SECONDS):
        try:
            sweep()
            for chore in CHORES:
                chore()
        except Exception:
            log.exception("The sweep failed")
        finally:
            connection.close()
