"""The onset of convection after Schmidt and Milverton: where ΔT against power leaves its straight line."""

import math
from dataclasses import dataclass

import numpy as np

from methods.case import Case, Sample
from methods.hot_ball.cycles import Array
from methods.outcome import Findings, Measurand, Outcome, Plot, Series
from methods.refusal import Refusal, at
from methods.uncertainty.quantity import Quantity

LEAST_POWERS, MAX_POINTS = 8, 5000
SIGNIFICANCE = 25.0  # the F ratio of a bend; noise alone passes it less than once in 1000 sweeps of 30
LEAST_BEND = 0.005  # of the slope


@dataclass(frozen=True)
class Bend:
    power: float
    u: float
    slope_change: float


def find_bend(power: Array, step: Array) -> Bend | None:
    """The best fit of two joined straight lines, if it is clearly better than one."""
    distinct = np.unique(power)
    knots = np.linspace(distinct[2], distinct[-2], 400)
    fits = [_least_squares(step, power, np.maximum(power - knot, 0)) for knot in knots]
    squares = np.array([square for square, _ in fits])
    best = int(squares.argmin())
    _, slope, change = fits[best][1]
    variance = max(squares[best] / (len(power) - 4), (1e-9 * step.max()) ** 2)
    gain = _least_squares(step, power)[0] - squares[best]
    if gain / variance < SIGNIFICANCE or abs(change) < LEAST_BEND * abs(slope):
        return None
    plausible = knots[squares <= squares[best] + 4 * variance]  # two standard deviations of the profile
    u = max(np.ptp(plausible) / 4, (knots[1] - knots[0]) / math.sqrt(12))
    return Bend(float(knots[best]), float(u), float(change / slope))


def _least_squares(y: Array, *columns: Array) -> tuple[float, Array]:
    design = np.column_stack([np.ones_like(y), *columns])
    coefficients = np.linalg.lstsq(design, y)[0]
    return float(np.sum((y - design @ coefficients) ** 2)), coefficients


def evaluate(case: Case, findings: Findings) -> Outcome:
    if not case.samples:
        raise Refusal("a power sweep needs at least one sample.")
    samples = {}
    for sample in case.samples:
        with at(f"sample {sample.name!r}"):
            limit = case.terms.apply("linear_up_to", _linear_up_to(case, sample, findings))
        samples[sample.name] = {"linear_up_to": Measurand("Linear up to", "W", limit)}
    state = {"power_limit": min(results["linear_up_to"].quantity.value for results in samples.values())}
    findings.notes.append(
        f"The sensor's power limit is the lowest of these, {1e3 * state['power_limit']:.3g} mW."
    )
    return Outcome(samples, state, state)


def _linear_up_to(case: Case, sample: Sample, findings: Findings) -> Quantity:
    power, step = (
        np.concatenate([file.columns[key] for file in sample.files()]) for key in ("power", "step")
    )
    names, distinct = ", ".join(file.name for file in sample.files()), np.unique(power)
    if len(distinct) < LEAST_POWERS or len(power) > MAX_POINTS:
        raise Refusal(
            f"{names}: a sweep needs {LEAST_POWERS} different powers, and at most {MAX_POINTS} points."
        )
    if distinct[0] < 0 or np.ptp(step) == 0 or np.corrcoef(power, step)[0, 1] < 0.9:
        raise Refusal(f"{names}: the temperature step does not rise with the power. Check the columns.")

    bend = find_bend(power, step)
    path, label = f"samples/{sample.name}/onset", f"{sample.name}: place of the bend"
    if bend:
        limit = bend.power + Quantity.of(case.error(path, label, "W", bend.u, dof=len(power) - 4))
        cause = "Convection sets in" if bend.slope_change < 0 else "The line bends upward, unlike convection,"
        message = (
            f"{sample.name}: {cause} at {1e3 * bend.power:.2g} mW; "
            f"the slope changes by {bend.slope_change:+.0%}."
        )
        findings.warn("convection" if bend.slope_change < 0 else "not-linear", message, sample.name)
    else:
        # A bend within the last step of the sweep would not show.
        u, label = (
            float(distinct[-1] - distinct[-2]) / math.sqrt(12),
            f"{sample.name}: last step of the sweep",
        )
        limit = float(distinct[-1]) + Quantity.of(case.error(path, label, "W", u, distribution="rectangular"))
        findings.notes.append(f"{sample.name}: linear over the whole sweep; the result is its highest power.")

    linear, ends = power <= limit.value, distinct[[0, -1]]
    offset, slope = _least_squares(step[linear], power[linear])[1]
    series = [
        Series("Conduction alone", (1e3 * ends).tolist(), (offset + slope * ends).tolist()),
        Series("Readings", (1e3 * power).tolist(), step.tolist(), "points"),
        *([Series("Onset", [1e3 * bend.power], [], "rules")] if bend else []),
    ]
    findings.plots.append(Plot(f"Power sweep in {sample.name}", "Power (mW)", "ΔT (K)", series))
    return limit
