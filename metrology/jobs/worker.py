"""The Celery worker and the sweeper, beside the web server or on their own."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.db import connection

from metrology.celery import app
from metrology.jobs.queue import sweep

SWEEP_SECONDS = 5
log = logging.getLogger(__name__)


@contextmanager
def background() -> Iterator[None]:
    """Beside a web server: the sweeper, and the worker too unless a broker is set."""
    if settings.EMBEDDED_WORKER:
        threading.Thread(target=_controller().start, name="worker", daemon=True).start()
        sweep(resend_all=True)  # the queue lived in the memory of the last process
    stopped = threading.Event()
    threading.Thread(target=_sweep_until, args=(stopped,), name="sweeper", daemon=True).start()
    try:
        yield
    finally:
        stopped.set()


def work() -> None:
    with background():
        print("The worker is waiting for jobs  (Ctrl+C stops it)")
        _controller().start()


def _controller() -> Any:
    # Threads, because Celery's forking pool does not run on Windows.
    options: dict[str, Any] = {"without_mingle": True, "without_gossip": True, "without_heartbeat": True}
    return app.WorkController(pool_cls="threads", concurrency=2, use_eventloop=False, **options)


def _sweep_until(stopped: threading.Event) -> None:
    while not stopped.wait(SWEEP_SECONDS):
        try:
            sweep()
        except Exception:
            log.exception("The sweep failed")
        finally:
            connection.close()
