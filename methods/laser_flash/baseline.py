"""What the readings before the pulse say of the baseline and the noise."""

import math
from dataclasses import dataclass, replace

import numpy as np

from methods.arrays import Array
from methods.case import Case
from methods.laser_flash.trace import Trace
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.regression import correlation_length

LEAST_FOR_DRIFT, SIGNIFICANT = 10, 4.0  # readings, and standard uncertainties


@dataclass(frozen=True)
class Baseline:
    level: Quantity
    drift: Quantity
    """Per second. Zero unless the readings clearly show one: a short stretch bounds it too loosely."""
    centre: float
    """The time at which it has its level."""
    noise: float

    @classmethod
    def of(cls, case: Case, trace: Trace, count: int) -> "Baseline":
        """From the first `count` readings."""
        time, signal, file = trace.time[:count], trace.signal[:count], trace.file

        def stated(key: str, value: float, u: float, unit: str, dof: int) -> Quantity:
            named = Input(f"{file.identity}/{key}/{count}", value, u, dof, label=f"{file.name}: {key}")
            return Quantity.of(replace(named, unit=unit, link=case.link))

        since, left, dof = time - time.mean(), signal - signal.mean(), count - 1
        drift = Quantity.exact(0)
        if count >= LEAST_FOR_DRIFT:
            slope = float(since @ left / (since @ since))
            u = _effective_sd(left - slope * since, count - 2, trace) / math.sqrt(since @ since)
            if abs(slope) > SIGNIFICANT * u:
                left, dof = left - slope * since, count - 2
                drift = stated("drift of the baseline", slope, u, f"{trace.unit}/s", dof)
        u = _effective_sd(left, dof, trace) / math.sqrt(count)
        level = stated("baseline", float(signal.mean()), u, trace.unit, dof)
        noise = math.sqrt(left @ left / dof) if count >= LEAST_FOR_DRIFT else 0.0
        return cls(level, drift, float(time.mean()), max(noise, trace.rounding))


def _effective_sd(residuals: Array, dof: int, trace: Trace) -> float:
    """Steady readings of a coarse digitiser agree, but their rounding does not average away."""
    variance = float(residuals @ residuals) / dof
    hidden = max(trace.rounding**2 - variance, 0) * len(residuals)
    return float(np.sqrt(variance * correlation_length(residuals) + hidden))
