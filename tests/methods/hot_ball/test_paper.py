"""The figures that Brionizio et al. 2017 print, beyond those that `metrology validate` checks."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval
from pytest import approx

from certificates.validation import brionizio_tables as paper
from certificates.validation.example import contributions, formula
from methods.refusal import Refusal
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes

both_sensors = pytest.mark.parametrize("sensor", ["01", "02"])


def published(sensor, samples=()):
    stated = paper.case(sensor, samples, curve="published", budget="published")
    return evaluate_stated(
        stated | {"inputs": {"conductivity_resolution": 0.001, "water_content_resolution": 0.1}}
    )


def own_liquid(sensor, row, u_ratio):
    ratio = {"value": paper.RATIO[sensor][row], "u": u_ratio}
    return published(sensor, [{"name": "A", "ratio": ratio, "same_as": f"{paper.WATER[row]} %"}])


@pytest.mark.parametrize(("sensor", "ethanol", "water"), [("01", 2.67, 1.28), ("02", 2.73, 1.34)])
def test_effective_radii_of_section_5(sensor, ethanol, water):
    first, *_, last = (
        1e3 * row["effective_radius"] for row in published(sensor)["calibration"]["references"]
    )
    assert (first, last) == approx((ethanol, water), abs=0.005)


@pytest.mark.parametrize(
    ("sensor", "diameter", "ethanol", "water"), [("01", 2.32, 1.3, 0.1), ("02", 2.08, 1.6, 0.3)]
)
def test_the_ideal_model_misses_as_section_5_says(sensor, diameter, ethanol, water):
    result = evaluate_stated(paper.case(sensor) | {"inputs": {"diameter": diameter / 1e3}})
    (table,) = (table for table in result["tables"] if table["title"] == "Ideal model")
    assert (table["rows"][0][-1], table["rows"][-1][-1]) == approx((ethanol, water), abs=0.03)


@both_sensors
def test_table_6_water_contents_from_conductivities(sensor):
    """k is printed to 0.001, and half of that moves the water content by up to 0.21 %."""
    coefficients = published(sensor)["calibration"]["curve"]["coefficients"]
    grid = np.linspace(28, 55, 5001)
    ratios = polyval(grid, coefficients)
    samples = [
        {"name": str(row), "ratio": float(np.interp(k, grid * ratios, ratios))}
        for row, (k, _) in enumerate(paper.TABLE_6[sensor])
    ]
    found = published(sensor, samples)["samples"].values()
    for results, (k, water) in zip(found, paper.TABLE_6[sensor], strict=True):
        assert results["conductivity"]["value"] == approx(k, abs=1e-6)
        assert results["water_content"]["value"] == approx(water, abs=0.26)


@pytest.mark.parametrize("row", range(5))
def test_the_rows_of_table_7(row):
    found = own_liquid("02", row, 1e-4)["samples"]["A"]["conductivity"]
    assert contributions(found)["Resolution of the conductivity"] == approx(0.000289, abs=5e-7)
    assert contributions(found)[f"{paper.WATER[row]} %: Conductivity"] == approx(paper.TABLE_7["02"][row][0])
    assert found["coverage_factor"] == 2


@both_sensors
@pytest.mark.parametrize("row", [1, 2, 3])
def test_table_8_sums_follow_from_table_7(sensor, row):
    per_unit = contributions(own_liquid(sensor, row, 1e-5)["samples"]["A"]["conductivity"])["A: Q/ΔT"] / 1e-5
    found = own_liquid(sensor, row, paper.TABLE_7[sensor][row][2] / per_unit)["samples"]["A"]["water_content"]
    rows, (_, u, _) = contributions(found), paper.TABLE_8[sensor][row]
    assert rows["Resolution of the water content"] == approx(0.029, abs=0.0005)
    assert rows["Fit of the water-content curve, u(f)"] == approx(0.390, abs=0.005)
    if (sensor, row) == ("02", 3):
        # The paper prints c·u(k) = 2.493 here, but its own eq 21 and Table 7 give 168.1 × 0.0140.
        u = np.linalg.norm([0.029, 0.390, 168.1 * 0.0140])
    assert found["u"] == approx(u, rel=0.025)


@both_sensors
def test_tables_7_and_8_from_their_printed_rows(sensor):
    def summed(*parts):
        inputs = {f"x{number}": {"value": 0.0, "u": u} for number, u in enumerate(parts)}
        return formula(" + ".join(inputs), inputs)

    for *parts, u, expanded in paper.TABLE_7[sensor]:
        found = summed(0.000289, *parts)
        assert (found["u"], found["U"]) == (approx(u, abs=0.00011), approx(expanded, abs=0.0005))
    for of_k, u, expanded in paper.TABLE_8[sensor]:
        found = summed(0.029, 0.390, of_k)
        assert found["u"] == approx(u, abs=0.005)
        assert expanded - 0.1 < found["U"] <= expanded  # the paper rounds U upward here


def test_sensor_01s_published_curve_turns_over_and_no_root_is_chosen_silently():
    assert "ξ = 59.7" in published("01")["warnings"][0]["message"]
    assert codes(published("02")) == set()
    with pytest.raises(Refusal, match=r"gives 0\.555\d and 0\.600\d W/\(m K\) alike"):
        published("01", [{"name": "water", "ratio": 9.680e-3}])
    with pytest.raises(Refusal, match="never reaches"):
        published("01", [{"name": "water", "ratio": 9.8e-3}])
    told = own_liquid("01", 4, 1e-4)
    assert told["samples"]["A"]["conductivity"]["value"] == approx(0.6006, abs=0.0005)
    assert codes(told) == {"curve-not-monotonic", "comparison-not-independent"}
