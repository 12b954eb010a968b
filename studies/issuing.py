"""Issuing a certificate in a real laboratory's settings, for the benchmark. Its data are Brionizio's."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Callable
from typing import Any

import django
from django.core.management import call_command

from metrology import home

Work = Callable[[], float]
REASON = "A benchmark."


def approval() -> Work:
    """All that the button does: password, checks, evidence, DCC, PDF/A, signature and commit."""
    staff, runs = _submitted()
    from certificates import review
    from certificates.demo.staff import PASSWORD

    def work() -> float:
        run = runs.pop()
        return review.approve(staff.manager, run, review.token(run.result), PASSWORD, REASON).pdf.size / 1e3

    return work


def draft() -> Work:
    _, runs = _submitted()
    from certificates import issuing

    return lambda: len(issuing.draft(runs[0].result)) / 1e3


def _submitted() -> tuple[Any, list[Any]]:
    os.environ["METROLOGY_HOME"] = folder = tempfile.mkdtemp(prefix="metrology-")
    os.environ["DJANGO_SETTINGS_MODULE"] = "metrology.settings"
    for name in ("DATABASE_URL", "CELERY_BROKER_URL"):
        os.environ.pop(name, None)
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    home.create(demo=False)
    django.setup()
    call_command("migrate", verbosity=0)
    from certificates.demo import paper
    from certificates.demo.staff import Staff
    from metrology.celery import app
    from metrology.runs.models import Run

    app.conf.task_always_eager = True
    paper.fill(staff := Staff("https://lab.example"))
    model = Run.objects.filter(purpose=Run.Purpose.CALIBRATION).latest("pk")
    again = (staff.record(model.method, model.purpose, 1, model.entries, item=model.item) for _ in range(4))
    return staff, [staff.submit(run) for run in again]
