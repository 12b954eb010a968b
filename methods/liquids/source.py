from collections.abc import Callable
from dataclasses import dataclass

from methods.uncertainty.quantity import Quantity, linearised

# A value that is printed for one temperature is taken to hold this far from it, in kelvin.
TABLE_REACH = 0.5
UNITS = {"conductivity": "W/(m K)", "density": "kg/m³", "specific_heat": "J/(kg K)"}


@dataclass(frozen=True)
class Source:
    """One publication's value of one property, as a function of the temperature in °C."""

    citation: str
    function: Callable[[float], float]
    low: float
    high: float
    relative_u: float | None = None
    """The standard uncertainty that the source itself states."""
    repeats: str = ""
    """Why this source adds nothing to the others, if so."""

    def covers(self, celsius: float) -> bool:
        return self.low <= celsius <= self.high

    def at(self, temperature: Quantity) -> Quantity:
        t, step = temperature.value, 0.005
        below, above = max(t - step, min(t, self.low)), min(t + step, max(t, self.high))
        slope = (self.function(above) - self.function(below)) / (above - below)
        of = "the reference liquids' dependence on temperature" if temperature.inputs else ""
        return linearised(self.function(t), [(temperature, slope)], of)


def tabulated(citation: str, value: float, celsius: float, slope: float = 0.0) -> Source:
    return Source(
        citation, lambda t: value + slope * (t - celsius), celsius - TABLE_REACH, celsius + TABLE_REACH
    )
