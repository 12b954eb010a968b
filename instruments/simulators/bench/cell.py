import json
import math
from dataclasses import asdict, dataclass
from typing import Literal

from methods.thermoelectric.circuit import Liquid

Contents = Literal["liquid", "solid", "air", "vacuum"]
FILM_COEFFICIENT = 30.0  # W/(m² K)


@dataclass(frozen=True)
class Cell:
    """What a simulated sensor is in, in SI units: the truth that a measurement should find."""

    contents: Contents = "liquid"
    celsius: float = 20.0
    conductivity: float = 0.3
    diffusivity: float = 1e-7
    depth: float = 2e-3
    """Of the liquid, or the thickness of the solid."""

    @property
    def effusivity(self) -> float | None:
        """Of the liquid on a flash disk, if there is one."""
        return self.conductivity / math.sqrt(self.diffusivity) if self.contents == "liquid" else None

    @property
    def slab_time(self) -> float:
        return self.depth**2 / self.diffusivity

    @property
    def liquid(self) -> Liquid | None:
        """On a module, if there is one."""
        if self.contents != "liquid":
            return None
        return Liquid(self.conductivity, self.diffusivity, FILM_COEFFICIENT, self.depth)

    def command(self) -> str:
        return f"SIM:CELL? {json.dumps(asdict(self))}"
