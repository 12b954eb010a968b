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


@dataclass(frozen=True)
class Decision:
    outcome: str
    guard_band: float
    probability: float


def decide(x: Estimate, specification: Specification) -> Decision:
    lower = -math.inf if specification.lower is None else specification.lower
    upper = math.inf if specification.upper is None else specification.upper
    band = x.reported_U if specification.guard_band is None else specification.guard_band
    band = 0.0 if specification.rule == "simple" else band
    # A value on a limit is inside it, whatever binary floats make of the two.
    margin = min(x.value - lower, upper - x.value) + max(8 * math.ulp(x.value), 1e-9 * x.reported_U)

    if margin >= band:
        outcome = "pass"
    elif specification.rule != "four-way" or margin < -band:
        outcome = "fail"
    else:
        outcome = "conditional-pass" if margin >= 0 else "conditional-fail"

    u = x.reported_U / x.k
    if u == 0:
        return Decision(outcome, band, float(margin >= 0))
    below_upper, below_lower = (probability_below((limit - x.value) / u, x.dof) for limit in (upper, lower))
    return Decision(outcome, band, below_upper - below_lower)
