"""A quantity as it is reported: with its expanded uncertainty, never below the capability."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from methods.refusal import Refusal
from methods.uncertainty.covariance import uncertainty_and_dof
from methods.uncertainty.coverage import TWO_SIGMA, coverage_factor
from methods.uncertainty.quantity import Quantity


@dataclass(frozen=True)
class Capability:
    """The least expanded uncertainty that the laboratory may report (its CMC, ILAC P14)."""

    U: float = 0.0
    relative_U: float = 0.0
    unit: str = ""
    """Where stated, it holds only for results in this unit."""

    def holds_for(self, unit: str) -> bool:
        def plain(text: str) -> str:
            return re.sub(r"[\s·*()]", "", text).replace("°C", "K")

        return not self.unit or plain(self.unit) == plain(unit)

    def at(self, value: float) -> float:
        return max(self.U, self.relative_U * abs(value))


@dataclass(frozen=True)
class Estimate:
    quantity: Quantity
    u: float
    dof: float
    k: float
    floor: float = 0.0

    @property
    def value(self) -> float:
        return self.quantity.value

    @property
    def U(self) -> float:
        return self.k * self.u

    @property
    def reported_U(self) -> float:
        """What the certificate, the guard bands and En use. Unrounded."""
        return max(self.U, self.floor)


def estimate(
    quantity: Quantity,
    coverage: float = TWO_SIGMA,
    capabilities: Iterable[Capability] = (),
    normal: bool = False,
) -> Estimate:
    """`normal` takes the degrees of freedom as infinite, as a procedure with a fixed k does."""
    if not math.isfinite(quantity.value):
        raise Refusal("the result is not a finite number. Check the inputs' units and sizes.")
    u, dof = uncertainty_and_dof(quantity)
    dof = math.inf if normal else dof
    floor = max((capability.at(quantity.value) for capability in capabilities), default=0.0)
    return Estimate(quantity, u, dof, coverage_factor(dof, coverage), floor)
