"""A worker's hold on a job. It renews it while it lives, and outwaits a database that is away."""

import logging
import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import TypeVar

from django.db import Error, connection
from django.db.models import QuerySet
from django.utils import timezone

from methods.refusal import Refusal
from metrology import outage
from metrology.jobs.models import Job

T = TypeVar("T")
log = logging.getLogger(__name__)


def _length() -> timedelta:
    stated = os.environ.get("METROLOGY_LEASE_SECONDS") or "20"
    if not (stated.isdecimal() and len(stated) < 4 and int(stated) >= 2):
        raise Refusal(f"METROLOGY_LEASE_SECONDS is {stated!r}. Give a whole number from 2 to 999.")
    return timedelta(seconds=int(stated))


LEASE = _length()
BEAT = LEASE.total_seconds() / 4
PAUSE = 0.5  # s, before the database is asked again
SHUTTING_DOWN = threading.Event()
HELD: set[int] = set()
"""The jobs that this process is at."""


@contextmanager
def renewing(pk: int, mine: QuerySet[Job]) -> Iterator[None]:
    """In a plain thread, since the worker's pool may be busy."""
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(BEAT):
            try:
                mine.update(lease_until=timezone.now() + LEASE)
            except Error as error:
                log.warning("The lease of job %s could not be renewed: %s", pk, error)
            finally:
                connection.close()

    HELD.add(pk)
    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
        HELD.discard(pk)


def patiently(act: Callable[[], T], seconds: float = math.inf) -> T:
    """Outside a transaction. `act` must bear repeating: a commit whose answer was lost may have counted."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            return act()
        except Error as error:
            if not outage.cause(error) or time.monotonic() > deadline or SHUTTING_DOWN.wait(PAUSE):
                raise
            connection.close()
