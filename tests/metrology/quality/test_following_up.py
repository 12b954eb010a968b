"""What certificates rest on is withdrawn or replaced."""

import pytest
from django.test import Client

from metrology.quality.models import Nonconformity
from metrology.runs import workflow
from metrology.runs.models import Run
from tests.certificates.test_afterwards import amend, withdraw
from tests.certificates.test_pdf import pages
from tests.laboratory import PASSWORD, quantity, text
from tests.metrology.quality.test_impact import close, decide, listed


def test_a_withdrawn_calibration_puts_its_certificates_in_doubt_until_they_are_decided(lab):
    calibration = lab.first_certificate()
    lot = lab.lot("L", 58)
    resting = lab.issue(lab.measurement(calibration.run, {"samples-0-lot": lot.pk}))
    withdraw(lab, calibration)

    raised = Nonconformity.objects.get()
    assert (raised.subject, set(listed(raised))) == (calibration.run, {calibration.run_id, resting.run_id})
    assert str(raised) in text(lab.manager.open("/"))
    page = text(lab.auditor.open(resting.get_absolute_url()))
    assert ("In doubt:" in page, "It rests on what no longer stands." in page) == (True, True)
    assert ">in doubt<" in text(lab.auditor.open(f"/runs/of-lot/{lot.pk}/"))

    decide(lab, raised, [resting.run], "none")
    assert ">in doubt<" not in text(lab.auditor.open(f"/runs/of-lot/{lot.pk}/"))
    assert ">closed<" in text(close(lab, raised))
    assert "This certificate stands" in Client().get(f"/check/{resting.token}/").text


def test_nothing_is_raised_where_no_certificate_is_touched(lab):
    calibration = lab.first_certificate()
    resting = lab.issue(lab.measurement(calibration.run))
    reworded = lab.issue(amend(lab, calibration, {"customer": "New Ltd"}))
    withdraw(lab, resting)
    withdraw(lab, reworded)
    assert not Nonconformity.objects.exists()


def test_a_calibration_that_is_amended_to_other_numbers_is_followed_up(lab):
    calibration = lab.first_certificate()
    resting = lab.issue(lab.measurement(calibration.run))
    amended = lab.issue(amend(lab, calibration, {"references-2-ratio-value": "7.71"}))
    assert resting.run_id in listed(Nonconformity.objects.get(calibration=calibration.run))
    changes = amended.snapshot["amendment"]["changes"]
    assert ["Reference EW-50: Q/ΔT", "0.007704 W/K, u = 0.00007", "0.00771 W/K, u = 0.00007"] in changes

    again = lab.issue(amend(lab, resting, {}))
    assert ["Stored ξ-curve", str(calibration), str(amended)] in again.snapshot["amendment"]["changes"]


def test_the_withdrawal_of_a_calibration_is_followed_past_a_reworded_one(lab):
    calibration = lab.first_certificate()
    resting = lab.issue(lab.measurement(calibration.run))
    withdraw(lab, lab.issue(amend(lab, calibration, {"customer": "New Ltd"})))
    assert resting.run_id in listed(Nonconformity.objects.get())


def test_a_withdrawn_value_is_followed_up_for_the_days_on_which_it_was_used(lab):
    form = lab.calibration_form()
    lot = lab.lot("Own", 50)
    value = lab.lot_value(lot, "conductivity", quantity("statement", 0.317, 0.002), temperature=20)
    sensor = lab.issue(lab.record("hot-ball/calibration", form | {"references-2-lot": lot.pk})).run.item
    lab.technician.send(f"/values/{value.pk}/withdraw/", {"reason": "Mistyped"})

    raised = Nonconformity.objects.get()
    assert (raised.subject, raised.period) == (lot, "from 2026-03-10 through 2026-03-10")
    assert "Its calibration is in doubt" in text(lab.auditor.open(sensor.get_absolute_url()))
    assert "IN DOUBT" in pages(lab, f"/assets/labels.pdf?only={sensor.pk}")[0]
    assert ">in doubt<" in text(lab.auditor.open("/certificates/"))

    again = {"statement": quantity("statement", 0.319, 0.002), "temperature": 20}
    lab.lot_value(lot, "conductivity", **again)
    with pytest.raises(AssertionError, match="has this very value already"):
        lab.lot_value(lot, "conductivity", **again)
    lab.manager.press(f"{raised.get_absolute_url()}evaluate/")
    (row,) = listed(raised).values()
    moved = next(shift.by for shift in row.shifts if "(Own)" in shift.figure.name)
    assert 0 < moved < 0.002  # the curve follows one of five references part of the way

    decide(lab, raised, [Run.objects.get(pk=row.run)], "amend")
    mended = lab.issue(Run.objects.get(amends=row.run))
    assert "In doubt" not in text(lab.auditor.open(mended.get_absolute_url()))
    assert ">closed<" in text(close(lab, raised))


def test_a_certificates_own_trail_says_who_withdrew_it_and_why(lab):
    certificate = lab.issue(lab.formula())
    lab.manager.send(
        f"{certificate.get_absolute_url()}withdraw/", {"reason": "Wrong batch", "password": PASSWORD}
    )
    assert "Wrong batch" in text(lab.auditor.open(f"/audit/?number={certificate.number}"))


def test_the_defaults_that_a_form_fills_in_are_no_change(lab):
    run = lab.calibration({"draft": ""})
    run.entries["options"] = {}  # as a script may leave them
    workflow.save(lab.technician.user, run)
    workflow.evaluate(lab.technician.user, run)
    calibration = lab.issue(run)
    lab.issue(lab.measurement(calibration.run))
    amended = lab.issue(amend(lab, calibration, {"remarks": "Reworded"}))
    assert amended.snapshot["amendment"]["changes"] == [["Remarks", "–", "Reworded"]]
    assert not Nonconformity.objects.exists()


def test_a_budget_row_and_a_capability_in_an_amendments_words(lab):
    original = lab.issue(lab.formula())
    lab.manager.send("/quality/capabilities/new/", {"method": "formula", "quantity": "y", "relative_U": 5})
    row = {"terms": [0], "terms-0-name": "Bath", "terms-0-quantity": "y", "terms-0-relative_u": 1.5}
    amended = lab.issue(amend(lab, original, row | {"terms-0-distribution": "normal"}))
    assert amended.snapshot["amendment"]["changes"][1:] == [
        ["y: budget row Bath", "not stated", "u = 1.5 % of the value, distribution normal"],
        ["y: the laboratory's least U", "not stated", "5 % of the value"],
    ]
