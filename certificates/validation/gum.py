"""The worked examples of the GUM, and of its supplement on Monte Carlo."""

import math
from collections.abc import Iterator

from certificates.validation.example import Example, Figure, contributions, data_file, formula
from metrology.cases.in_memory import evaluate_stated

GUM, SUPPLEMENT = "JCGM 100:2008", "JCGM 101:2008"
_SAMPLED = {"coverage": 0.95, "monte_carlo": 1_000_000}


def _end_gauge() -> Iterator[Figure]:
    inputs = {
        "standard": {"value": 50_000_623.0, "U": 75.0, "k": 3, "dof": 18},
        "d1": {"value": 215.0, "u": 5.8, "dof": 24},
        "d2": {"value": 0.0, "u": 3.9, "dof": 5},
        "d3": {"value": 0.0, "u": 6.7, "dof": 8},
        "alpha": {"value": 11.5e-6, "half_width": 2e-6},
        "theta": {"value": -0.1, "u": 0.2},
        "cycle": {"value": 0.0, "half_width": 0.5, "distribution": "arcsine"},
        "d_alpha": {"value": 0.0, "half_width": 1e-6, "dof": 50},
        "d_theta": {"value": 0.0, "half_width": 0.05, "dof": 2},
    }
    model = "standard + d1 + d2 + d3 - standard * (d_alpha * (theta + cycle) + alpha * d_theta)"
    length = formula(model, inputs, options={"coverage": 0.99})
    yield Figure("Length (nm)", 50_000_838, length["value"], 0.5)
    for name, what, printed in (
        ("standard", "the standard", 25),
        ("d_alpha", "δα", 2.9),
        ("d_theta", "δθ", 16.6),
    ):
        yield Figure(f"Contribution of {what} (nm)", printed, contributions(length)[name], 0.05)
    yield Figure("u (nm)", 32, length["u"], 0.5)
    yield Figure("Effective degrees of freedom", 16.7, length["dof"], 0.1)
    yield Figure("U at 99 % (nm)", 93, length["U"], 1.5)


def _impedance() -> Iterator[Figure]:
    formulas = {"R": "V / I * cos(phi)", "X": "V / I * sin(phi)", "Z": "sqrt(R^2 + X^2)"}
    correlations = (("V", "I", -0.36), ("V", "phi", 0.86), ("I", "phi", -0.65))
    stated = {
        "method": "formula",
        "model": {name: {"formula": text} for name, text in formulas.items()},
        "inputs": {
            "V": {"readings": [5.007, 4.994, 5.005, 4.990, 4.999]},
            "I": {"readings": [19.663e-3, 19.639e-3, 19.640e-3, 19.685e-3, 19.678e-3]},
            "phi": {"readings": [1.0456, 1.0438, 1.0468, 1.0428, 1.0433]},
        },
        "correlations": [{"between": [one, other], "r": r} for one, other, r in correlations],
        "samples": [{"name": "A"}],
    }
    found = evaluate_stated(stated)["samples"]["A"]
    for name, value, u in (("R", 127.732, 0.071), ("X", 219.847, 0.295), ("Z", 254.260, 0.236)):
        yield Figure(f"{name} (Ω)", value, found[name]["value"], 0.0005)
        yield Figure(f"u({name}) (Ω)", u, found[name]["u"], 0.0015)
        yield Figure(f"Degrees of freedom of {name}", 4, found[name]["dof"], 0.001)


def _thermometer() -> Iterator[Figure]:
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
    curve = result["calibration"]["curve"]
    yield Figure("Slope of the correction", 0.00218, curve["coefficients"][1] - 1, 5e-6)
    yield Figure("Its u", 0.00067, curve["u"][1], 5e-6)
    yield Figure("Scatter about the line (K)", 0.0035, curve["residual_sd"], 5e-5)
    for name, value, u in (("20", -0.1712, 0.0029), ("30", -0.1494, 0.0041)):
        found = result["samples"][name]["correction"]
        yield Figure(f"Correction at {name} °C (K)", value, found["value"], 5e-5)
        yield Figure("Its u (K)", u, found["u"], 5e-5)
    yield Figure("Degrees of freedom", 9, found["dof"], 0.001)


def _coverage_factors() -> Iterator[Figure]:
    for dof, printed in ((1, 13.97), (2, 4.53), (5, 2.65), (10, 2.28), (50, 2.05)):
        found = formula("x", {"x": {"value": 0.0, "u": 1.0, "dof": dof}})
        yield Figure(f"k at 95.45 %, for ν = {dof}", printed, found["coverage_factor"], 0.005)


def _additive_model() -> Iterator[Figure]:
    for last_u, end, tolerance in ((1, 3.88, 0.015), (10, 17.0, 0.05)):
        widths = {"a": 1, "b": 1, "c": 1, "d": last_u}
        inputs = {name: {"value": 0.0, "half_width": math.sqrt(3) * u} for name, u in widths.items()}
        sampled = formula("a + b + c + d", inputs, options=_SAMPLED)["monte_carlo"]
        for side, sign in (("low", -1), ("high", 1)):
            yield Figure(
                f"u = 1, 1, 1 and {last_u}: {side} end of the 95 % interval",
                sign * end,
                sampled[side],
                tolerance,
            )


def _mass() -> Iterator[Figure]:
    inputs = {
        "m": {"value": 100_000.0, "u": 0.050},
        "dm": {"value": 1.234, "u": 0.020},
        "air": {"value": 1.2, "half_width": 0.1},
        "weight": {"value": 8000.0, "half_width": 1000.0},
        "standard": {"value": 8000.0, "half_width": 50.0},
    }
    found = formula(
        "(m + dm) * (1 + (air - 1.2) * (1 / weight - 1 / standard)) - 100000", inputs, options=_SAMPLED
    )
    yield Figure("Deviation of the mass (mg)", 1.2340, found["value"], 5e-5)
    yield Figure("u to first order (mg)", 0.0539, found["u"], 5e-5)
    yield Figure("u by Monte Carlo (mg)", 0.0754, found["monte_carlo"]["u"], 3e-4)
    yield Figure("Low end of the 95 % interval (mg)", 1.0834, found["monte_carlo"]["low"], 0.002)
    yield Figure("High end (mg)", 1.3825, found["monte_carlo"]["high"], 0.002)


_TRIALS = "The tolerances allow for the scatter of a million trials."
EXAMPLES = (
    Example(
        GUM,
        "H.1, an end gauge",
        _end_gauge,
        "The GUM takes its U from the rounded u, and from 16 degrees of freedom.",
    ),
    Example(GUM, "H.2, correlated readings", _impedance, "The correlations are printed with two digits."),
    Example(GUM, "H.3, the line of a thermometer", _thermometer),
    Example(GUM, "Table G.2, coverage factors", _coverage_factors),
    Example(SUPPLEMENT, "9.2.3 and 9.2.4, sums of rectangular inputs", _additive_model, _TRIALS),
    Example(SUPPLEMENT, "9.3, the calibration of a mass", _mass, _TRIALS),
)
