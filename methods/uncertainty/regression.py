"""Non-linear least squares through which the sensitivities pass: a wrong given moves what is fitted."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from methods.arrays import Array
from methods.refusal import Refusal
from methods.uncertainty.covariance import standard_uncertainty
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity, linearised

Model = Callable[[Mapping[str, float]], Array]
"""From the unknowns and the givens, by name, to the readings that they predict."""
POOR_RATIO = 3.0  # of the residuals over the noise
NEGLIGIBLE = 2e-4  # of the readings' span: a misfit that only noiseless readings could show


@dataclass(frozen=True)
class Unknown:
    """Fitted in its logarithm, or else in units of `scale`. Unscaled, the solver would stop early."""

    start: float
    low: float = 0.0
    high: float = math.inf
    scale: float | None = None

    def inward(self, value: float) -> float:
        if self.scale:
            return value / self.scale
        return math.log(value) if value else -math.inf

    def outward(self, x: float) -> float:
        return x * self.scale if self.scale else math.exp(min(x, 700))


def signed(start: float, scale: float) -> Unknown:
    return Unknown(start, -math.inf, math.inf, scale)


@dataclass(frozen=True)
class Regression:
    fitted: dict[str, Quantity]
    residuals: Array
    sd: float
    noise: float
    """From neighbouring residuals, which a smooth misfit does not enter."""
    is_poor: bool
    has_settled: bool
    at_bound: list[str]

    def __getitem__(self, name: str) -> Quantity:
        return self.fitted[name]

    def relative_u(self, name: str) -> float:
        """From the scatter of the readings alone."""
        x = self.fitted[name]
        own = next(reversed(x.inputs.values())).ensemble
        parts = (
            x.sensitivities[key] * stated.u for key, stated in x.inputs.items() if stated.ensemble == own
        )
        return math.hypot(*parts) / abs(x.value)


def regress(
    model: Model,
    readings: Array,
    unknowns: Mapping[str, Unknown],
    givens: Mapping[str, Quantity],
    scatter: Input,
    span: float = 0.0,
    least_noise: float = 0.0,
) -> Regression:
    """`scatter` names the residuals' budget row. `span` is the signal's size, by default the readings'.

    `least_noise` is what is known of the noise otherwise. Filtered or rounded readings hide theirs.
    """
    from scipy.optimize import least_squares  # late, as it takes longer than most evaluations

    known, span = {name: given.value for name, given in givens.items()}, span or float(np.ptp(readings))

    def named(x: Array) -> dict[str, float]:
        return known | {name: one.outward(at) for (name, one), at in zip(unknowns.items(), x, strict=True)}

    def misfit(x: Array) -> Array:
        return (model(named(x)) - readings) / span

    low, start, high = np.array(
        [[*map(one.inward, (one.low, one.start, one.high))] for one in unknowns.values()]
    ).T
    with np.errstate(all="ignore"):
        try:
            found = least_squares(
                misfit,
                start.clip(low, high),
                bounds=(low, high),
                ftol=1e-10,
                xtol=1e-10,
                gtol=1e-14,
                max_nfev=200,
            )
        except ValueError:
            raise Refusal("the model has no finite value for these inputs. Check their units.") from None
    values, residuals = named(found.x), -span * found.fun
    solver, spread = _inverse(span * np.asarray(found.jac))

    dof = len(readings) - len(unknowns)
    sd = math.sqrt(residuals @ residuals / dof)
    u = sd * math.sqrt(correlation_length(residuals))
    identity = f"{scatter.id}/{u:.9g}"  # another model leaves the same readings other residuals
    errors = [
        Quantity.of(replace(scatter, id=f"{identity}/{index}", u=u, dof=dof, ensemble=identity))
        for index in range(len(unknowns))
    ]
    moved = {
        name: -solver @ _slope(model, values, name, given) for name, given in givens.items() if given.inputs
    }
    fitted = {}
    for row, (name, one) in enumerate(unknowns.items()):
        per_step = one.scale or values[name]
        slopes = [(givens[key], per_step * by[row]) for key, by in moved.items()]
        slopes += zip(errors, per_step * spread[row], strict=True)
        fitted[name] = linearised(values[name], slopes, "the fits to the readings")

    noise = max(noise_of(residuals), least_noise)
    is_poor = sd > max(POOR_RATIO * noise, NEGLIGIBLE * span)
    on_edge = np.minimum(found.x - low, high - found.x) < 1e-3
    at_bound = [name for name, on in zip(unknowns, on_edge, strict=True) if on]
    return Regression(fitted, residuals, sd, noise, is_poor, found.status != 0, at_bound)


def noise_of(series: Array) -> float:
    """The size of white noise on a smooth curve, from the smaller 95 % of its second differences."""
    squares = np.sort(np.diff(series, 2) ** 2)
    return math.sqrt(squares[: math.ceil(0.95 * len(squares))].mean() / (6 * 0.759))  # the cut leaves 0.759


def _inverse(jacobian: Array) -> tuple[Array, Array]:
    """The matrix that turns readings into unknowns, and a square root of their unscaled covariance.

    What the readings do not determine gets a huge uncertainty, never a small one.
    """
    left, singular, right = np.linalg.svd(jacobian, full_matrices=False)
    spread = right.T / singular.clip(1e-10 * singular[0])
    return spread @ left.T, spread


def _slope(model: Model, values: dict[str, float], name: str, given: Quantity) -> Array:
    step = 1e-5 * max(abs(given.value), standard_uncertainty(given)) or 1e-12
    try:
        above, below = (model(values | {name: given.value + side * step}) for side in (1, -1))
    except ValueError:
        raise Refusal(
            f"the uncertainty of the {name.replace('_', ' ')} dwarfs its value. Check its unit."
        ) from None
    return (above - below) / (2 * step)


def correlation_length(residuals: Array) -> float:
    """How many neighbouring residuals count as one. Filtered noise and a misfit both make it exceed 1."""
    count = len(residuals)
    if not residuals.any():
        return 1.0
    lags = np.fft.irfft(np.abs(np.fft.rfft(residuals, 2 * count)) ** 2)[1:count] / (residuals @ residuals)
    if lags[0] < 3 / math.sqrt(count):
        return 1.0
    return float(1 + 2 * lags[: np.argmax(lags < 0)].sum())
