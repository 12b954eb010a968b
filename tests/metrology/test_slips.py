"""Mistakes that leave a method's readings making sense."""

import pytest

from certificates import checks
from tests.laboratory import errors, quantity, text, upload


def concerns(run):
    return checks.concerns(checks.checks(run))


def test_last_weeks_file_is_not_todays(lab):
    calibration = lab.first_certificate().run
    cycle = lab.technician.open("/samples/hot-ball/files/").getvalue()

    def measured(day, name):
        typed = {"samples-0-files-new": upload(name, cycle), "work_date": day}
        return lab.measurement(calibration, typed | quantity("samples-0-ratio", "", ""))

    first, same_day = measured("2026-03-10", "a.csv"), measured("2026-03-10", "a.csv")
    later = measured("2026-03-17", "renamed.csv")
    said = f"renamed.csv has the very readings that run {first.pk} has for work on 2026-03-10."
    assert [said in concerns(run) for run in (first, same_day, later)] == [False, False, True]
    assert said in text(lab.technician.open(later.get_absolute_url()))
    lab.submit(later)
    assert "Say why they are acceptable" in errors(lab.approve(later))


@pytest.mark.parametrize(("liquid", "found"), [("toluene", 1), ("glycerol-60", 0), ("other", 0)])
def test_a_sample_far_from_what_its_liquid_conducts(lab, liquid, found):
    """It reads about 0.35 W/(m K). Toluene has 0.13, and of the others nothing is known at 20 °C."""
    calibration = lab.first_certificate().run
    run = lab.measurement(calibration, {"samples-0-lot": lab.lot("L", "", liquid=liquid).pk})
    assert ["Lot L should have about 0.13" in one for one in concerns(run)] == [True] * found


def test_a_sample_like_its_lot_raises_nothing(lab):
    calibration = lab.first_certificate().run
    assert concerns(lab.measurement(calibration, {"samples-0-lot": lab.lot("L", 58).pk})) == []


def test_conditions_in_the_wrong_unit(lab):
    calibration = lab.first_certificate().run
    typed = {"ambient_temperature": 72, "ambient_humidity": "0,45", "draft": ""}
    run = lab.measurement(calibration, typed | quantity("conditions-temperature", 293.15, "", "exact"))
    page = text(lab.technician.open(run.get_absolute_url()))
    assert all(words in page for words in ("in kelvin, enter 20.", "outside the usual 10", "enter 45."))
