import math
from datetime import date, timedelta

from pytest import approx

from certificates.validation import brionizio_tables as paper
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.trend import trend
from metrology.quality.drift.outlook import outlooks
from metrology.quality.drift.tracks import lineages
from tests.laboratory import quantity, text


def test_a_trend_is_the_least_squares_line_and_a_shared_input_cancels_in_it():
    shared = Quantity.of(Input("shared", 0.0, 5.0))
    found = trend([0, 1, 2], [shared + Quantity.of(Input(f"y{t}", 10 + 0.3 * t, 0.1)) for t in range(3)])
    assert (found.rate.value, found.rate.u) == approx((0.3, 0.1 / math.sqrt(2)))
    assert found.time_to(0.6) == approx(2)
    assert found.least_time_to(0.6) == approx(0.6 / (0.3 + 2 * 0.1 / math.sqrt(2)), rel=1e-4)


def test_the_day_on_which_a_standard_would_leave_its_limit(lab):
    asset, last = lab.asset("Pt100", "thermometer", interval=12), date(2026, 1, 1)
    for step in range(3):  # 1 mK in 100 days
        lab.outside_value(asset, "temperature_correction", -0.004 * step, 0.001, last - timedelta(400 * step))
    address = f"/quality/drift/{asset.pk}/"
    lab.manager.send(f"{address}limit/?quantity=temperature_correction", {"limit": "0,003005"})
    page = text(lab.auditor.open(address))
    assert f"{last + timedelta(300)}" in page
    fastest = 1e-5 + 0.001 / math.sqrt(2 * 400**2)  # K a day
    assert f"Suggested interval: {math.floor(0.003005 / fastest / 365.25 * 12)} months" in page

    typed = {"kind": "adjustment", "dated": last, "description": "Annealed"}
    lab.technician.send(f"/assets/{asset.pk}/events/new/", typed)
    assert "Suggested interval" not in text(lab.auditor.open(address))


def test_a_sensor_that_reads_lower_each_year_needs_a_higher_curve(lab):
    for year, factor in ((2024, 1.0), (2025, 0.99), (2026, 0.98)):
        typed = {"work_date": f"{year}-03-10"}
        for row, ratio in enumerate(paper.RATIO["02"]):
            typed |= quantity(f"references-{row}-ratio", 1e3 * ratio * factor, 0.07)
        sensor = lab.issue(lab.calibration(typed), reason="It drifts.").run.item
    (lineage,) = lineages(sensor)
    middle = list(outlooks(lineage, {}))[2]
    # From the paper's own points: by how much λ differs for a ratio that is 1 % higher.
    ratio, k = paper.RATIO["02"], [track.marks[-1].value.value for track in lineage.tracks]
    assert middle.trend.rate.value == approx(0.01 * ratio[2] * (k[3] - k[1]) / (ratio[3] - ratio[1]), rel=0.1)
    page = text(lab.auditor.open(f"/quality/drift/{sensor.pk}/"))
    assert all(words in page for words in ("ξ-curve", "2024-03-10 to 2025-03-10", "Suggested interval"))
