"""The onset of convection after Schmidt and Milverton: where ΔT against power leaves its straight line."""

import math
from dataclasses import dataclass

import numpy as np

from methods.arrays import Array
from methods.case import Case, Sample
from methods.outcome import Findings, Measurand, Outcome, Plot, Series
from methods.refusal import Refusal, at
from methods.uncertainty.quantity import Quantity

LEAST_POWERS, MAX_POINTS = 8, 5000
SIGNIFICANCE = 25.0  # the F ratio of a bend
OUTLIER = 8.0  # robust standard deviations
LEAST_BEND = 0.005  # of the slope


@dataclass(frozen=True)
class Bend:
    power: float
    u: float
    slope_change: float
    at_start: bool
    """The sweep has no straight part before it."""


def find_bend(power: Array, step: Array) -> Bend | None:
    """The best departure from a straight line, if it is clearly better than none."""
    knots, squares, order = _departures(power, step)
    best = int(squares.argmin())
    _, slope, size = _least_squares(step, power, np.maximum(power - knots[best], 0) ** order)[1]
    change = order * size * (power.max() - knots[best]) ** (order - 1)
    variance = max(squares[best] / (len(power) - 4), (1e-9 * step.max()) ** 2)
    straight = _least_squares(step, power)[0]
    f_ratio = (straight @ straight - squares[best]) / variance
    if f_ratio < SIGNIFICANCE or abs(change) < LEAST_BEND * abs(slope):
        return None
    plausible = knots[squares <= squares[best] + 4 * variance]  # two standard deviations of the profile
    u = max(np.ptp(plausible) / 4, (knots[1] - knots[0]) / math.sqrt(12))
    return Bend(float(knots[best]), float(u), float(change / slope), best == 0)


def _departures(power: Array, step: Array) -> tuple[Array, Array, int]:
    """Each possible onset's sum of squares: for a kink (order 1), or a clearly better gradual bend (2)."""
    distinct = np.unique(power)
    knots = np.linspace(distinct[2], distinct[-2], 400)
    line = np.linalg.qr(np.column_stack([np.ones_like(power), power]))[0]
    left, profiles = step - line @ (line.T @ step), []
    for order in (1, 2):
        beyond = np.maximum(power[:, None] - knots, 0) ** order
        beyond -= line @ (line.T @ beyond)
        profiles.append(
            ((left[:, None] - beyond * (left @ beyond) / (beyond**2).sum(axis=0)) ** 2).sum(axis=0)
        )
    kink, gradual = profiles
    is_gradual = gradual.min() * (1 + 4 / (len(power) - 4)) < kink.min()
    return (knots, gradual, 2) if is_gradual else (knots, kink, 1)


def _outlier(power: Array, step: Array) -> int | None:
    """One wild point would drown a true bend."""

    def residuals(kept: np.ndarray) -> Array:
        knots, squares, order = _departures(power[kept], step[kept])
        beyond = np.maximum(power - knots[squares.argmin()], 0) ** order
        offset, slope, size = _least_squares(step[kept], power[kept], beyond[kept])[1]
        return step - offset - slope * power - size * beyond

    rows = np.arange(len(power))
    worst = int(np.abs(residuals(rows)).argmax())
    left = residuals(rows != worst)
    others = math.sqrt(np.sum(np.delete(left, worst) ** 2) / (len(power) - 5))
    is_wild = abs(left[worst]) > max(OUTLIER * others, LEAST_BEND * step.max())
    return worst if is_wild and len(power) > 10 and power[worst] < power.max() else None


def _least_squares(y: Array, *columns: Array) -> tuple[Array, Array]:
    """The residuals and the coefficients."""
    design = np.column_stack([np.ones_like(y), *columns])
    norms = np.linalg.norm(design, axis=0)
    coefficients = np.linalg.lstsq(design / norms, y)[0] / norms
    return y - design @ coefficients, coefficients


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
    files = sample.distinct_files(findings)
    power, step = (np.concatenate([file.columns[key] for file in files]) for key in ("power", "step"))
    names, distinct = ", ".join(file.name for file in files), np.unique(power)
    if len(distinct) < LEAST_POWERS or len(power) > MAX_POINTS:
        raise Refusal(
            f"{names}: a sweep needs {LEAST_POWERS} different powers, and at most {MAX_POINTS} points."
        )
    if distinct[0] < 0 or not step[power <= distinct[1]].mean() < step[power >= np.median(distinct)].mean():
        raise Refusal(f"{names}: the temperature step does not rise with the power. Check the columns.")

    if (wild := _outlier(power, step)) is not None:
        message = (
            f"{sample.name}: the point at {1e3 * power[wild]:.3g} mW lies far from the others, "
            "and is left out."
        )
        findings.warn("poor-fit", message, sample.name)
        power, step = np.delete(power, wild), np.delete(step, wild)
    bend = find_bend(power, step)
    if bend and bend.at_start:
        raise Refusal(
            f"{names}: the sweep bends from its start, so convection sets in at or below "
            f"{1e3 * bend.power:.2g} mW. Start lower."
        )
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
        u = float(distinct[-1] - distinct[-2]) / math.sqrt(12)
        label = f"{sample.name}: last step of the sweep"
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
