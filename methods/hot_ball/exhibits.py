"""The tables, plots and notes of a hot-ball evaluation."""

from typing import Any

import numpy as np

from methods.case import Case
from methods.hot_ball import ideal
from methods.hot_ball.ratio import Observation
from methods.hot_ball.sensor import Sensor
from methods.outcome import Findings, Plot, Results, Series, Table
from methods.uncertainty.covariance import standard_uncertainty

_RATIO = "Q/ΔT (mW/K)"
PLOTTED_READINGS, PLOTTED_LIQUIDS = 300, 8


def summary(sensor: Sensor) -> dict[str, Any]:
    xi = sensor.xi
    equation = f"R = {xi.curve.basis.text('ξ')}" if xi.published else f"ξ = {xi.curve.basis.text('R')}"
    description = {
        "equation": f"{equation}; k = ξ·R, with R = Q/ΔT in W/K and ξ in 1/m",
        "range": [xi.low, xi.high],
        "range_unit": "W/K",
    }
    found: dict[str, Any] = {"curve": xi.curve.summary() | description}
    if sensor.water:
        found["water_curve"] = sensor.water.summary() | {
            "equation": f"w = {sensor.water.basis.text('k')}; the water content w in %, k in W/(m K)",
            "range_unit": "W/(m K)",
        }
    found["references"] = [
        {
            "name": r.name,
            "conductivity": r.conductivity.value,
            "ratio": r.ratio.value,
            "xi": r.xi,
            "effective_radius": ideal.effective_radius(r.ratio.value, r.conductivity.value),
        }
        for r in sensor.references
    ]
    return found


def show(
    case: Case,
    sensor: Sensor,
    references: list[Observation],
    samples: list[Observation],
    results: Results,
    findings: Findings,
) -> None:
    findings.notes += _notes(case, sensor, results)
    findings.tables.append(_references(sensor))
    measured = [(o.name, o.ratio.value, results[o.name]["conductivity"].quantity.value) for o in samples]
    known = [(r.name, r.ratio.value, r.conductivity.value) for r in sensor.references] if references else []
    findings.tables.append(_ideal_model(known + measured, case.inputs.quantity("diameter")))
    findings.plots += _curve(sensor, measured)
    if with_cycles := [o for o in references + samples if o.cycles]:
        findings.tables.append(_cycle_table(with_cycles))
        for first in range(0, len(with_cycles), PLOTTED_LIQUIDS):
            findings.plots.append(_cycle_plot(with_cycles[first : first + PLOTTED_LIQUIDS]))


def _notes(case: Case, sensor: Sensor, results: Results) -> list[str]:
    curve = "R is fitted in ξ, as published" if sensor.xi.published else "ξ is fitted in R, unlike the paper"
    if case.options["budget"] == "published":
        budget = "The budget is the paper's (eq 22 to 25)."
    else:
        budget = "The budget takes each reference's conductivity and readings as inputs, unlike the paper."
    notes = [f"{curve}. {budget}"]
    for role, correction in vars(sensor.meters).items():
        notes.append(
            f"The {role} readings are corrected by {correction.name}."
            if correction
            else f"No {role} correction is applied: the ξ-curve absorbs the sensor's steady error."
        )
    if any("water_content" in one for one in results.values()):
        notes.append("Water content is in % by mass, and holds for mixtures of ethanol and water only.")
    return notes


def _references(sensor: Sensor) -> Table:
    columns = [("Reference", ""), ("Water (%)", ".3f"), ("k (W/(m K))", ".4f"), ("u(k)", ".4f")]
    columns += [(_RATIO, ".4f"), ("u(Q/ΔT)", ".4f"), ("ξ (1/m)", ".2f")]
    rows = [
        [
            r.name,
            r.water_content.value if r.water_content else None,
            r.conductivity.value,
            standard_uncertainty(r.conductivity),
            1e3 * r.ratio.value,
            1e3 * standard_uncertainty(r.ratio),
            r.xi,
        ]
        for r in sensor.references
    ]
    return Table("Reference liquids of the calibration", columns, rows)


def _ideal_model(liquids: list[tuple[str, float, float]], diameter: Any) -> Table:
    columns = [("Liquid", ""), (_RATIO, ".4f"), ("Effective radius (mm)", ".3f")]
    rows = [[name, 1e3 * ratio, 1e3 * ideal.effective_radius(ratio, k)] for name, ratio, k in liquids]
    if diameter:
        columns += [("Ideal k (W/(m K))", ".4f"), ("Off by", "+.0%")]
        for row, (_, ratio, k) in zip(rows, liquids, strict=True):
            as_ideal = ideal.conductivity(ratio, diameter.value / 2)
            row += [as_ideal, as_ideal / k - 1]
    note = "A diagnostic (eq 2). No single radius fits all liquids, which is why a ball needs its ξ-curve."
    return Table("Ideal model", columns, rows, note, on_certificate=False)


def _curve(sensor: Sensor, measured: list[tuple[str, float, float]]) -> list[Plot]:
    curve, references = sensor.xi.curve, sensor.references
    ratios, xi = np.array([r.ratio.value for r in references]), np.array([r.xi for r in references])
    grid = np.linspace(curve.low, curve.high, 80)
    line = (curve.values(grid), grid) if sensor.xi.published else (grid, curve.values(grid))
    bars = [2 * standard_uncertainty(r.conductivity / r.ratio) for r in references]
    series = [
        Series("Curve", (1e3 * line[0]).tolist(), line[1].tolist()),
        Series("References ± 2u", (1e3 * ratios).tolist(), xi.tolist(), "points", bars),
    ]
    if measured:
        x, y = [1e3 * ratio for _, ratio, _ in measured], [k / ratio for _, ratio, k in measured]
        series.append(Series("Samples", x, y, "marks"))

    misses = []
    for r in references:
        own_xi = r.conductivity / r.ratio
        misses.append(
            1e3 * (r.ratio - curve.exact()(own_xi))
            if sensor.xi.published
            else own_xi - curve.exact()(r.ratio)
        )
    bars = [2 * standard_uncertainty(miss) for miss in misses]
    residuals = [
        Series("", [1e3 * sensor.xi.low, 1e3 * sensor.xi.high], [0, 0]),
        Series("References ± 2u", (1e3 * ratios).tolist(), [miss.value for miss in misses], "points", bars),
    ]
    label = "Residual in Q/ΔT (mW/K)" if sensor.xi.published else "Residual in ξ (1/m)"
    return [Plot("ξ-curve", _RATIO, "ξ (1/m)", series), Plot("Residuals", _RATIO, label, residuals)]


def _cycle_table(observations: list[Observation]) -> Table:
    columns = [("Liquid", ""), ("Cycle", ""), ("Start (°C)", ".3f"), ("ΔT (K)", ".4f"), ("Q set (mW)", ".3f")]
    columns += [("Heated (s)", ".0f"), ("Steady from (s)", ".0f")]
    rows = [
        [o.name, c.name, c.start_temperature, c.step, 1e3 * c.heating_power, c.heating_time, c.steady_from]
        for o in observations
        for c in o.cycles
    ]
    return Table("Cycles", columns, rows, on_certificate=False)


def _cycle_plot(observations: list[Observation]) -> Plot:
    series = []
    for observation in observations:
        for cycle in observation.cycles[:5]:
            shown = cycle.time <= 2 * cycle.heating_time
            every = 1 + np.count_nonzero(shown) // PLOTTED_READINGS
            rise = (cycle.temperature - cycle.start_temperature).round(5)
            series.append(
                Series(observation.name, cycle.time[shown][::every].tolist(), rise[shown][::every].tolist())
            )
    return Plot("Cycles", "Time from the start of heating (s)", "Rise (K)", series, on_certificate=False)
