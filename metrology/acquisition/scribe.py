"""Stores readings and progress while a procedure runs, and passes Stop on to it.

In a thread of its own, so that a busy database cannot stretch a heating pulse.
"""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby

from django.db import DatabaseError, connection, transaction

from instruments.procedures.acquiring import Acquiring
from metrology.acquisition.models import Journal, Live
from metrology.jobs.queue import LEASE, SHUTTING_DOWN

INTERVAL = 0.3  # s
log = logging.getLogger(__name__)


class Scribe:
    def __init__(self, pk: int, acquiring: Acquiring) -> None:
        self.pk, self.acquiring = pk, acquiring
        self.why_stopped = ""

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
            self.write()

    def write(self) -> None:
        recording, live = self.acquiring.recording, Live.objects.filter(acquisition=self.pk)
        pieces = recording.pieces[:]
        x_label, y_label, points = recording.curve
        with transaction.atomic():
            if not live.update(**vars(recording.progress), curve=[x_label, y_label, list(points)]):
                self._stop("The worker was given up for dead.")
                return
            for (file, is_log), group in groupby(pieces, lambda piece: (piece.file, piece.is_log)):
                own = list(group)
                text = "".join(piece.text for piece in own)
                Journal.objects.create(
                    acquisition_id=self.pk, file=file, text=text, is_log=is_log, ends=own[-1].ends
                )
            stopped_by = live.values_list("stopped_by", flat=True).get()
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
            except DatabaseError:
                log.exception("Readings could not be stored")
                connection.close()
                if time.monotonic() - written > LEASE.total_seconds():
                    self._stop("The database could not be reached.")
        connection.close()

    def _stop(self, why: str) -> None:
        self.why_stopped = self.why_stopped or why
        self.acquiring.stop.set()
