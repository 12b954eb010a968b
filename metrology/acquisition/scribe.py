"""Stores readings and progress while a procedure runs, and passes Stop on to it.

In a thread of its own, so that a busy database cannot stretch a heating pulse.
"""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby

from django.db import Error, connection, transaction
from django.db.models import QuerySet

from instruments.procedures.acquiring import Acquiring
from metrology.acquisition.models import Acquisition, Journal, Live
from metrology.jobs.lease import LEASE, SHUTTING_DOWN, patiently

INTERVAL = 0.3  # s
log = logging.getLogger(__name__)


def running(pk: int) -> QuerySet[Live]:
    return Live.objects.filter(acquisition=pk, acquisition__state=Acquisition.State.RUNNING)


class Scribe:
    def __init__(self, pk: int, acquiring: Acquiring) -> None:
        self.pk, self.acquiring = pk, acquiring
        self.why_stopped = ""
        self._last = 0
        """The last row of the journal that is known to be committed."""

    @contextmanager
    def writing(self) -> Iterator[None]:
        finished = threading.Event()
        thread = threading.Thread(target=self._until, args=(finished,), daemon=True)
        thread.start()
        try:
            yield
        finally:
            finished.set()
            thread.join()
            patiently(self.write)

    def write(self) -> None:
        recording, live = self.acquiring.recording, running(self.pk)
        pieces, last = recording.pieces[:], self._last
        x_label, y_label, points = recording.curve
        with transaction.atomic():
            if not live.update(**vars(recording.progress), curve=[x_label, y_label, list(points)]):
                self._stop("The worker was given up for dead.")
                return
            # A commit whose answer was lost would otherwise leave its readings twice.
            Journal.objects.filter(acquisition=self.pk, pk__gt=last).delete()
            for (file, is_log), group in groupby(pieces, lambda piece: (piece.file, piece.is_log)):
                own = list(group)
                text = "".join(piece.text for piece in own)
                last = Journal.objects.create(
                    acquisition_id=self.pk, file=file, text=text, is_log=is_log, ends=own[-1].ends
                ).pk
            stopped_by = live.values_list("stopped_by", flat=True).get()
        self._last = last
        del recording.pieces[: len(pieces)]
        if stopped_by:
            self._stop(f"Stopped by {stopped_by}.")

    def _until(self, finished: threading.Event) -> None:
        written = time.monotonic()
        while not finished.wait(INTERVAL):
            if SHUTTING_DOWN.is_set():
                self._stop("The worker was shut down.")
            try:
                self.write()
                written = time.monotonic()
            except Error as error:
                log.warning("Readings could not be stored yet: %s", error)
                connection.close()
                if time.monotonic() - written > LEASE.total_seconds():
                    self._stop("The database could not be reached.")
        connection.close()

    def _stop(self, why: str) -> None:
        self.why_stopped = self.why_stopped or why
        self.acquiring.stop.set()
