"""The chain of a certificate, and the pack that an auditor takes away."""

import hashlib
import io
import json
import posixpath
import re
import zipfile

import time_machine
from pytest import approx

from metrology.register.models import Lot
from metrology.runs.chain import chain
from tests.laboratory import errors, quantity, text, upload


def unpacked(response):
    with zipfile.ZipFile(io.BytesIO(b"".join(response.streaming_content))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_gap_a_lapse_and_a_literature_value_stand_out(lab):
    typed = lab.calibration_form()
    lots = {water: Lot.objects.get(code=f"EW-{water}") for water in (25, 50, 75)}
    titration = upload("titration.txt", b"25.1")
    lab.lot_value(lots[25], "water_content", quantity("statement", 25.1, 0.1), document=titration)
    lab.lot_value(lots[50], "water_content", quantity("statement", 50.1, 0.1))
    calibration = lab.record("hot-ball/calibration", typed)
    run = lab.measurement(calibration)
    lab.technician.send(f"/lots/{lots[75].pk}/edit/", {"expires": "2026-03-01", "reason": "On its label"})

    page = lab.auditor.open(f"/runs/{run.pk}/results/1/chain/")
    marks = {(node.step.record, node.mark) for node in page.context["graph"].nodes if node.mark}
    assert marks == {
        (calibration, "in doubt"),  # not approved
        (lots[50].values.get(), "gap"),
        (lots[75], "lapsed"),
        (None, "literature"),
    }
    assert "titration.txt" in text(page)
    shares = [step.share or 0 for step in chain(run.result) if step.role != "Karl Fischer water content"]
    assert sum(shares) == approx(1)


def test_a_pack_holds_a_certificate_with_what_it_rests_on_and_needs_no_software(lab):
    calibration = lab.first_certificate()
    chosen, unrelated = lab.issue(lab.measurement(calibration.run)), lab.issue(lab.formula())
    pack = unpacked(lab.auditor.press(f"/certificates/{chosen.number}/audit-pack/"))
    assert {name.partition("/")[0] for name in pack if "/" in name} == {calibration.number, chosen.number}
    assert hashlib.sha256(pack[f"{chosen.number}/{chosen.number}.pdf"]).hexdigest() == chosen.pdf.sha256
    assert pack.pop("SHA256SUMS").decode().splitlines() == [
        f"{hashlib.sha256(data).hexdigest()}  {name}" for name, data in pack.items()
    ]
    for name in (name for name in pack if name.endswith(".html")):
        for target in re.findall(r'(?:href|src)="([^"]*)"', pack[name].decode()):
            assert posixpath.normpath(posixpath.join(posixpath.dirname(name), target)) in pack

    entries = [json.loads(line) for line in pack["trail.jsonl"].splitlines()]
    for entry in entries:  # by the recipe in the pack's README
        stated = entry.pop("hash")
        assert hashlib.sha256(json.dumps(list(entry.values())).encode()).hexdigest() == stated
    named = {entry["record_name"] for entry in entries}
    assert {"Lot EW-75", str(calibration.run), str(chosen)} <= named
    assert str(unrelated.run) not in named


def test_a_pack_of_a_period_has_its_certificates_and_names_a_changed_file(lab, settings):
    with time_machine.travel("2026-04-01 02:00Z"):  # 31 March in Toronto
        march = lab.issue(lab.formula())
    lab.technician.log_in()  # that login ended in April
    lab.issue(lab.formula())
    next(settings.FILES.glob(f"*/{march.dcc.sha256}")).write_bytes(b"other")
    pack = unpacked(lab.auditor.send("/audit/pack/", {"first": "2026-03-01", "last": "2026-03-31"}))
    assert {name.partition("/")[0] for name in pack if "/" in name} == {march.number}
    assert f"{march.number}.xml was changed" in pack["FAULTS.txt"].decode()
    backwards = {"first": "2026-03-31", "last": "2026-03-01"}
    assert "before the first day" in errors(lab.auditor.send("/audit/pack/", backwards))
