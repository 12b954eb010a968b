"""A straight line through successive calibrations, and when it leaves a limit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from methods.uncertainty.curve import Basis, Curve
from methods.uncertainty.estimate import Estimate, estimate
from methods.uncertainty.fitting import fit
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity


@dataclass(frozen=True)
class Trend:
    line: Curve
    rate: Estimate
    """Inputs that all the values share cancel in it. Scatter beyond their uncertainties enters it."""

    @property
    def is_significant(self) -> bool:
        return abs(self.rate.value) > self.rate.U

    def time_to(self, limit: float) -> float:
        """Until the value has moved by this much."""
        return limit / abs(self.rate.value) if self.rate.value else math.inf

    def least_time_to(self, limit: float) -> float:
        """The same, at the fastest rate that the expanded uncertainty allows."""
        fastest = abs(self.rate.value) + self.rate.U
        return limit / fastest if fastest else math.inf


def trend(times: Sequence[float], values: Sequence[Quantity]) -> Trend:
    x = [Quantity.exact(time) for time in times]
    scatter = Input("trend:scatter", 0.0, 0.0, label="the trend")
    line = fit(x, values, Basis.polynomial(1, x), scatter, shape_known=True)
    return Trend(line, estimate(line.plain_coefficients()[1]))
