"""A resistive heater on a current source."""

import math

from instruments.drivers.roles import Source
from instruments.procedures.settings import number, points
from instruments.procedures.work import Work
from methods.declaration import Field
from methods.units import MILLIWATT

MOST_WATTS, HEADROOM = 0.1, 1.2
RESISTANCE = {"heater_resistance": "heater's resistance"}
"""It sets the current, and a voltage limit somewhat above what that needs."""
FOUR_WIRES = Field("four_wires", "The source senses its voltage by four wires", "flag", default=False)


def power(key: str, label: str, default: float) -> Field:
    return number(key, label, "W", default, 1e-4, MOST_WATTS, form_unit=MILLIWATT)


def powers(least: int, default: int) -> tuple[Field, ...]:
    return power("first", "Lowest power", 2e-3), power("last", "Highest power", 14e-3), points(least, default)


class Heater:
    def __init__(self, work: Work, most_watts: float) -> None:
        self.source, self.ohms = work.instrument("source", Source), work["heater_resistance"]
        amperes = math.sqrt(most_watts / self.ohms)
        self.source.prepare_current(amperes, HEADROOM * amperes * self.ohms, work["four_wires"])
        self.is_on = False

    def on(self, watts: float) -> None:
        self.source.on(math.sqrt(watts / self.ohms))
        self.is_on = True

    def off(self) -> None:
        self.source.off()
        self.is_on = False

    def watts(self) -> float:
        return math.prod(self.source.output()) if self.is_on else 0.0
