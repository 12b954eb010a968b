from datetime import UTC, date, datetime

import pytest
import time_machine

from metrology.register.models import Asset, Lot, OutsideCalibration, ReferenceValue
from tests.laboratory import Form, errors, quantity, text, upload


def outside(lab, asset, **typed):
    typed = {"laboratory": "An institute", "number": "N-1", **typed}
    return lab.technician.add(OutsideCalibration, f"/assets/{asset.pk}/outside/new/", typed)


@pytest.mark.parametrize(("hour", "overdue"), [(2, False), (5, True)])
def test_a_validity_ends_at_midnight_in_the_laboratorys_zone(lab, hour, overdue):
    asset = lab.asset("Pt100", "thermometer")
    outside(lab, asset, dated="2025-01-22", valid_through="2026-01-22")
    with time_machine.travel(datetime(2026, 1, 23, hour, 30, tzinfo=UTC)):
        assert ("overdue" in text(lab.auditor.open("/assets/"))) == overdue


@pytest.mark.parametrize(
    ("statement", "written"),
    [
        ({"value": 0.35, "U": 0.0035, "k": 2}, "0.3500 W/(m K), U = 0.0035 (k = 2)"),
        ({"value": 0.35012, "u": 0.002}, "0.35012 W/(m K), u = 0.002"),
        ({"value": 0.6, "u": 5e-5}, "0.60000 W/(m K), u = 0.00005"),
        ({"value": 400.0, "u": 10.0}, "400 W/(m K), u = 10"),
        ({"value": 1.4e-7, "u": 2e-9}, "1.4e-07 W/(m K), u = 2e-09"),
    ],
)
def test_a_value_is_written_to_the_last_place_of_its_uncertainty_and_never_rounded(statement, written):
    assert ReferenceValue(quantity="conductivity", statement=statement).text == written


def test_the_interval_counts_from_the_calibration_not_the_old_due_date(lab):
    asset = lab.asset("Pt100", "thermometer", interval=12)
    for dated in ("2024-03-01", "2026-06-10"):
        outside(lab, asset, dated=dated)
    assert "<dt>Valid through</dt><dd>2027-06-10" in text(lab.auditor.open(asset.get_absolute_url()))
    assert Asset(interval=1).due_after(date(2026, 1, 31)) == date(2026, 2, 28)


def test_an_assets_history_has_its_own_and_outside_calibrations_and_its_events(lab):
    run = lab.first_calibration()
    lab.issue(run)
    stored = outside(lab, run.item, dated="2026-01-05", **{"document-new": upload("scan.pdf", b"%PDF scan")})
    lab.technician.send(
        f"/assets/{run.item.pk}/events/new/", {"kind": "damage", "description": "Cable kinked"}
    )
    page = text(lab.auditor.open(run.item.get_absolute_url()))
    assert page.index(f">{run}<") < page.index(str(stored)) < page.index("Cable kinked")
    download = lab.auditor.open(stored.document.get_absolute_url())
    assert (download.getvalue(), download["Content-Disposition"]) == (
        b"%PDF scan",
        'attachment; filename="scan.pdf"',
    )


def test_an_expired_lot_blocks_later_work_and_earlier_certificates_stand(lab):
    lab.lot("EW-25", 25, expires="2025-11-30")
    certificate = lab.issue(lab.calibration({"work_date": "2025-11-30"}))
    page = lab.technician.send(
        "/runs/new/hot-ball/calibration/", lab.calibration_form() | {"work_date": "2025-12-01"}
    )
    assert "Lot EW-25 expired on 2025-11-30, before the work on 2025-12-01" in errors(page)
    assert Form(page.text).data["references-1-ratio-value"] == ["6.692"]
    assert "This lot expired" in text(lab.auditor.open(Lot.objects.get(code="EW-25").get_absolute_url()))
    assert "lapsed" not in text(lab.auditor.open(certificate.get_absolute_url()))


def test_a_curve_is_not_used_after_its_interval_or_with_a_sensor_out_of_service(lab):
    calibration = lab.calibration({"work_date": "2025-03-09"})
    new, typed = "/runs/new/hot-ball/measurement/", lab.measurement_form(calibration)
    assert "was valid through 2026-03-09" in errors(lab.technician.send(new, typed))
    lab.technician.send(
        f"/assets/{calibration.item.pk}/edit/", {"status": "out-of-service", "reason": "Dropped"}
    )
    assert "Ball is out of service" in errors(lab.technician.send(new, typed | {"work_date": "2026-03-09"}))


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (quantity("statement", 316.9, 2), "Check the unit of 316.9"),
        (quantity("statement", 0.3169, ""), "Give its uncertainty"),
        (quantity("statement", 0.3169, "", "exact"), "needs an uncertainty above zero"),
        (quantity("statement", 0.3169, "", "readings"), "at least two readings"),
        ({"temperature": ""}, "Say at which temperature"),
        ({"dated": "2199-01-01"}, "lies in the future"),
    ],
)
def test_a_doubtful_reference_value_is_refused(lab, typed, message):
    sound = {"quantity": "conductivity", "temperature": 20, "kind": "certified", "source": "Certificate 4"}
    sound |= quantity("statement", 0.3169, 0.002)
    page = lab.technician.send(f"/lots/{lab.lot('A', 50).pk}/values/new/", sound | typed)
    assert message in errors(page)
    assert Form(page.text).data["source"] == ["Certificate 4"]
    assert not ReferenceValue.objects.exists()


def test_a_lots_own_conductivity_is_used_until_it_is_withdrawn(lab):
    lot = lab.lot("EW-50", 50)
    value = lab.lot_value(
        lot, "conductivity", quantity("statement", 0.318, 0.003, "U"), temperature=20, kind="certified"
    )
    run = lab.calibration()
    assert run.result.document["calibration"]["references"][2]["conductivity"] == 0.318
    lab.technician.send(f"/values/{value.pk}/withdraw/", {"reason": "Typed wrongly"})
    assert "was withdrawn: Typed wrongly" in errors(lab.submit(run))
    lab.technician.press(f"/runs/{run.pk}/evaluate/")
    run.refresh_from_db()
    assert run.result.document["calibration"]["references"][2]["conductivity"] == 0.3169


def test_a_used_lots_contents_cannot_change(lab):
    lab.first_calibration()
    page = lab.technician.send(
        f"/lots/{Lot.objects.get(code='EW-50').pk}/edit/", {"water_content": 55, "reason": "x"}
    )
    assert "its contents cannot change" in errors(page)


def test_a_colleagues_change_is_not_overwritten_unseen(lab):
    address = f"/assets/{lab.asset().pk}/edit/"
    opened = lab.technician.open(address)
    lab.technician.send(address, {"location": "Bench 2", "reason": "Moved"})
    assert "Someone changed this record" in errors(
        lab.technician.send(opened, {"serial": "7", "reason": "Found"})
    )
    assert Asset.objects.get().location == "Bench 2"


def test_the_literature_page_shows_the_sources_side_by_side(lab):
    page = text(lab.auditor.open("/liquids/?liquid=ethanol-water&temperature=20,0&water_content=75"))
    assert all(
        part in page for part in ("Filippov", "Ramires", "0.5975", "Mean of the counted sources", "0.4384")
    )
    assert "is a vapour" in text(lab.auditor.open("/liquids/?liquid=ethanol&temperature=85"))
