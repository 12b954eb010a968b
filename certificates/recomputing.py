"""Evaluates a certificate's evidence bundle as a stranger would, and compares the outcome with it."""

import tempfile
from pathlib import Path

from certificates import evidence
from certificates.models import Certificate
from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology.accounts.models import User
from metrology.audit import trail
from metrology.cases.folder import evaluate
from metrology.jobs.queue import Handler, enqueue, unfinished
from metrology.report.differences import differences
from metrology.report.results import all_entries

KIND, ACTION = "recompute", "recomputed"


def start(user: User, certificate: Certificate) -> None:
    with trail.changing(user.username):
        if not unfinished(KIND, certificate.pk):
            enqueue(KIND, certificate.pk, user.username)


def _compute(pk: int, progress: Progress) -> dict[str, object]:
    certificate = Certificate.objects.get(pk=pk)
    progress(0.2, "Evaluating the whole chain from its raw files")
    with tempfile.TemporaryDirectory(prefix="metrology-") as folder:
        for path, data in evidence.contents(certificate):
            (file := Path(folder, path)).parent.mkdir(exist_ok=True)
            file.write_bytes(data)
        try:
            found = evaluate(Path(folder, evidence.CASE))
        except Refusal as refusal:
            raise Refusal(str(refusal).replace(folder, "")) from None
    document = certificate.result.document
    faults = list(differences(document, found))
    agreed = f"{found['software']} gives the same {len(all_entries(document))} value(s) and uncertainties."
    return {"passed": not faults, "outcome": " ".join(faults) or agreed}


def _store(pk: int, outcome: dict[str, object]) -> None:
    trail.write(ACTION, Certificate.objects.get(pk=pk), after=outcome)


HANDLER = Handler(_compute, _store, lambda pk, message: _store(pk, {"passed": False, "outcome": message}))
