import math

import GTC
import pytest
from pytest import approx

from certificates.validation.example import contributions, data_file
from methods.refusal import Refusal
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes

HEADER = "Indication (°C),Reference (°C)"
POINTS = [(15.1, 15.002), (20.11, 20.001), (25.13, 25.004), (30.13, 29.998), (35.16, 35.003)]


def compare(header=HEADER, points=POINTS, indication=22.0, **more):
    stated = {
        "method": "comparison",
        "calibration": {"points": ["a"]},
        "samples": [{"name": "A", "indication": indication}],
    }
    return evaluate_stated(stated | more, {"a": data_file(header, points)})


def test_the_references_own_uncertainty_is_common_to_all_points():
    line = GTC.type_a.line_fit(*zip(*POINTS, strict=True))
    reading = GTC.ureal(22.0, 0.003)
    expected = line.intercept + line.slope * reading + GTC.ureal(-0.01, 0.006)
    inputs = {"reference_correction": {"value": -0.01, "U": 0.012, "k": 2}}
    found = compare(indication={"value": 22.0, "u": 0.003}, inputs=inputs)["samples"]["A"]
    for key, oracle in (("corrected", expected), ("correction", expected - reading)):
        assert [found[key][part] for part in ("value", "u", "dof")] == approx([oracle.x, oracle.u, oracle.df])


def test_steinhart_hart_gives_back_its_coefficients():
    a, b, c = 1.129e-3, 2.341e-4, 8.775e-8

    def celsius(ohms):
        return 1 / (a + b * math.log(ohms) + c * math.log(ohms) ** 3) - 273.15

    points = [(kiloohms, celsius(1e3 * kiloohms) + 273.15) for kiloohms in (3, 5, 8, 12, 20, 32)]
    result = compare("Indication (kΩ),Reference (K)", points, 1e4, options={"curve": "steinhart-hart"})
    assert result["calibration"]["curve"]["coefficients"] == approx([a, b, c], rel=1e-7)
    assert list(result["samples"]["A"]) == ["corrected"]
    assert result["samples"]["A"]["corrected"]["value"] == approx(celsius(1e4))


def test_a_heater_against_multimeters():
    points = [(q, math.sqrt(q * 0.099), math.sqrt(q * 9.9)) for q in (2, 5, 8, 11)]
    inputs = {"voltage_gain": {"value": 0.001, "u": 3e-4}, "current_gain": {"value": 0.0, "u": 4e-4}}
    found = compare("Indication (mW),Voltage (V),Current (mA)", points, 0.008, inputs=inputs)["samples"]["A"][
        "corrected"
    ]
    assert (found["value"], found["unit"]) == (approx(0.008 * 0.99 * 1.001), "W")
    assert found["u"] == approx(5e-4 * found["value"], rel=1e-3)


def test_points_with_their_own_uncertainty_are_weighted():
    u = [0.01, 0.02, 0.01, 0.05, 0.01]
    line = GTC.type_a.line_fit_wls(*zip(*POINTS, strict=True), u)
    expected = line.intercept + line.slope * 22
    points = [(*point, 1e3 * own) for point, own in zip(POINTS, u, strict=True)]
    found = compare(f"{HEADER},u(Reference) (mK)", points)["samples"]["A"]["corrected"]
    assert (found["value"], found["u"]) == approx((expected.x, expected.u))
    assert "Reference, a, line 2" in contributions(found)


def test_stating_a_tiny_uncertainty_for_each_point_does_not_shrink_the_curves():
    plain = compare()["calibration"]["curve"]
    weighted = compare(f"{HEADER},u(Reference) (°C)", [(*point, 1e-5) for point in POINTS])["calibration"][
        "curve"
    ]
    assert weighted["u"] == approx(plain["u"])


def test_allowed_extrapolation_and_a_reference_without_uncertainty_are_warned():
    result = compare(indication=36.0, options={"extrapolate": True})
    assert codes(result) == {"extrapolated", "reference-without-uncertainty"}


def test_a_capability_holds_in_kelvin_and_for_both_results():
    found = compare(capability={"corrected": {"U": 0.05, "unit": "K"}})["samples"]["A"]
    assert [entry["reported"]["U"] for entry in found.values()] == ["0.050", "0.050"]
    assert "capability-not-applied" in codes(
        compare(capability={"corrected": {"U": 0.05, "unit": "degrees"}})
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"indication": 36.0}, "sample 'A': 36 °C is outside the range of case, 15.1 to 35.16 °C"),
        ({"options": {"degree": 4}}, "needs at least 6 points"),
        ({"options": {"curve": "steinhart-hart"}}, "needs indications in Ω"),
        ({"inputs": {"voltage_gain": 0.001}}, "would go unused"),
        ({"header": "Indication (°C),Voltage (V)"}, "needs a column Reference"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(Refusal, match=message):
        compare(**change)
