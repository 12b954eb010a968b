"""A standard, a lot or a calibration proves wrong."""

import io
import re
from unittest import mock

import openpyxl
import pytest
from pytest import approx

from metrology.quality.impact.affected import affected
from metrology.quality.models import Nonconformity
from metrology.register.models import Lot
from metrology.runs.models import Run
from tests.laboratory import PASSWORD, ending_its_job, errors, quantity, text
from tests.metrology.test_supporting_calibrations import POWER


def suspect(lab, **typed):
    return lab.manager.add(Nonconformity, "/quality/nonconformities/new/", {"finding": "Wrong"} | typed)


def correct(lab, nonconformity, wrong, value, expanded, **typed):
    typed |= {"wrong": wrong, "kind": "certified", "source": "A new certificate"}
    page = lab.manager.send(
        f"{nonconformity.get_absolute_url()}correct/", typed | quantity("statement", value, expanded, "U")
    )
    assert not errors(page)
    nonconformity.refresh_from_db()


def decide(lab, nonconformity, runs, action, **typed):
    typed |= {"runs": [run.pk for run in runs], "action": action, "reason": "As assessed"}
    return lab.manager.client.post(f"{nonconformity.get_absolute_url()}decide/", typed, follow=True)


def close(lab, nonconformity):
    return lab.manager.send(
        f"{nonconformity.get_absolute_url()}close/", {"conclusion": "The customers know."}
    )


def listed(nonconformity):
    return {row.run: row for row in affected(nonconformity)}


def conductivity(run):
    return run.result.document["samples"]["Batch 1"]["conductivity"]


def only_predicted():
    """The trial evaluation, which would replace the predictions, is held back."""
    return mock.patch("metrology.quality.impact.deciding.enqueue")


def power_check(lab, ball, meter):
    value = lab.outside_value(lab.asset(meter, "meter", interval=12), "current_gain", 0, 0.0006)
    typed = {"item": ball.pk, "calibration-points-typed": POWER, "inputs-current_gain-register": value.pk}
    return value, lab.issue(lab.record("comparison/calibration", typed)).run


def test_predicted_shifts_agree_with_full_evaluation_four_links_deep(lab):
    """Outside certificate → power check → ξ-curve → measurement → its certificate."""
    ball = lab.asset(interval=12)
    (wrong, first), (_, second) = power_check(lab, ball, "Ammeter"), power_check(lab, ball, "Other ammeter")
    curve, unrelated = (lab.calibration({"uses-power": check.pk}) for check in (first, second))
    lab.issue(curve), lab.issue(unrelated)
    cancelling = lab.measurement(curve, {"samples-0-power": 8})
    moving = lab.measurement(curve, {"samples-0-power": 8, "uses-power": second.pk})
    lab.issue(cancelling), lab.issue(moving)
    lab.issue(lab.measurement(unrelated, {"samples-0-power": 8}))

    nonconformity = suspect(lab, asset=wrong.certificate.asset_id)
    with only_predicted():
        correct(lab, nonconformity, wrong.pk, 0.002, 0.0006)
    rows = listed(nonconformity)
    assert list(rows) == [first.pk, curve.pk, cancelling.pk, moving.pk]
    assert all(shift.is_predicted for row in rows.values() for shift in row.shifts)
    powers = [shift for shift in rows[first.pk].shifts if shift.figure.key == "corrected"]
    assert [shift.by / shift.figure.value for shift in powers] == approx([0.002] * 4, rel=1e-4)

    lab.manager.press(f"{nonconformity.get_absolute_url()}evaluate/")
    for run, row in listed(nonconformity).items():
        for shift, again in zip(rows[run].shifts, row.shifts, strict=True):
            assert not again.is_predicted
            assert shift.by == approx(again.by, rel=0.01, abs=1e-4 * shift.figure.U)

    assert not errors(decide(lab, nonconformity, [first, curve, cancelling, moving], "amend"))
    moved = conductivity(moving.amendment)["value"] - conductivity(moving)["value"]
    assert moved < -0.002 * conductivity(moving)["value"]
    assert rows[moving.pk].shifts[0].over_U == approx(moved / conductivity(moving)["U"], rel=0.01)
    assert abs(rows[cancelling.pk].shifts[0].by) < 1e-3 * abs(moved)


def _rests_on_a_lot(lab):
    """A curve, and a measurement that just conforms and just agrees with another laboratory."""
    typed = lab.calibration_form()
    lot = Lot.objects.get(code="EW-50")
    value = lab.lot_value(lot, "conductivity", quantity("statement", 0.3217, 0.002), temperature=20)
    curve = lab.issue(lab.record("hot-ball/calibration", typed)).run
    found = conductivity(lab.measurement(curve))
    checks = {
        "specifications": [0],
        "comparisons": [0],
        "specifications-0-quantity": "conductivity",
        "specifications-0-lower": found["value"] - 1e-4,
        "specifications-0-rule": "simple",
        "comparisons-0-quantity": "conductivity",
        **quantity("comparisons-0-value", found["value"] + 0.99 * found["U"], 1e-6),
    }
    return value, curve, lab.issue(lab.measurement(curve, checks | {"customer": "=1+1"})).run


@pytest.fixture
def rests_on_a_lot(lab):
    return lab.prepared(_rests_on_a_lot)


def test_flips_are_predicted_and_confirmed_and_text_stays_text(lab, rests_on_a_lot):
    value, _, run = rests_on_a_lot
    nonconformity = suspect(lab, lot=value.lot_id)
    assert listed(nonconformity)[run.pk].unknown == "No corrected value is known."
    with only_predicted():
        correct(lab, nonconformity, value.pk, 0.3187, 0.004)
    predicted = listed(nonconformity)[run.pk].shifts[0]
    page = lab.manager.press(f"{nonconformity.get_absolute_url()}evaluate/")
    again = listed(nonconformity)[run.pk].shifts[0]
    assert (predicted.is_predicted, again.is_predicted) == (True, False)
    assert predicted.by == approx(again.by, rel=0.05)
    for shift in (predicted, again):
        assert shift.flips[0].startswith("En -0.99 → -1.0")
        assert shift.flips[1] == "pass → fail"
    assert "Batch 1: pass → fail" in text(page)
    assert run.results.count() == 1

    def shown(query):
        page = text(lab.auditor.open(f"{nonconformity.get_absolute_url()}?{query}"))
        return [int(number) for number in re.findall(r'class="date" href="[^"]+">Run (\d+)', page)]

    assert shown("effect=flipped") == shown(f"q={run.certificate.number.lower()}") == [run.pk]
    assert shown("sort=-run") == sorted(listed(nonconformity), reverse=True)

    book = b"".join(lab.auditor.open(f"{nonconformity.get_absolute_url()}?export=xlsx").streaming_content)
    cells = [cell for row in openpyxl.load_workbook(io.BytesIO(book)).active for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


def test_from_the_finding_to_the_close(lab, rests_on_a_lot):
    value, curve, run = rests_on_a_lot
    uncertified = Run.objects.get(state="evaluated")
    nonconformity = suspect(lab, lot=value.lot_id)
    assert "In doubt:" in text(lab.auditor.open(run.certificate.get_absolute_url()))
    assert f"Lot EW-50 is suspect ({nonconformity})" in errors(lab.submit(uncertified))
    correct(lab, nonconformity, value.pk, 0.3187, 0.004)
    assert "It has been corrected to 0.3187" in text(lab.auditor.open(run.certificate.get_absolute_url()))

    assert f"takes the fault from {curve}" in errors(decide(lab, nonconformity, [run], "amend"))
    assert "password" in errors(decide(lab, nonconformity, [run], "withdraw", password="wrong"))
    assert not nonconformity.decisions.exists()
    decide(lab, nonconformity, [run], "withdraw", password=PASSWORD)
    decide(lab, nonconformity, [curve], "amend")
    assert "2 run(s) still wait" in errors(close(lab, nonconformity))
    amended = lab.issue(Run.objects.get(amends=curve), reason="The lot's value was wrong.").run
    assert amended.result.case["references"][2]["conductivity"]["value"] == 0.3187
    decide(lab, nonconformity, [uncertified], "none")
    assert not errors(close(lab, nonconformity))

    assert [Run.objects.get(pk=one.pk).state for one in (curve, run)] == ["superseded", "withdrawn"]
    assert "pass → fail" in nonconformity.decisions.get(run=run).effect
    assert "is closed" in errors(decide(lab, nonconformity, [uncertified], "none"))
    assert "inputs differ" in errors(lab.submit(uncertified))
    assert lab.issue(lab.measurement(amended)).run.pk not in listed(Nonconformity.objects.get())


def test_a_period_counts_on_the_day_of_use_and_reaches_later_work(lab):
    early, late = (lab.calibration({"work_date": day}) for day in ("2026-02-01", "2026-03-01"))
    of_early, of_late = lab.measurement(early), lab.measurement(late)
    period = {"first_day": "2026-03-01", "last_day": "2026-03-05"}
    nonconformity = suspect(lab, lot=Lot.objects.get(code="EW-50").pk, **period)
    assert list(listed(nonconformity)) == [late.pk, of_late.pk]

    correct(lab, nonconformity, "water_content", 52, 0.2)
    assert listed(nonconformity)[of_late.pk].shifts[0].by > 0
    assert "Submitted" in text(lab.submit(of_early))
    assert list(listed(suspect(lab, calibration=lab.issue(lab.calibration()).run_id))) == [of_late.pk + 1]


def test_no_action_on_a_calibration_lets_new_work_go_on(lab):
    curve = lab.first_certificate().run
    earlier = lab.measurement(curve)
    nonconformity = suspect(lab, calibration=curve.pk)
    page = lab.technician.send("/runs/new/hot-ball/measurement/", lab.measurement_form(curve))
    assert f"{curve} is suspect" in errors(page)
    decide(lab, nonconformity, [curve], "none")
    lab.issue(lab.measurement(curve))
    assert {pk: row.is_settled for pk, row in listed(nonconformity).items()} == {
        curve.pk: True,
        earlier.pk: False,
    }


def test_a_suspect_sensor_can_be_calibrated_again(lab):
    curve = lab.first_certificate().run
    run = lab.measurement(curve)
    nonconformity = suspect(lab, asset=curve.item_id, last_day="2026-03-31")
    assert list(listed(nonconformity)) == [curve.pk, run.pk]
    renewed = lab.issue(lab.calibration({"work_date": "2026-04-01"})).run
    lab.issue(lab.measurement(renewed, {"work_date": "2026-04-02"}))
    assert list(listed(nonconformity)) == [curve.pk, run.pk]


def test_a_trial_shows_its_own_correction_alone_also_after_an_early_amendment(lab, rests_on_a_lot):
    value, curve, run = rests_on_a_lot
    nonconformity, other = suspect(lab, lot=value.lot_id), suspect(lab, lot=Lot.objects.get(code="EW-25").pk)
    decide(lab, nonconformity, [curve], "amend")
    correct(lab, nonconformity, value.pk, 0.3187, 0.004)
    correct(lab, other, "water_content", 25.001, 1e-6)
    assert [listed(one)[run.pk].shifts[0].flips[1:] for one in (nonconformity, other)] == [
        ["pass → fail"],
        [],
    ]
    assert abs(listed(other)[run.pk].shifts[0].by) < 1e-5
    assert "In doubt:" in text(lab.auditor.open(f"/quality/drift/{curve.item_id}/"))


def test_a_suspect_calibration_is_not_amended_unchanged(lab):
    curve = lab.first_certificate().run
    run, nonconformity = lab.measurement(curve), suspect(lab, calibration=curve.pk)
    decide(lab, nonconformity, [curve], "amend")
    amendment = Run.objects.get(amends=curve)
    lab.manager.press(f"{nonconformity.get_absolute_url()}evaluate/")
    assert [row.shifts for row in affected(nonconformity) if row.run in (curve.pk, run.pk)] == [[], []]
    assert "the very inputs" in errors(lab.submit(amendment))
    lab.technician.send(
        f"/runs/{amendment.pk}/edit/", {"references-2-ratio-value": 7.75, "reason": "Mistyped"}
    )
    lab.manager.press(f"{nonconformity.get_absolute_url()}evaluate/")
    assert listed(nonconformity)[run.pk].shifts[0].by < 0
    lab.issue(amendment)


def test_work_that_only_names_an_instrument_rests_on_its_calibration_of_that_day(lab):
    meter = lab.asset("Wattmeter", "meter")
    value, check = power_check(lab, meter, "Ammeter")
    before, during = (
        lab.formula({"conditions-standards": [meter.pk], "work_date": day})
        for day in ("2026-03-09", "2026-03-11")
    )
    for subject in ({"asset": value.certificate.asset_id}, {"calibration": check.pk}):
        nonconformity = suspect(lab, **subject)
        assert list(listed(nonconformity)) == [check.pk, during.pk]
        assert f"is suspect ({nonconformity})" in errors(lab.submit(during))
    assert not errors(lab.submit(before))


def test_one_corrected_value_does_not_release_a_standards_others_and_stays_once_closed(lab):
    meter = lab.asset("Multimeter", "meter")
    wrong, other = (lab.outside_value(meter, key, 0, 0.0006) for key in ("voltage_gain", "current_gain"))
    correct(lab, nonconformity := suspect(lab, asset=meter.pk), wrong.pk, 0.001, 0.0006)
    typed = {
        "item": lab.asset().pk,
        "calibration-points-typed": POWER,
        "inputs-current_gain-register": other.pk,
    }
    assert "Multimeter is suspect" in errors(lab.technician.send("/runs/new/comparison/calibration/", typed))
    close(lab, nonconformity)
    page = lab.manager.send(f"/values/{nonconformity.correction_id}/withdraw/", {"reason": "Second thoughts"})
    assert "was closed on this value" in errors(page)


def test_a_trial_that_ends_while_its_page_is_made_replaces_the_predictions(lab, rests_on_a_lot):
    value = rests_on_a_lot[0]
    nonconformity = suspect(lab, lot=value.lot_id)
    with mock.patch("metrology.jobs.queue._send"):
        correct(lab, nonconformity, value.pk, 0.3190, 0.004)
    with ending_its_job("metrology.quality.impact.views"):
        page = text(lab.manager.open(nonconformity.get_absolute_url()))
    assert "The runs were evaluated again as a trial" in page
    assert page.count("predicted") == 1  # in the note that explains the word
