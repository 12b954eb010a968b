"""Amendment, withdrawal, numbers, and what a certificate says of an item's past."""

import io

import pytest
from django.test import Client
from PIL import Image
from pypdf import PdfReader
from pytest import approx

from certificates import issuing, review
from certificates.models import Certificate
from metrology.audit.models import Immutable
from metrology.register import files
from metrology.runs.models import Run
from tests.certificates.test_pdf import pages
from tests.laboratory import PASSWORD, Person, errors, quantity, text, upload


def printed(lab, certificate):
    return " ".join(pages(lab, f"/certificates/{certificate.number}.pdf"))


def amend(lab, certificate, typed):
    lab.manager.send(f"{certificate.get_absolute_url()}amend/", {"reason": "A slip of the pen"})
    run = Run.objects.get(amends=certificate.run)
    lab.technician.send(f"/runs/{run.pk}/edit/", typed | {"reason": "As asked"})
    return run


def withdraw(lab, certificate, by=None, password=PASSWORD):
    typed = {"reason": "Wrong bottle", "password": password}
    return (by or lab.manager).send(f"{certificate.get_absolute_url()}withdraw/", typed)


def test_an_amendment_names_the_original_the_change_and_the_reason(lab):
    original = lab.issue(lab.formula({"customer": "Old Ltd"}))
    before = files.content(original.pdf)
    run = amend(lab, original, {"customer": "New Ltd", "own_inputs-0-value-value": 0.6165})
    assert "This certificate stands" in Client().get(f"/check/{original.token}/").text
    assert "amends it already" in errors(
        lab.manager.send(f"{original.get_absolute_url()}amend/", {"reason": "Again"})
    )
    amended = lab.issue(run)
    for part in (
        f"this replaces certificate {original.number}",
        "Customer Old Ltd New Ltd",
        "A: y (0.6065 ± 0.0053) (0.6165 ± 0.0053)",
        "Reason for the amendment: A slip of the pen",
    ):
        assert part in printed(lab, amended)
    assert f"<dcc:replacedUniqueIdentifier>{original.number}<".encode() in files.content(amended.dcc)
    public = Client().get(f"/check/{original.token}/").text
    assert ("was replaced" in public, amended.number in public) == (True, False)
    assert lab.auditor.open(f"/certificates/{original.number}.pdf").getvalue() == before
    assert "cannot be withdrawn" in errors(withdraw(lab, original))


def test_whoever_did_the_work_cannot_amend_withdraw_or_approve_its_amendment(lab):
    both = Person("both", "technician", "quality_manager")
    original = lab.issue(lab.formula(by=both))
    assert "You worked on Run" in errors(withdraw(lab, original, both))
    assert "You worked on" in errors(both.send(f"{original.get_absolute_url()}amend/", {"reason": "Mine"}))
    lab.submit(run := amend(lab, original, {}))
    lab.approve(run, both, seen=review.token(run.result))
    assert run.state == "submitted"


def test_work_may_go_on_after_mended_words_but_not_after_mended_numbers(lab):
    first = lab.first_certificate()
    measured = lab.issue(lab.measurement(first.run))
    waiting = lab.measurement(first.run)
    second = lab.issue(amend(lab, first, {"customer": "New Ltd"}))
    assert not errors(lab.submit(waiting))
    third = lab.issue(amend(lab, second, {"references-2-ratio-value": 7.71}))
    assert f"was superseded by {third.run}, whose inputs differ" in errors(lab.approve(waiting))
    assert lab.issue(amend(lab, measured, {})).run.entries["uses"] == {"sensor": third.run_id}


def test_withdrawal_keeps_the_file_and_the_number_and_stops_new_work(lab):
    first = lab.first_certificate()
    waiting = lab.measurement(first.run)
    assert "password is wrong" in errors(withdraw(lab, first, password="other"))
    withdraw(lab, first)
    assert "was withdrawn" in Client().get(f"/check/{first.token}/").text
    assert first.number in printed(lab, first)
    assert f"The certificate of {first.run} was withdrawn" in errors(lab.submit(waiting))
    assert lab.issue(lab.formula()).sequence == 2
    revived = Run.objects.get(pk=first.run_id)
    revived.state = "approved"
    with pytest.raises(Immutable):
        revived.save()


def test_a_pdf_that_dies_leaves_no_gap(lab, monkeypatch):
    lab.submit(run := lab.formula())
    with monkeypatch.context() as patch:
        patch.setattr(issuing, "sign", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            lab.approve(run)
    lab.approve(run)
    assert list(Certificate.objects.values_list("sequence", "run__state")) == [(1, "approved")]


def test_the_letterhead(lab):
    logo = io.BytesIO()
    Image.new("RGBA", (300, 100), "#14507a80").save(logo, "PNG")
    assert "sound PNG" in errors(
        lab.administrator.send("/letterhead/", {"logo-new": upload("a.png", b"<svg/>")})
    )
    assert "one row of #" in errors(lab.administrator.send("/letterhead/", {"pattern": "../#"}))
    lab.administrator.send(
        "/letterhead/", {"pattern": "T1#", "paper": "letter", "logo-new": upload("a.png", logo.getvalue())}
    )
    first = lab.issue(lab.formula())
    page = PdfReader(io.BytesIO(files.content(first.pdf))).pages[0]
    assert (first.number, page.mediabox.height, len(page.images)) == ("T11", 792, 1)


def test_review_shows_the_checks_and_the_change_since_the_last_calibration(lab):
    lab.issue(first := lab.calibration({"work_date": "2026-01-10"}))
    moved = {
        f"references-{row}-ratio-value": 1e3 * one["ratio"]["value"] * 1.05
        for row, one in enumerate(first.entries["references"])
    }
    lab.submit(run := lab.calibration(moved | {"ambient_temperature": ""}))
    page = lab.manager.open(f"/review/{run.pk}/")
    verdicts = {check.what: not check.faults for check in page.context["checked"]}
    assert verdicts["The ξ-curve rises over its whole range"]
    assert not verdicts["It agrees with the item's last calibration"]
    assert "Each heating reaches a steady state" not in verdicts  # typed ratios cannot show it
    middle = page.context["change"].shifts[2]
    assert middle.now.value == approx(
        first.result.document["calibration"]["points"]["at 7.704 mW/K (EW-50)"]["conductivity"]["value"],
        rel=1e-4,
    )
    assert middle.en < -1
    assert "Say why they are acceptable" in errors(lab.approve(run))
    lab.approve(run, reason="The ball was recoated")
    for part in ("has changed significantly since", "temperature was not recorded", "The ball was recoated"):
        assert part in printed(lab, run.certificate)


def test_what_the_standard_asks_where_it_applies(lab):
    before = lab.first_certificate()
    typed = {
        "place": "The customer's hall",
        "deviations": "Heated for 60 s",
        "customers_data": "The diameter",
    }
    typed |= {"adjustment": "Cable replaced"}
    run = lab.calibration(
        typed | {"as_found": before.run_id, "due_agreed": "on"} | quantity("references-0-ratio", 5.8, 0.07)
    )
    found = printed(lab, lab.issue(run))
    for part in (
        *typed.values(),
        "By 2027-03-10, as agreed",
        before.number,
        "before the adjustment",
        "at 5.715 mW/K",
    ):
        assert part in found


def test_an_amendment_keeps_the_interval_that_was_agreed(lab):
    first = lab.issue(lab.calibration({"due_agreed": "on"}))
    lab.technician.send(f"/assets/{first.run.item_id}/edit/", {"interval": 24, "reason": "It is stable"})
    second = lab.issue(amend(lab, first, {"customer": "New Ltd"}))
    assert "By 2027-03-10, as agreed" in printed(lab, second)
    assert [what for what, *_ in second.snapshot["amendment"]["changes"]] == ["Customer"]
    third = lab.issue(amend(lab, second, {"work_date": "2026-03-09"}))
    assert b"<dcc:date>2027-03-09<" in files.content(third.dcc)


def test_a_label_has_a_due_date_only_for_our_own_item_or_by_agreement(lab):
    item = lab.first_certificate().run.item
    assert (
        "Calibrated 2026-03-10 Valid through 2027-03-10"
        in pages(lab, f"/assets/labels.pdf?only={item.pk}")[0]
    )
    lab.technician.send(f"/assets/{item.pk}/edit/", {"owner": "A customer", "reason": "Sold"})
    assert pages(lab, f"/assets/labels.pdf?only={item.pk}") == ["Ball Calibrated 2026-03-10"]
    address = text(lab.auditor.open("/lots/")).partition("/lots/labels.pdf")[2].partition('"')[0]
    assert pages(lab, f"/lots/labels.pdf{address}")[2] == "EW-25 Ethanol in water, 25 % water"


def test_a_name_that_cannot_be_printed_stops_no_label(lab):
    chosen = [lab.asset(name).pk for name in ("Łódź", "計 1")]
    found = pages(lab, "/assets/labels.pdf?only={}&only={}".format(*chosen))
    assert sorted(found) == ["[U+8A08] 1 Not calibrated", "Łódź Not calibrated"]
    assert "At most 200" in text(lab.auditor.open(f"/assets/labels.pdf?{'only=1&' * 201}"))


def test_a_gap_in_the_chain_needs_a_reason_and_is_printed(lab):
    lab.submit(run := lab.formula({"conditions-standards": [lab.asset("Pt100", "thermometer").pk]}))
    assert "Say why they are acceptable" in errors(lab.approve(run))
    lab.approve(run, reason="It only watched the room")
    found = printed(lab, run.certificate)
    assert ("The traceability has gaps" in found, "are traceable" in found) == (True, False)
    assert b"Pt100: It had no calibration on record." in files.content(run.certificate.dcc)


def test_a_reason_does_not_accept_a_warning_that_came_after_the_page_was_opened(lab):
    first = lab.calibration({"work_date": "2026-01-10"})
    moved = {
        f"references-{row}-ratio-value": 1e3 * one["ratio"]["value"] * 1.05
        for row, one in enumerate(first.entries["references"])
    }
    lab.submit(run := lab.calibration(moved | {"ambient_temperature": ""}))
    page = lab.manager.open(f"/review/{run.pk}/")
    lab.issue(first)
    typed = {"approve": "", "password": PASSWORD, "reason": "The room's thermometer was away"}
    assert "has a new warning" in errors(lab.manager.send(page, typed))


def test_an_amendment_names_changed_inputs_and_can_be_abandoned(lab):
    limit = {"specifications": [0], "specifications-0-quantity": "y", "specifications-0-rule": "simple"}
    original = lab.issue(lab.formula(limit | {"specifications-0-upper": 0.62}))
    withdraw(lab, original)
    mistaken = amend(lab, original, {})
    assert lab.technician.open(f"/runs/{mistaken.pk}/abandon/").status_code == 403
    assert f"It was to amend {original.run}" in text(
        lab.manager.send(f"/runs/{mistaken.pk}/abandon/", {"reason": "A slip"})
    )
    amended = lab.issue(amend(lab, original, {"specifications-0-upper": 0.7, "samples-0-name": "B"}))
    assert amended.snapshot["amendment"]["changes"] == [
        ["A sample's name", "A", "B"],
        ["Item", "A", "B"],
        ["B: y, specification", "upper 0.62, rule simple", "upper 0.7, rule simple"],
    ]
    assert "after its withdrawal" in Client().get(f"/check/{original.token}/").text


def test_an_adjustment_ends_the_calibration_before_it_even_if_its_own_is_withdrawn(lab):
    before = lab.first_certificate().run
    withdraw(lab, lab.issue(lab.calibration({"adjustment": "Soldered anew", "work_date": "2026-03-11"})))
    assert pages(lab, f"/assets/labels.pdf?only={before.item_id}") == ["Ball Not calibrated"]
    typed = lab.measurement_form(before) | {"work_date": "2026-03-12"}
    assert "was adjusted on 2026-03-11" in errors(
        lab.technician.send("/runs/new/hot-ball/measurement/", typed)
    )
