"""Decision rules (ILAC G8) and the probability of conformity (JCGM 106)."""

import math
from dataclasses import dataclass

from methods.refusal import Refusal
from methods.uncertainty.coverage import probability_below
from methods.uncertainty.estimate import Estimate

RULES = {
    "simple": "Simple acceptance",
    "guarded": "Guarded acceptance",
    "four-way": "Four-way, with guard bands",
}


@dataclass(frozen=True)
class Specification:
    lower: float | None
    upper: float | None
    rule: str = "simple"
    guard_band: float | None = None
    """U, unless stated."""

    def __post_init__(self) -> None:
        if self.lower is None and self.upper is None:
            raise Refusal("a specification needs a lower limit, an upper limit, or both.")
        if self.lower is not None and self.upper is not None and self.lower > self.upper:
            raise Refusal(f"the lower limit, {self.lower:g}, lies above the upper limit, {self.upper:g}.")
        if self.rule == "simple" and self.guard_band:
            raise Refusal("the simple rule has no guard band. Choose another rule, or leave it out.")

    @property
    def limits(self) -> tuple[float, float]:
        return -math.inf if self.lower is None else self.lower, math.inf if self.upper is None else self.upper

    def band(self, U: float) -> float:
        return 0.0 if self.rule == "simple" else U if self.guard_band is None else self.guard_band

    def margin(self, value: float, U: float) -> float:
        """A value on a limit is inside it, whatever binary floats make of the two."""
        lower, upper = self.limits
        return min(value - lower, upper - value) + max(8 * math.ulp(value), 1e-9 * U)

    def outcome(self, value: float, U: float) -> str:
        margin, band = self.margin(value, U), self.band(U)
        if margin >= band:
            return "pass"
        if self.rule != "four-way" or margin < -band:
            return "fail"
        return "conditional-pass" if margin >= 0 else "conditional-fail"


@dataclass(frozen=True)
class Decision:
    outcome: str
    guard_band: float
    probability: float


def decide(x: Estimate, specification: Specification) -> Decision:
    outcome, band = specification.outcome(x.value, x.reported_U), specification.band(x.reported_U)
    u = x.reported_U / x.k
    if u == 0:
        return Decision(outcome, band, float(specification.margin(x.value, 0) >= 0))
    below_lower, below_upper = (
        probability_below((limit - x.value) / u, x.dof) for limit in specification.limits
    )
    return Decision(outcome, band, below_upper - below_lower)
