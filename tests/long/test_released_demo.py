"""Every method's results and every kind of record, as a released version stored them."""

import json
from datetime import datetime, timedelta

import pytest
import time_machine
from django.test import Client
from pytest import approx

from certificates import recomputing
from certificates.auditing import integrity
from certificates.models import Certificate
from metrology.accounts.models import User
from metrology.audit import trail
from metrology.backup.restoring import restore
from metrology.quality.impact.affected import affected
from metrology.quality.models import ControlChart, DriftLimit, Nonconformity, Round
from metrology.register.models import Asset, Lot
from metrology.report.results import all_entries
from metrology.runs import workflow
from metrology.runs.models import Run
from tests.backups import KEPT_DEMOS, moved, unpacked


def numbers(run):
    return [entry[key] for _, entry in all_entries(run.result.document) for key in ("value", "u")]


@pytest.mark.parametrize("kept", KEPT_DEMOS, ids=lambda path: path.name)
def test_the_demo_of_every_version_opens_and_goes_on(transactional_db, tmp_path, kept):
    made = datetime.fromisoformat(json.loads(unpacked(kept)["backup.json"])["made"])
    with moved(tmp_path / "home"), time_machine.travel(made + timedelta(1)):
        restore(kept, last_number=100)
        assert list(integrity.faults()) == []
        manager, browser = User.objects.get(username="quality-manager"), Client()
        browser.force_login(manager)
        for kind in (Asset, Lot, Run, Certificate, Nonconformity, ControlChart, Round, DriftLimit):
            addresses = [record.get_absolute_url() for record in kind.objects.all()]
            assert {browser.get(address).status_code for address in addresses} == {200}, kind
        assert any(row.flips for row in affected(Nonconformity.objects.get()))

        standing = Certificate.objects.filter(run__state="approved", run__purpose="measurement")
        newest = {one.run.method: one for one in standing.order_by("sequence")}
        assert newest.keys() >= {"hot-ball", "thermistor", "laser-flash", "thermoelectric", "formula"}
        for certificate in newest.values():
            recomputing.start(manager, certificate)  # from the raw files of its whole chain
            assert trail.latest(certificate, recomputing.ACTION).after["passed"], certificate
            again = workflow.open_amendment(manager, certificate.run, "On the stored calibration")
            assert numbers(Run.objects.get(pk=again.pk)) == approx(numbers(certificate.run), rel=1e-6)
