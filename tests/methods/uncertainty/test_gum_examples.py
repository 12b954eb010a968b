"""The worked examples of JCGM 100:2008, annex H, and of JCGM 101:2008, to their printed digits."""

import math

import pytest
from pytest import approx

from certificates.validation.example import data_file, formula
from metrology import evaluate
from metrology.cases.in_memory import evaluate_stated
from tests.cases import EXAMPLES, codes


def test_h1_end_gauge():
    length = evaluate(EXAMPLES / "formula/end-gauge.toml")["samples"]["gauge"]["length"]
    assert length["value"] == approx(50_000_838, abs=0.5)
    assert length["u"] == approx(32, abs=0.5)
    assert math.floor(length["dof"]) == 16
    assert length["U"] == approx(93, abs=1.5)  # the GUM multiplies the rounded u by t at 16, not 16.7
    contributions = {row["source"]: row["contribution"] for row in length["budget"]}
    printed = {"standard": 25, "d_alpha": 2.9, "d_theta": 16.6, "alpha": 0, "theta": 0}
    assert {name: contributions[name] for name in printed} == approx(printed, abs=0.05)


def test_h3_thermometer():
    readings = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
    corrections = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]
    points = [(t, round(t + b, 3)) for t, b in zip(readings, corrections, strict=True)]
    stated = {
        "method": "comparison",
        "options": {"extrapolate": True},
        "calibration": {"points": ["points"]},
        "samples": [{"name": "20", "indication": 20.0}, {"name": "30", "indication": 30.0}],
    }
    result = evaluate_stated(stated, {"points": data_file("Indication (°C),Reference (°C)", points)})
    curve, at_20, at_30 = (
        result["calibration"]["curve"],
        *(s["correction"] for s in result["samples"].values()),
    )
    assert (curve["coefficients"][1] - 1, curve["u"][1]) == approx((0.00218, 0.00067), abs=5e-6)
    assert curve["residual_sd"] == approx(0.0035, abs=5e-5)
    assert at_20["reported"]["value"] == "-0.1712"
    assert at_20["u"] == approx(0.0029, abs=5e-5)
    assert (at_30["value"], at_30["u"], at_30["dof"]) == approx((-0.1494, 0.0041, 9), abs=5e-5)
    assert codes(result) == {"extrapolated", "reference-without-uncertainty"}


@pytest.mark.parametrize(
    ("last_u", "end", "tolerance", "verdict"), [(1, 3.88, 0.015, None), (10, 17.0, 0.05, "not-valid")]
)
def test_jcgm_101_additive_model_of_rectangular_inputs(last_u, end, tolerance, verdict):
    """9.2.3 and 9.2.4."""
    widths = {"a": 1, "b": 1, "c": 1, "d": last_u}
    inputs = {name: {"value": 0.0, "half_width": math.sqrt(3) * u} for name, u in widths.items()}
    found = formula("a + b + c + d", inputs, options={"coverage": 0.95, "monte_carlo": 1_000_000})
    assert (found["monte_carlo"]["low"], found["monte_carlo"]["high"]) == approx((-end, end), abs=tolerance)
    assert verdict in (None, found["monte_carlo"]["verdict"])


def test_jcgm_101_mass_calibration():
    """9.3 and Table 6: first order misses the buoyancy correction's uncertainty, and Monte Carlo says so."""
    inputs = {
        "m": {"value": 100_000.0, "u": 0.050},
        "dm": {"value": 1.234, "u": 0.020},
        "air": {"value": 1.2, "half_width": 0.1},
        "weight": {"value": 8000.0, "half_width": 1000.0},
        "standard": {"value": 8000.0, "half_width": 50.0},
    }
    model = "(m + dm) * (1 + (air - 1.2) * (1 / weight - 1 / standard)) - 100000"
    found = formula(model, inputs, options={"coverage": 0.95, "monte_carlo": 1_000_000})
    sampled = found["monte_carlo"]
    assert (found["value"], found["u"]) == approx((1.2340, 0.0539), abs=5e-5)
    assert sampled["u"] == approx(0.0754, abs=3e-4)
    assert (sampled["low"], sampled["high"]) == approx((1.0834, 1.3825), abs=0.002)
    assert sampled["verdict"] == "not-valid"
