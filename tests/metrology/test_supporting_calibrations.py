"""Comparisons in the web workflow, and the hot-ball runs that rest on them."""

import pytest
from pytest import approx

from metrology.register.models import Asset
from tests.laboratory import errors, quantity, text

THERMOMETER = "Indication (°C)\tReference (°C)\n15,11\t15,00\n20,13\t20,00\n25,16\t25,00\n30,17\t30,00"
POWER = (
    "Indication (mW);Voltage (V);Current (mA)\n2;0,4451;4,45\n6;0,7707;7,708\n10;0,995;9,95\n14;1,1773;11,772"
)


def _uses(lab):
    ball = lab.asset(interval=12)
    pt100 = lab.outside_value(
        lab.asset("Pt100", "thermometer", interval=12), "temperature_correction", 0.004, 0.012
    )
    ammeter = lab.outside_value(lab.asset("Ammeter", "meter", interval=12), "current_gain", 0, 0.0006)
    forms = {
        "uses-thermometer": {
            "calibration-points-typed": THERMOMETER,
            "inputs-reference_correction-register": pt100.pk,
        },
        "uses-power": {"calibration-points-typed": POWER, "inputs-current_gain-register": ammeter.pk},
    }
    return {
        key: lab.record("comparison/calibration", typed | {"item": ball.pk}) for key, typed in forms.items()
    }


@pytest.fixture
def uses(lab):
    return lab.prepared(_uses)


def chosen(uses):
    return {key: run.pk for key, run in uses.items()}


def test_the_budget_and_the_chain_reach_the_outside_certificates(lab, uses):
    numbers = [lab.certify(run).number for run in uses.values()]
    calibration = lab.calibration(chosen(uses))
    lab.certify(calibration)
    run = lab.measurement(calibration, {"samples-0-power": 8})
    budget = {
        row["source"]: row for row in run.result.document["samples"]["Batch 1"]["conductivity"]["budget"]
    }
    assert budget["Pt100: Correction of temperature"]["contribution"] == approx(0, abs=1e-12)
    assert budget["Ammeter: Relative correction of current"]["link"].endswith("of An institute")
    page = text(lab.auditor.open(lab.certify(run).get_absolute_url()))
    for part in (*numbers, "Pt100", "Ammeter", "An institute", "Lot EW-75", "Brionizio et al. 2017, Table 3"):
        assert part in page


def test_a_forgotten_correction_of_a_standard_is_told_and_needs_a_reason(lab):
    value = lab.outside_value(pt100 := lab.asset("Pt100", "thermometer"), "temperature_correction", 0.2, 0.01)
    typed = {
        "item": lab.asset().pk,
        "calibration-points-typed": THERMOMETER,
        "conditions-standards": pt100.pk,
    }
    forgot = lab.record("comparison/calibration", typed)
    told = "states its correction of temperature. The result has neither"
    assert told in text(lab.technician.open(forgot.get_absolute_url()))
    lab.submit(forgot)
    assert "Say why they are acceptable" in errors(lab.approve(forgot))
    applied = lab.record("comparison/calibration", typed | {"inputs-reference_correction-register": value.pk})
    assert told not in text(lab.technician.open(applied.get_absolute_url()))
    assert lab.issue(applied).run.state == "approved"


def test_submitting_takes_the_calibrations_along_and_they_are_approved_first(lab, uses):
    run = lab.calibration(chosen(uses))
    assert "with what it rests on" in text(lab.submit(run))
    assert "must be approved first" in errors(lab.approve(run))
    for used in uses.values():
        lab.approve(used)
    lab.approve(run)
    assert run.state == "approved"


def test_a_changed_calibration_stops_the_work_that_used_its_old_result(lab, uses):
    run = lab.calibration(chosen(uses))
    lab.technician.send(f"/runs/{uses['uses-power'].pk}/edit/", {"options-degree": 2, "reason": "Curved"})
    assert "has been changed since it was used here" in errors(lab.submit(run))
    lab.technician.press(f"/runs/{run.pk}/evaluate/")
    lab.submit(run)
    assert (run.state, run.result.number) == ("submitted", 2)


def test_a_withdrawn_outside_certificate_stops_all_new_work_downstream(lab, uses):
    calibration = lab.calibration(chosen(uses))
    outside = Asset.objects.get(name="Pt100").outside_calibrations.get()
    lab.technician.send(f"/outside/{outside.pk}/withdraw/", {"reason": "Wrong serial number"})
    page = lab.technician.send("/runs/new/hot-ball/measurement/", lab.measurement_form(calibration))
    assert "rests on what no longer stands" in errors(page)
    assert "Wrong serial number" in errors(page)


def test_another_sensors_correction_is_refused(lab, uses):
    typed = lab.calibration_form() | chosen(uses) | {"item": lab.asset("Other ball").pk}
    page = lab.technician.send("/runs/new/hot-ball/calibration/", typed)
    assert "calibrated Ball, and this work is with Other ball" in errors(page)


def test_a_lapsed_standard_is_refused(lab):
    value = lab.outside_value(
        lab.asset("Pt100", "thermometer", interval=12), "temperature_correction", 0, 0.01, "2025-03-09"
    )
    typed = {"item": lab.asset().pk, "work_date": "2026-03-10", "calibration-points-typed": THERMOMETER}
    page = lab.technician.send(
        "/runs/new/comparison/calibration/", typed | {"inputs-reference_correction-register": value.pk}
    )
    assert "was valid through 2026-03-09, and the work was on 2026-03-10" in errors(page)


def test_a_convection_check_sets_the_sensors_power_limit(lab):
    sweep = "Power (mW),ΔT (K)\n" + "\n".join(
        f"{q},{0.17 * q - 0.04 * max(q - 6, 0):.3f}" for q in range(1, 15)
    )
    typed = {"item": lab.asset().pk, "samples-0-name": "ethanol", "samples-0-files-typed": sweep}
    onset = lab.record("convection-onset/calibration", typed | quantity("conditions-temperature", 20, 0.02))
    warnings = lab.calibration({"uses-onset": onset.pk}).result.document["warnings"]
    assert {warning["code"] for warning in warnings} == {"convection"}
    assert "8 mW is above the sensor's limit of 6" in warnings[0]["message"]


def test_a_withdrawn_value_does_not_drop_out_of_a_form_unseen(lab, uses):
    run = uses["uses-thermometer"]
    lab.technician.send(
        f"/values/{run.entries['inputs']['reference_correction']['register']}/withdraw/", {"reason": "Typo"}
    )
    assert "has been withdrawn" in errors(
        lab.technician.send(f"/runs/{run.pk}/edit/", {"reason": "Room added"})
    )


def test_a_thermometer_is_not_its_own_reference(lab, uses):
    run = uses["uses-thermometer"]
    page = lab.technician.send(
        f"/runs/{run.pk}/edit/", {"item": Asset.objects.get(name="Pt100").pk, "reason": "Other item"}
    )
    assert "Pt100 cannot be its own reference" in errors(page)


def test_a_correction_of_a_meter_that_is_out_of_service_is_not_applied(lab, uses):
    meter = lab.asset("Source", "heater")
    lab.technician.send(
        f"/runs/{uses['uses-power'].pk}/edit/", {"item": meter.pk, "reason": "It is the source's"}
    )
    calibration = lab.calibration(chosen(uses))
    assert "Source" in text(lab.auditor.open(f"/runs/{calibration.pk}/results/1/chain/"))
    lab.technician.send(f"/assets/{meter.pk}/edit/", {"status": "out-of-service", "reason": "Smoke"})
    page = lab.technician.send("/runs/new/hot-ball/measurement/", lab.measurement_form(calibration))
    assert "Source is out of service" in errors(page)
