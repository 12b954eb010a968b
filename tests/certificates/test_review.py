import pytest

from certificates import review
from certificates.models import Certificate
from methods.refusal import Refusal
from metrology.audit.models import Immutable
from metrology.register.models import Lot
from metrology.runs import workflow
from metrology.runs.models import Run
from tests.laboratory import PASSWORD, Form, Person, errors, quantity, text, upload

FAR_OFF = {"comparisons": [0], "comparisons-0-quantity": "y", **quantity("comparisons-0-value", 0.7, 0.001)}


def send_back(lab, run, comment):
    return lab.manager.send(f"/review/{run.pk}/", {"return": "", "comment": comment})


def test_return_mend_and_approve(lab):
    run = lab.formula()
    lab.submit(run)
    assert f">{run}<" in text(lab.manager.open("/review/"))
    assert "required" in errors(send_back(lab, run, " "))
    assert "Nothing is waiting" in text(send_back(lab, run, "Name the customer"))
    assert "Name the customer" in text(lab.technician.open(run.get_absolute_url()))
    lab.technician.send(f"/runs/{run.pk}/edit/", {"customer": "A distillery", "reason": "As asked"})
    certificate = lab.certify(run)
    assert (certificate.result.number, certificate.approved_by) == (2, lab.manager.user)
    assert certificate.result.document["samples"]["A"]["y"]["u"] == 0.002649
    assert certificate.result.document["samples"]["A"]["y"]["reported"]["U"] == "0.0053"


def test_numbers_follow_each_other_and_a_refusal_leaves_no_gap(lab):
    first, unprintable, second = lab.formula(), lab.formula({"customer": "計量"}), lab.formula()
    numbers = [lab.certify(first).number]
    lab.submit(unprintable)
    assert "cannot print '計' (U+8A08)" in errors(lab.approve(unprintable))
    numbers.append(lab.certify(second).number)
    assert [number[-5:] for number in numbers] == ["-0001", "-0002"]
    assert unprintable.state == "submitted"


@pytest.mark.parametrize("part", ["recorded", "edited", "submitted"])
def test_nobody_reviews_their_own_work(lab, part):
    both = Person("both", "technician", "quality_manager")
    run = lab.formula(by=both if part == "recorded" else None)
    if part == "edited":
        both.send(f"/runs/{run.pk}/edit/", {"reason": "A small thing"})
    (both if part == "submitted" else lab.technician).press(f"/runs/{run.pk}/submit/")
    run.refresh_from_db()
    assert "another quality manager must review it" in text(
        lab.approve(run, both, seen=review.token(run.result))
    )
    with pytest.raises(Refusal, match="You worked on Run"):
        workflow.send_back(both.user, run, "Mine")
    assert (run.state, Certificate.objects.count()) == ("submitted", 0)


def test_every_other_right_gives_none_to_approve(lab):
    run = lab.formula()
    lab.submit(run)
    mighty = Person("mighty", "technician", "auditor", "administrator")
    assert lab.approve(run, mighty, seen=review.token(run.result)).status_code == 403


def test_approval_needs_the_password_and_a_reason_for_warnings(lab):
    run = lab.formula(FAR_OFF)
    lab.submit(run)
    page = lab.approve(run, password="wrong", reason="Another lot")
    assert "password is wrong" in errors(page)
    assert Form(page.text).data["reason"] == ["Another lot"]
    assert "Say why they are acceptable" in errors(lab.approve(run))
    lab.approve(run, reason="Another lot")
    assert Certificate.objects.get().snapshot["approval"]["reason"] == "Another lot"


def test_approval_is_bound_to_the_result_that_was_seen(lab):
    run = lab.formula()
    lab.submit(run)
    opened = lab.manager.open(f"/review/{run.pk}/")
    send_back(lab, run, "From another tab")
    lab.technician.send(f"/runs/{run.pk}/edit/", {"own_inputs-0-value-value": 0.7, "reason": "Retyped"})
    lab.submit(run)
    assert "has changed since you opened it" in errors(
        lab.manager.send(opened, {"approve": "", "password": PASSWORD})
    )
    assert not Certificate.objects.exists()


def test_nothing_changes_an_approved_run_or_its_certificate(lab):
    run = lab.measurement(lab.first_calibration())
    opened = lab.technician.open(f"/runs/{run.pk}/edit/")
    lab.certify(Run.objects.get(purpose="calibration"))
    certificate = lab.certify(run)
    address = f"/certificates/{certificate.number}.pdf"
    pdf = lab.auditor.open(address).getvalue()

    change = {"samples-0-ratio-value": 9, "samples-0-files-new": upload("new.csv", b"1"), "reason": "Late"}
    assert "cannot be changed" in errors(lab.technician.send(opened, change))
    assert "cannot be evaluated" in errors(lab.technician.press(f"/runs/{run.pk}/evaluate/"))
    run.remarks = "Late"
    with pytest.raises(Immutable):
        run.save()
    lab.administrator.send("/laboratory/", {"name": "Renamed", "reason": "Sold"})
    assert Run.objects.get(pk=run.pk).entries["samples"][0]["ratio"]["value"] == 0.0081
    assert lab.auditor.open(address).getvalue() == pdf


@pytest.mark.parametrize("change", [{"simulated": "on"}, {"literature_relative_u": 5}])
def test_a_lot_changed_meanwhile_must_be_applied_first(lab, change):
    run = lab.first_calibration()
    lab.submit(run)
    lab.technician.send(f"/lots/{Lot.objects.first().pk}/edit/", change | {"reason": "Found out"})
    assert f"The register has changed since {run} was evaluated" in errors(lab.approve(run))


def test_a_certificate_needs_the_laboratorys_address(lab):
    run = lab.formula()
    lab.submit(run)
    lab.administrator.send("/laboratory/", {"address": "", "reason": "Moving"})
    assert "needs the laboratory's address" in errors(lab.approve(run))


def test_a_capability_set_meanwhile_must_be_applied_first(lab):
    run = lab.formula()
    lab.submit(run)
    lab.manager.send("/quality/capabilities/new/", {"method": "formula", "quantity": "y", "relative_U": "2"})
    assert "capability has changed" in errors(lab.approve(run))
    send_back(lab, run, "Evaluate again")
    lab.technician.press(f"/runs/{run.pk}/evaluate/")
    assert lab.certify(run).result.document["samples"]["A"]["y"]["reported"]["U"] == "0.013"


def test_an_adjustment_among_a_sensors_events_needs_a_reason_only_for_later_work(lab):
    calibration = lab.first_certificate().run
    calibration.item.events.create(kind="adjustment", dated="2026-03-12", description="New cable")
    before, after = (lab.measurement(calibration, {"work_date": f"2026-03-{day}"}) for day in (11, 12))
    lab.certify(before)
    lab.submit(after)
    page = lab.approve(after)
    assert "Adjustment of Ball was recorded on 2026-03-12, after its calibration of 2026-03-10" in text(page)
    assert after.state == "submitted"
