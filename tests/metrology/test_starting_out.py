"""What leads a new laboratory to its first certificate: the steps, standard liquids, samples, the search."""

import re

from pytest import approx

from instruments.readers.directions import NO_DIRECTIONS
from instruments.readers.table import understand
from methods.catalogue import METHODS
from metrology.register.models import Lot
from tests.laboratory import errors, quantity, text, upload

UPLOADS = {
    (method.name, field.key): field.layout
    for method in METHODS.values()
    for field in (*method.inputs, *method.calibration, *method.reference, *method.sample)
    if field.layout
}


def test_every_upload_field_has_a_sample_that_is_read_as_simulated(lab):
    for (method, key), layout in UPLOADS.items():
        data = lab.technician.open(f"/samples/{method}/{key}/?lot=x&celsius=1e9").getvalue()
        found = understand("sample.csv", data, layout, NO_DIRECTIONS)
        assert (found.refusal or None, found.readings.simulated) == (None, True), (method, key)


def test_the_steps_standard_liquids_and_their_samples_give_a_certificate(lab):
    def open_steps():
        return text(lab.technician.open("/")).partition('class="steps"')[2].partition("</ol>")[0].count("<a ")

    assert open_steps() == 3
    typed = {"item": lab.asset().pk} | quantity("conditions-temperature", 20, "", "exact")
    lab.technician.send("/lots/standard/")
    assert open_steps() == 1
    for row, lot in enumerate(Lot.objects.all()):
        sample = lab.technician.open(f"/samples/hot-ball/files/?lot={lot.pk}&celsius=20").getvalue()
        typed |= {f"references-{row}-lot": lot.pk, f"references-{row}-files-new": upload("a.csv", sample)}
    run = lab.record("hot-ball/calibration", typed)
    assert run.failure == ""
    assert (run.result.simulated, run.result.document["warnings"]) == (True, [])
    lab.issue(run)
    assert "To your first certificate" not in text(lab.technician.open("/"))


def test_the_samples_of_a_flash_give_waters_conductivity_with_the_constants_that_they_name(lab):
    water, blank = lab.lot("W", "", liquid="water", literature_relative_u=1), "/samples/laser-flash/blank/"
    typed = {"item": lab.asset("Disk", "disk").pk} | quantity("conditions-temperature", 20, "", "exact")
    typed["calibration-blank-new"] = upload("a.csv", lab.technician.open(blank).getvalue())
    about = lab.technician.open(f"{blank}?about").text
    for field in METHODS["laser-flash"].inputs:
        if stated := re.search(rf"{field.label} ([0-9.]+)", about):
            typed |= quantity(f"inputs-{field.key}", stated[1], "", "exact")
    trace = lab.technician.open(f"/samples/laser-flash/files/?lot={water.pk}&celsius=20").getvalue()
    typed |= {"samples-0-lot": water.pk, "samples-0-files-new": upload("b.csv", trace), "samples": ["0"]}
    run = lab.record("laser-flash/calibration", typed)
    assert run.result.document["samples"]["W"]["conductivity"]["value"] == approx(0.598, rel=0.005)  # IAPWS


def test_no_uncertainty_is_made_up_for_a_standard_liquid(lab):
    chosen = {"liquids": ["WATER", "ETHANOL"]}
    assert "needs one" in errors(lab.technician.send("/lots/standard/", chosen))
    for _ in range(2):
        lab.technician.send("/lots/standard/", chosen | {"entered": "0,5"})
    assert dict(Lot.objects.values_list("code", "literature_relative_u")) == {
        "ETHANOL-1": None,
        "ETHANOL-2": None,
        "WATER-1": 0.005,
        "WATER-2": 0.005,
    }


def test_one_box_finds_a_serial_number_a_lot_or_a_certificate(lab):
    meter, lot = lab.asset("Meter", "meter", serial="MY-4711"), lab.lot("EW-4711", 25)
    outside, certificate = (
        lab.outside_value(meter, "gain", 0, 0.001).certificate,
        lab.issue(lab.formula({"samples-0-name": "Coolant"})),
    )
    for typed, record in (
        ("my-4711", meter),
        (" EW-4711", lot),
        (outside.number, outside),
        (certificate.number, certificate),
        (str(certificate.run), certificate.run),
    ):
        assert lab.auditor.client.get("/search/", {"q": typed}).url == record.get_absolute_url()
    both = text(lab.auditor.open("/search/?q=4711"))
    assert meter.get_absolute_url() in both
    assert lot.get_absolute_url() in both
    assert certificate.number in text(lab.auditor.open("/search/?q=0001"))
    for address in ("/search/?q=cool", "/certificates/?q=cool", f"/certificates/?q={certificate.run}"):
        assert certificate.number in text(lab.auditor.open(address))
    assert "Nothing has all of these words" in text(lab.auditor.open("/search/?q=%00<b>"))
