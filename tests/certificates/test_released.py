"""What a released version stored, this one must open, prove and go on with."""

import io
import json
import zipfile
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest
import time_machine
from django.test import Client
from pypdf import PdfReader

from certificates import keys, recomputing, review
from certificates.auditing import integrity
from certificates.dcc import reading
from certificates.models import Certificate
from certificates.signature.verifying import trusted, verify
from metrology import evaluate
from metrology.accounts.models import User
from metrology.audit import trail
from metrology.audit.models import Entry
from metrology.backup.restoring import restore
from metrology.register import files
from metrology.report.differences import differences
from metrology.report.results import all_entries
from metrology.runs import workflow
from metrology.runs.models import Run
from tests.backups import KEPT, KEPT_DEMOS, moved, unpacked
from tests.calling import Caller
from tests.laboratory import text

APPROVER = "Demo quality manager"


def test_the_first_release_is_kept():
    """Or the test below would pass without a backup."""
    assert {"backup-0.1.0.tar.gz", "demo-0.1.0.tar.gz"} <= {path.name for path in (*KEPT, *KEPT_DEMOS)}


@pytest.mark.parametrize("kept", KEPT, ids=lambda path: path.name)
def test_a_backup_of_every_version_opens_and_goes_on(transactional_db, tmp_path, kept):
    made = datetime.fromisoformat(json.loads(unpacked(kept)["backup.json"])["made"])
    with moved(tmp_path / "home"), time_machine.travel(made + timedelta(1)):  # before its key expires
        assert restore(kept, last_number=41).next_number == 42
        assert list(integrity.faults()) == []
        certificates = list(Certificate.objects.order_by("sequence"))
        assert [one.status for one in certificates[:4]] == ["issued", "superseded", "issued", "withdrawn"]
        noted = Entry.objects.get(action="restored a backup").after
        assert (noted["made"], noted["last_certificate"]) == (made.isoformat(), certificates[-1].number)

        manager, browser = User.objects.get(username="quality-manager"), Client()
        browser.force_login(manager)
        api = Caller(SimpleNamespace(user=manager))
        for certificate in certificates:
            its_pages_open(certificate, browser, api)
            its_files_prove_it(certificate, browser, tmp_path / certificate.number)
        amended = certificates[2]
        recomputing.start(manager, amended)
        assert trail.latest(amended, recomputing.ACTION).after["passed"]
        pack = zipfile.ZipFile(io.BytesIO(api.download(f"certificates/{amended.number}/audit-pack/")))
        assert {f"{one.number}/chain.html" for one in certificates[:3]} <= set(pack.namelist())

        waiting = approved(manager, Run.objects.get(state="submitted"))
        assert waiting.number.endswith("-0042")
        assert waiting.result.document["samples"]["A"]["y"]["u"] == 0.002649

        # Evaluated by this version, on the stored calibration, and compared with the stored snapshot.
        again = Run.objects.get(pk=workflow.open_amendment(manager, amended.run, "Once more").pk)
        workflow.submit(User.objects.get(username="technician"), again)
        assert approved(manager, again).snapshot["amendment"]["number"] == amended.number
        assert list(differences(amended.result.document, again.result.document)) == []


def its_pages_open(certificate, browser, api):
    run, result = certificate.run, certificate.result
    values = [entry["reported"]["value"] for _, entry in all_entries(result.document)]
    for address in (certificate.get_absolute_url(), run.get_absolute_url()):
        page = text(browser.get(address))
        assert all(part in page for part in (certificate.number, "Simulated", *values)), address
    assert str(run) in text(browser.get(f"/runs/{run.pk}/results/{result.number}/chain/"))
    assert certificate.number in Client().get(f"/check/{certificate.token}/").text
    assert api.get(f"certificates/{certificate.number}/")["simulated"]
    assert api.get(f"runs/{run.pk}/")["certificate"] == certificate.number
    assert len(api.get(f"results/{result.pk}/")["values"]) == len(values)


def its_files_prove_it(certificate, browser, folder):
    pdf, dcc, bundle = (
        browser.get(f"/certificates/{certificate.number}.{suffix}").getvalue()
        for suffix in ("pdf", "xml", "zip")
    )
    assert verify(pdf, trusted(keys.trust_file())).name == APPROVER
    assert PdfReader(io.BytesIO(pdf)).attachments[f"{certificate.number}.xml"] == [dcc]
    assert reading.read(dcc).number == certificate.number
    zipfile.ZipFile(io.BytesIO(bundle)).extractall(folder)
    stored = json.loads((folder / "result.json").read_bytes())
    assert stored == certificate.result.document
    assert list(differences(stored, evaluate(folder / "case.toml"))) == []


def approved(manager, run):
    issued = review.approve(manager, run, review.token(run.result), "demo", "Simulated")
    assert verify(files.content(issued.pdf), trusted(keys.trust_file())).name == APPROVER
    return issued
