"""From a probe's counts to its temperature. Eq 11 is garbled in print, so this derives it from the bridge."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from methods.case import Case
from methods.units import KELVIN

AT_25 = KELVIN + 25
NOMINAL = 40.0  # °C


@dataclass(frozen=True)
class Bridge:
    counts_at_40: float
    temperature_at_zero: float
    bridge_voltage: float
    bridge_resistance: float
    resistance_at_25: float
    beta: float
    straight: bool
    """The paper takes the straight line through the two stated points."""

    @classmethod
    def of(cls, case: Case) -> "Bridge":
        stated = (case.inputs[field.name].value for field in fields(cls)[:-1])
        return cls(*stated, straight=case.options["calibration"] == "published")  # type: ignore[misc]

    def counts(self, celsius: Any) -> Any:
        if self.straight:
            return (celsius - self.temperature_at_zero) / self._per_count
        return self._gain * (self._divider(celsius) - self._divider(self.temperature_at_zero))

    def temperature(self, counts: Any) -> Any:
        if self.straight:
            return self.temperature_at_zero + counts * self._per_count
        divider = np.clip(self._divider(self.temperature_at_zero) + counts / self._gain, 1e-6, 1 - 1e-6)
        resistance = self.bridge_resistance * (1 / divider - 1)
        return 1 / (1 / AT_25 + np.log(resistance / self.resistance_at_25) / self.beta) - KELVIN

    def power(self, celsius: Any) -> Any:
        divider = self._divider(celsius)
        return self.bridge_voltage**2 * divider * (1 - divider) / self.bridge_resistance

    def _divider(self, celsius: Any) -> Any:
        resistance = self.resistance_at_25 * np.exp(self.beta * (1 / (celsius + KELVIN) - 1 / AT_25))
        return self.bridge_resistance / (self.bridge_resistance + resistance)

    @property
    def _gain(self) -> float:
        return self.counts_at_40 / (self._divider(NOMINAL) - self._divider(self.temperature_at_zero))

    @property
    def _per_count(self) -> float:
        return (NOMINAL - self.temperature_at_zero) / self.counts_at_40
