"""One simulated calibration of a hot ball, and one measurement with it, whose truth is known."""

from collections.abc import Callable
from typing import Any

import numpy as np

from instruments.simulators.hot_ball import HEATED, Ball
from methods.liquids.correlations import PUBLISHED, reid
from metrology.cases.in_memory import evaluate_stated
from studies.trial import Trial, beside_truth

Readings = Callable[[str, float], dict[str, Any]]


def typed_ratios(random: np.random.Generator) -> Trial:
    """Each Q/ΔT is known to 1.1 %, as in Brionizio's Table 7."""
    ball = _ball(random)

    def readings(name: str, conductivity: float) -> dict[str, Any]:
        ratio = 1 / float(ball.rise(conductivity, 1.0, np.array(HEATED)))
        return {"ratio": {"value": random.normal(ratio, 0.011 * ratio), "u": 0.011 * ratio}}

    return _calibrate_and_measure(random, readings, {}, {})


def raw_cycles(random: np.random.Generator) -> Trial:
    """Three logged cycles a liquid, corrected by comparisons of the thermometer and the power."""
    ball = _ball(random)
    paths: dict[str, Any] = {}
    for role, points in (("thermometer", ball.thermometer_points), ("power", ball.power_points)):
        stated = {"method": "comparison", "calibration": {"points": ["points"]}}
        paths[role] = evaluate_stated(stated, {"points": points(random)}, role)
    uses = {role: role for role in paths}

    def readings(name: str, conductivity: float) -> dict[str, Any]:
        files = {f"{name}-{number}": ball.cycle(conductivity, random) for number in range(3)}
        paths.update(files)
        return {"files": list(files)}

    return _calibrate_and_measure(random, readings, paths, uses)


def _ball(random: np.random.Generator) -> Ball:
    return Ball(
        radius=random.uniform(0.6e-3, 1.1e-3),
        inner_resistance=random.uniform(30, 80),
        leak=random.uniform(1e-3, 4e-3),
        noise=random.uniform(0.002, 0.008),
        thermometer_offset=random.normal(0, 0.1),
        thermometer_gain=random.normal(1, 0.005),
        power_gain=random.normal(1, 0.01),
    )


def _calibrate_and_measure(
    random: np.random.Generator, readings: Readings, paths: dict[str, Any], uses: dict[str, str]
) -> Trial:
    """The liquids truly follow eq 7. Their stated conductivities miss that by Table 3's uncertainties."""
    references = [
        {
            "name": f"{water} %",
            "water_content": water,
            "conductivity": {"value": random.normal(reid(water, 20.0), u), "u": u},
            **readings(f"{water} %", reid(water, 20.0)),
        }
        for water, (_, u) in PUBLISHED.items()
    ]
    stated = {"method": "hot-ball", "uses": uses, "references": references}
    paths["sensor"] = evaluate_stated(stated, paths, "sensor")

    water = random.uniform(5, 95)
    truth = {"conductivity": reid(water, 20.0), "water_content": water}
    sample = {"name": "sample", **readings("sample", truth["conductivity"])}
    result = evaluate_stated({"method": "hot-ball", "uses": {"sensor": "sensor"}, "samples": [sample]}, paths)
    return beside_truth(result, **truth)
