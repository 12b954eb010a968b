"""En and ζ (ISO 13528), allowing for inputs that the two values share."""

import math
from dataclasses import dataclass

from methods.refusal import Refusal
from methods.uncertainty.covariance import covariance
from methods.uncertainty.estimate import Estimate


@dataclass(frozen=True)
class Agreement:
    en: float
    zeta: float
    correlation: float

    @property
    def satisfactory(self) -> bool:
        return abs(self.en) <= 1 + 1e-12


def agreement(x: Estimate, reference: Estimate, independent: bool = False) -> Agreement:
    shared = 0.0 if independent else covariance(x.quantity, reference.quantity)
    u_x = x.reported_U / x.k
    variance = u_x**2 + reference.u**2 - 2 * shared
    if variance <= 1e-12 * (u_x**2 + reference.u**2):
        raise Refusal(
            "the difference between the result and its reference has no uncertainty, so it has no En. "
            "State their uncertainties, or compare with a value that is not the result's own input."
        )
    # Each k applies to its value's own part alone, so that what is shared cancels even where they differ.
    own, others = max(u_x**2 - shared, 0), max(reference.u**2 - shared, 0)
    expanded = (x.k**2 * own + reference.k**2 * others) * (variance / (own + others))
    difference = x.value - reference.value
    return Agreement(
        en=difference / math.sqrt(expanded),
        zeta=difference / math.sqrt(variance),
        correlation=shared / (x.u * reference.u) if shared else 0.0,
    )
