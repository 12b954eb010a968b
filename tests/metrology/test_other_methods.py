"""The thermistor array, laser flash and thermoelectric module, from their forms to a certificate."""

import math

import pytest
from pytest import approx

from metrology import evaluate
from metrology.register.models import Asset, Lot
from tests.cases import EXAMPLES
from tests.certificates.test_pdf import pages
from tests.laboratory import Form, errors, quantity, text, upload

MODULE = {
    "couples": 70,
    "leg_length": 1.6,
    "leg_area": 1.1025,
    "leg_diffusivity": 1.2,
    "strip_thickness": 0.3,
}
MODULE |= {"strip_fill": 0.56, "strip_conductivity": 400, "strip_diffusivity": 110, "ceramic_thickness": 0.7}
MODULE |= {"ceramic_fill": 0.26, "ceramic_diffusivity": 10}
DISK = {"mass": (73.22, 0.01), "diameter": (6.5, 0.005), "thickness": (0.247, 0.002)}
DISK |= {"specific_heat": (385, 2), "diffusivity": (116, 3)}


def example(path):
    return upload(path.rpartition("/")[2], (EXAMPLES / path).read_bytes())


def at(celsius):
    return quantity("conditions-temperature", celsius, "", "exact")


def lot(lab, code, liquid="other", celsius=40, entered="", **values):
    made = lab.lot(code, "", liquid=liquid, literature_relative_u=entered)
    for key, pair in values.items():
        lab.lot_value(made, key, quantity("statement", *pair), temperature=celsius, kind="certified")
    return made


def assert_as_the_example(run, case, sample):
    expected = evaluate(EXAMPLES / case)["samples"][sample]
    for key, found in run.result.document["samples"][sample].items():
        assert (found["value"], found["u"]) == approx((expected[key]["value"], expected[key]["u"]), rel=1e-5)


def array_calibration(lab):
    lot(lab, "W", conductivity=(0.628, 0.003))
    lot(lab, "E", conductivity=(0.175, 0.0015))
    lab.asset("Array", "array", interval=12)
    return lab.record("thermistor/calibration", array_calibration_form())


def array_calibration_form():
    ethanol, water = Lot.objects.all()
    typed = {"item": Asset.objects.get().pk, **at(40)}
    for row, (known, name, bath) in enumerate(
        ((water, "water-39.5", 39.5), (water, "water-40.5", 40.5), (ethanol, "ethanol", 40))
    ):
        typed |= {
            f"references-{row}-lot": known.pk,
            f"references-{row}-files-new": example(f"thermistor/{name}.csv"),
        }
        typed |= quantity(f"references-{row}-temperature", bath, "", "exact")
    return typed


def array_form(calibration, **more):
    typed = {
        "uses-sensor": calibration.pk,
        "inputs-files-new": example("thermistor/samples.csv"),
        "work_date": "2026-03-10",
    }
    return typed | at(40) | {"samples-0-name": "milk", "samples-0-probes": "1 - 4, 5"} | more


def test_an_array_from_calibration_to_certificate(lab):
    calibration = lab.prepared(array_calibration)
    lab.certify(calibration, reason="No repeat")
    run = lab.record("thermistor/measurement", array_form(calibration))
    assert_as_the_example(run, "thermistor/one-unit.toml", "milk")
    assert Form(lab.technician.open(f"/runs/{run.pk}/edit/").text).data["samples-0-probes"] == ["1-5"]
    assert all(
        part in text(lab.auditor.open(run.get_absolute_url()))
        for part in ("Map of the probes", "Plot: Thermograms: milk", "samples.csv")
    )
    cooler = lab.record("thermistor/measurement", array_form(calibration) | at(39.6))
    assert cooler.result.temperature == "40 °C, from work at 39.6 °C"
    assert "Lot W" in text(lab.auditor.open(lab.certify(run, reason="No repeat").get_absolute_url()))
    assert "is no probe or range" in errors(
        lab.technician.send(
            "/runs/new/thermistor/measurement/", array_form(calibration, **{"samples-0-probes": "5-1"})
        )
    )


def test_a_retired_probe_has_a_history_and_the_older_calibration_is_closed(lab):
    calibration = lab.prepared(array_calibration)
    lab.certify(calibration, reason="No repeat")
    typed = {"item": calibration.item.pk, "uses-base": calibration.pk, "calibration-retire": "3", **at(40)}
    revision = lab.record("thermistor/calibration", typed)
    lab.certify(revision, reason="No repeat")

    assert 'class="probe retired"' in text(lab.auditor.open(calibration.item.get_absolute_url()))
    histories = [
        text(lab.auditor.open(f"/runs/of-asset/{calibration.item.pk}/probes/{number}/")) for number in (3, 4)
    ]
    assert [(f">{calibration}<" in page, f">{revision}<" in page) for page in histories] == [
        (True, True),
        (True, False),
    ]
    assert lab.technician.open(f"/runs/{revision.pk}/probes/").json()["statuses"][1:4] == [
        "good",
        "retired",
        "good",
    ]
    page = lab.technician.send("/runs/new/thermistor/measurement/", array_form(calibration))
    assert f"{calibration} was replaced by {revision}" in errors(page)
    assert lab.record("thermistor/measurement", array_form(revision)).state == "evaluated"


def test_no_fork_and_no_new_calibration_brings_a_retired_probe_back_unseen(lab):
    calibration = lab.prepared(array_calibration)
    lab.certify(calibration, reason="No repeat")
    typed = {"item": calibration.item.pk, "uses-base": calibration.pk, **at(40)}
    first, second = (lab.record("thermistor/calibration", typed | {"calibration-retire": n}) for n in (3, 5))
    lab.submit(first)
    assert "revision" in lab.certify(second, reason="No repeat").snapshot["subtitle"]
    assert f"was replaced by {second}" in errors(lab.approve(first))

    anew = array_calibration_form()
    assert "has retired probe(s) 5" in errors(lab.technician.send("/runs/new/thermistor/calibration/", anew))
    assert lab.record(
        "thermistor/calibration", array_calibration_form() | {"calibration-recalibrate": 5}
    ).result


def test_an_arrays_result_is_labelled_with_the_temperature_at_which_it_holds(lab):
    run = lab.record("thermistor/measurement", array_form(lab.prepared(array_calibration), **at(40.4)))
    assert run.result.document["temperature"] == 40


def test_a_revision_does_not_renew_the_arrays_interval(lab):
    calibration = lab.prepared(array_calibration)
    lab.technician.send(f"/runs/{calibration.pk}/edit/", {"work_date": "2025-03-01", "reason": "Date"})
    typed = {
        "item": calibration.item.pk,
        "uses-base": calibration.pk,
        "calibration-retire": "3",
        "work_date": "2026-02-01",
    }
    revision = lab.record("thermistor/calibration", typed | at(40))
    assert "was valid through 2026-03-01" in errors(
        lab.technician.send("/runs/new/thermistor/measurement/", array_form(revision))
    )


def test_a_flash_disk_with_a_checked_rig_from_blank_to_certificate(lab):
    pulse = quantity("inputs-pulse_length", 0.822, 0.02) | at(21.3)
    iron = lot(lab, "iron", "solid", 21.3, diffusivity=("21.9e-6", "0.2e-6"))
    bare = upload("iron.dat", (EXAMPLES / "laser-flash/iron.csv").read_bytes().split(b"\n", 2)[2])
    typed = {
        "item": lab.asset("Rig", "rig").pk,
        "samples-0-lot": iron.pk,
        **quantity("samples-0-thickness", 0.935, 0.001),
    }
    check = lab.record(
        "laser-flash-solid/calibration",
        typed
        | pulse
        | {"samples-0-files-new": bare, "samples-0-files-columns": "time (ms), temperature (°C)"},
    )
    assert_as_the_example(check, "laser-flash/iron.toml", "iron")
    assert "21.90 ± 0.40" in text(lab.auditor.open(lab.certify(check).get_absolute_url()))

    typed = {"item": lab.asset("Disk", "disk").pk, "calibration-blank-new": example("laser-flash/blank.csv")}
    for key, pair in DISK.items():
        typed |= quantity(f"inputs-disk_{key}", *pair)
    disk = lab.record("laser-flash/calibration", typed | pulse)
    lab.certify(disk)
    typed = {
        "uses-sensor": disk.pk,
        "uses-check": check.pk,
        "samples-0-lot": lot(lab, "water", "water", entered=0.1).pk,
    }
    run = lab.record(
        "laser-flash/measurement", typed | pulse | {"samples-0-files-new": example("laser-flash/water.csv")}
    )
    assert_as_the_example(run, "laser-flash/water.toml", "water")
    page = text(lab.auditor.open(lab.certify(run).get_absolute_url()))
    assert all(part in page for part in ("Calibrated disk", "Check of the rig", "Lot iron", "CoolProp"))
    printed = " ".join(pages(lab, f"/certificates/{run.certificate.number}.pdf"))
    assert "Constants Length of the pulse typed" in printed
    assert "No traceability is claimed for the typed constants" in printed


def test_a_check_must_compare_and_a_failed_one_renews_nothing(lab):
    iron = lot(lab, "iron", "solid", 25, diffusivity=("21.9e-6", "0.2e-6"))
    rig = lab.asset("Rig", "rig", interval=12)

    def form(celsius):
        typed = {
            "item": rig.pk,
            "samples-0-lot": iron.pk,
            "samples-0-files-new": example("laser-flash/iron.csv"),
        }
        return typed | at(celsius) | quantity("samples-0-thickness", 1.2, 0.001)

    assert "A check needs a value" in errors(
        lab.technician.send("/runs/new/laser-flash-solid/calibration/", form(26.5))
    )
    lab.certify(lab.record("laser-flash-solid/calibration", form(25)), reason="To be looked into")
    page = text(lab.auditor.open(rig.get_absolute_url()))
    assert "(failed)" in page
    assert "2027-03-10" not in page
    measured = lab.record("laser-flash-solid/measurement", form(26.5))
    assert "diffusivity at 25 °C is not compared" in text(
        lab.auditor.open(f"/runs/{measured.pk}/results/1/chain/")
    )


def test_limits_references_and_capabilities_are_typed_in_the_unit_that_is_shown(lab):
    lab.manager.send(
        "/quality/capabilities/new/", {"method": "laser-flash-solid", "quantity": "diffusivity", "U": 0.4}
    )
    typed = {
        "item": lab.asset("Rig", "rig").pk,
        "samples-0-name": "A",
        "samples-0-files-new": example("laser-flash/iron.csv"),
    }
    typed |= (
        quantity("samples-0-thickness", 0.935, 0.001) | quantity("inputs-pulse_length", 0.822, 0.02) | at(21)
    )
    typed |= {
        "specifications": [0],
        "specifications-0-quantity": "diffusivity",
        "specifications-0-upper": 21,
        "specifications-0-rule": "simple",
    }
    typed |= {
        "comparisons": [0],
        "comparisons-0-quantity": "diffusivity",
        **quantity("comparisons-0-value", 21.5, 0.3, "U"),
    }
    typed |= {
        "terms": [0],
        "terms-0-name": "Drift",
        "terms-0-quantity": "diffusivity",
        "terms-0-u": 0.1,
        "terms-0-distribution": "normal",
    }
    found = lab.record("laser-flash-solid/measurement", typed).result.document["samples"]["A"]["diffusivity"]
    assert (found["decision"], found["capability"], found["budget"][0]["u"]) == ("fail", 0.4e-6, 0.1e-6)
    assert found["en"] == approx((found["value"] - 21.5e-6) / 0.5e-6)


def _module(lab):
    """Its suspended stage is older than the interval, and cannot be repeated."""
    typed = {"item": lab.asset("Module", "module", interval=12).pk, **at(24.5)}
    constants = quantity("inputs-seebeck", 212, 0.5)
    for key, value in MODULE.items():
        constants |= quantity(f"inputs-{key}", value, "", "exact")
    spectra = {
        "calibration-suspended-new": example("thermoelectric/suspended.csv"),
        "work_date": "2024-01-10",
    }
    first = lab.record("thermoelectric/calibration", typed | constants | spectra)
    spectra = {"calibration-mounted-new": example("thermoelectric/mounted.csv"), "uses-suspended": first.pk}
    return first, lab.record("thermoelectric/calibration", typed | spectra)


@pytest.fixture
def module(lab):
    return lab.prepared(_module)


def spectra(lab, module, letters, depth=(2.4, 0.02)):
    glycol = Lot.objects.filter(code="diethylene glycol").first() or lot(
        lab, "diethylene glycol", celsius=24.5, density=(1118, 1)
    )
    files = [example(f"thermoelectric/glycol-{letter}.csv") for letter in letters]
    typed = {"uses-sensor": module[1].pk, "samples-0-lot": glycol.pk, "samples-0-files-new": files}
    return lab.record("thermoelectric/measurement", typed | at(24.5) | quantity("samples-0-depth", *depth))


def test_a_module_through_its_three_stages(lab, module):
    numbers = [lab.certify(stage).number for stage in module]
    assert "Measure with this" not in text(lab.technician.open(module[0].get_absolute_url()))
    run = spectra(lab, module, "abc")
    assert_as_the_example(run, "thermoelectric/glycol.toml", "diethylene glycol")
    page = text(lab.auditor.open(run.get_absolute_url()))
    assert all(
        part in page
        for part in ("Nyquist", "Bode plot, phase", "Residuals", "mm²/s", "Correlation of the results")
    )
    assert "10⁻²" in lab.auditor.open(f"/runs/{run.pk}/results/1/plots/1.svg").text
    page = text(lab.auditor.open(lab.certify(run).get_absolute_url()))
    assert all(number in page for number in numbers)
    assert "lapsed" not in page


def test_a_lots_results_are_compared_with_what_they_share_left_out(lab, module):
    """The second depth is 2 % off, which the shared Seebeck coefficient must not excuse."""
    runs = [spectra(lab, module, "a", (2.4, 0.012)), spectra(lab, module, "b", (2.448, 0.012))]
    a, b = (run.result.document["samples"]["diethylene glycol"]["conductivity"] for run in runs)
    own = [
        math.sqrt(sum(row["contribution"] ** 2 for row in one["budget"] if row["link"] == str(run)))
        for one, run in zip((a, b), runs, strict=True)
    ]
    en = (a["value"] - b["value"]) / (2 * math.hypot(*own))
    address = f"/runs/of-lot/{Lot.objects.get().pk}/"
    page = text(lab.auditor.open(address))
    assert f'class="n flagged">{en:+.2f}' in page
    assert "Not consistent" in page

    without = "&".join(
        f"without={runs[1].pk}/diethylene glycol/{key}"
        for key in ("conductivity", "diffusivity", "specific_heat")
    )
    assert "onsistent" not in text(lab.auditor.open(f"{address}?{without}"))


def test_the_same_readings_evaluated_again_count_once_in_a_lots_mean(lab, module):
    for depth in (2.4, 2.41):
        spectra(lab, module, "a", (depth, 0.012))
    page = text(lab.auditor.open(f"/runs/of-lot/{Lot.objects.get().pk}/"))
    assert "readings evaluated again" in page
    assert "onsistent" not in page
