import json
from dataclasses import asdict, dataclass
from typing import Literal

Contents = Literal["liquid", "solid", "air", "vacuum"]


@dataclass(frozen=True)
class Cell:
    """What a simulated sensor is in, in SI units: the truth that a measurement should find."""

    contents: Contents = "liquid"
    celsius: float = 20.0
    conductivity: float = 0.3
    diffusivity: float = 1e-7
    depth: float = 2e-3
    """Of the liquid, or the thickness of the solid."""

    def command(self) -> str:
        return f"SIM:CELL? {json.dumps(asdict(self))}"
