"""The hot ball, and its reference liquids."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from certificates.validation import brionizio_tables as paper
from certificates.validation.example import Example, Figure, contributions, formula
from methods.liquids import correlations, survey
from metrology.cases.in_memory import evaluate_stated

SOURCE = "Brionizio et al. 2017"
_RESOLUTIONS = {"conductivity_resolution": 0.001, "water_content_resolution": 0.1}


def _published(sensor: str, *samples: Any) -> dict[str, Any]:
    stated = paper.case(sensor, samples, curve="published", budget="published")
    return evaluate_stated(stated | {"inputs": _RESOLUTIONS})


def _liquids() -> Iterator[Figure]:
    for water, printed in zip(paper.WATER, paper.CONDUCTIVITY, strict=True):
        values = [source.function(20.0) for source in correlations.sources(water)]
        yield Figure(
            f"Mean of the sources at {water} % water (W/(m K))", printed, float(np.mean(values)), 0.00015
        )
    yield Figure(
        "The library's water (W/(m K))",
        0.598,
        float(survey.taken("water", 20.0, None, 0.005)[0].value),
        0.0005,
    )


def _curves() -> Iterator[Figure]:
    for sensor, printed in paper.XI.items():
        found = _published(sensor)["calibration"]
        for water, xi, row in zip(paper.WATER, printed, found["references"], strict=True):
            yield Figure(f"Sensor {sensor}: ξ at {water} % water (1/m)", xi, row["xi"], 0.06)
        for power, pair in enumerate(zip(paper.CURVE[sensor], found["curve"]["coefficients"], strict=True)):
            yield Figure(f"Sensor {sensor}: coefficient {power} of the curve", *pair, abs(0.005 * pair[0]))
    for power, pair in enumerate(zip(paper.WATER_CURVE, found["water_curve"]["coefficients"], strict=True)):
        yield Figure(f"Coefficient {power} of the water content", *pair, abs(0.001 * pair[0]))
    yield Figure("Scatter about it (%)", 0.390, found["water_curve"]["residual_sd"], 0.005)


def _budgets() -> Iterator[Figure]:
    def evaluated(sensor: str, row: int, u: float) -> Any:
        sample = {
            "name": "A",
            "ratio": {"value": paper.RATIO[sensor][row], "u": u},
            "same_as": f"{paper.WATER[row]} %",
        }
        return _published(sensor, sample)["samples"]["A"]["conductivity"]

    for sensor, rows in paper.TABLE_7.items():
        for row, (*_, of_ratio, u, expanded) in enumerate(rows):
            sensitivity = contributions(evaluated(sensor, row, 1e-5))["A: Q/ΔT"] / 1e-5
            found = evaluated(sensor, row, of_ratio / sensitivity)
            where = f"Sensor {sensor}, {paper.WATER[row]} % water"
            yield Figure(f"{where}: u (W/(m K))", u, found["u"], 0.00015)
            yield Figure(f"{where}: U (W/(m K))", expanded, found["U"], 0.0006)


def _en() -> Iterator[Figure]:
    for sensor, cycles in paper.TABLE_6.items():
        for row, (_, water) in enumerate(cycles):
            known, known_U = paper.KARL_FISCHER[row // 3]
            expanded, *printed = paper.TABLE_9[sensor][row // 3]
            sample = {"reference": {"y": {"value": known, "U": known_U, "k": 2}}}
            found = formula("w", {"w": {"value": water, "U": expanded, "k": 2}}, sample)
            yield Figure(
                f"Sensor {sensor}, {known:.1f} % water, cycle {row % 3 + 1}: |En|",
                printed[row % 3],
                abs(found["en"]),
                0.06,
            )


EXAMPLES = (
    Example(
        SOURCE,
        "Table 3, ethanol in water at 20 °C",
        _liquids,
        "The paper averages values that it has rounded.",
    ),
    Example(
        SOURCE,
        "Table 4 and equations 19 to 21, the curves",
        _curves,
        "The four digits of Table 4 move the coefficients by up to 0.5 %.",
    ),
    Example(
        SOURCE,
        "Table 7, the budgets",
        _budgets,
        "The paper prints only the contribution of Q/ΔT, so its u is worked back from that. Table 8 is "
        "left out: its last row for sensor 02 disagrees with the paper's own equation 21.",
    ),
    Example(
        SOURCE, "Table 9, En against Karl Fischer", _en, "From the water contents and U as they are printed."
    ),
)
