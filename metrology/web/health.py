"""What /healthz tells. Anyone may ask, so it gives only fixed words, and the causes go to the log."""

import logging
import threading
import time
from collections.abc import Callable

from django.conf import settings
from django.db import connection

from metrology import outage
from metrology.celery import app
from metrology.jobs import heartbeat
from metrology.jobs.models import Job
from metrology.jobs.queue import UNFINISHED, kinds
from metrology.register import folder

OK, DOWN, ABSENT, UNKNOWN = "ok", "down", "absent", "unknown"
SECONDS = 3
log = logging.getLogger(__name__)


def _database() -> str:
    Job.objects.exists()
    return OK


def _broker() -> str:
    if not settings.EMBEDDED_WORKER:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    return OK


def _worker() -> str:
    return OK if heartbeat.living(bench=False).exists() else DOWN


def _bench() -> str:
    """Its computer may be off while nothing waits for it."""
    if heartbeat.living(bench=True).exists():
        return OK
    return DOWN if Job.objects.filter(state__in=UNFINISHED, kind__in=kinds(bench=True)).exists() else ABSENT


def _files() -> str:
    folder.probe()
    return OK


class _Probe(threading.Thread):
    """A thread, since a lost share or host may never answer. Callers share one that is under way."""

    def __init__(self, name: str, check: Callable[[], str]) -> None:
        super().__init__(name=name, daemon=True)
        self.check, self.found = check, DOWN

    def run(self) -> None:
        try:
            self.found = self.check()
        except Exception as error:
            log.warning("Health, %s: %s", self.name, outage.cause(error) or error)
        finally:
            connection.close()


CHECKS = {"database": _database, "broker": _broker, "worker": _worker, "bench": _bench, "files": _files}
_probes: dict[str, _Probe] = {}
_starting = threading.Lock()


def report() -> dict[str, str]:
    with _starting:
        for name, check in CHECKS.items():
            if name not in _probes or not _probes[name].is_alive():
                _probes[name] = _Probe(name, check)
                _probes[name].start()
        probes = dict(_probes)
    deadline = time.monotonic() + SECONDS
    for probe in probes.values():
        probe.join(max(0, deadline - time.monotonic()))
    found = {name: probe.found for name, probe in probes.items()}
    return found if found["database"] == OK else found | dict.fromkeys(("worker", "bench", "files"), UNKNOWN)
