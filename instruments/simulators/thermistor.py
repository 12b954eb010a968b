"""A simulated array. Each bead is one heat capacity behind a resistance, heated by its own bridge."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from instruments.simulators.files import simulated_file
from methods.arrays import Array

PULSES, READINGS, INTERVAL, STEPS = 23, 13, 0.5, 5
SETTLING = (0.5, 0.2)  # K by which the first two pulses start cooler


@dataclass(frozen=True)
class ThermistorArray:
    gain: Array
    shell: Array
    """K/W."""
    reach: Array
    """1/m: the liquid's resistance is this over its conductivity."""
    noise: float = 1.2
    spikes: float = 0.003
    supply: float = 2e-4
    """The relative scatter of the bridges' power from one session to the next."""

    @classmethod
    def unequal(cls, random: np.random.Generator, count: int = 60, **more: float) -> "ThermistorArray":
        size = random.normal(1, 0.025, count)
        reach = 52 * size * random.normal(1, 0.01, count)
        return cls(random.normal(1, 0.012, count), 540 * size, reach, **more)

    @staticmethod
    def counts_per_volt() -> float:
        return 1394.1 / (12 * (_divider(40.0) - _divider(30.5)))

    @staticmethod
    def warmed(bead: Array, bath: Any, resistance: Array, seconds: float, volts: float = 12.0) -> Array:
        share = _divider(bead)
        steady = bath + resistance * volts**2 * share * (1 - share) / 1150
        return steady + (bead - steady) * np.exp(-seconds / 6)

    def resistance(self, conductivity: Any, random: np.random.Generator) -> Array:
        return (self.shell + self.reach / conductivity) * random.normal(1, self.supply)

    def counts(self, bead: Array) -> Array:
        return self.counts_per_volt() * self.gain * 12 * (_divider(bead) - _divider(30.5))

    def session(
        self,
        conductivity: Any,
        random: np.random.Generator,
        bath: float = 40.0,
        bubbles: tuple[int, ...] = (),
        shorted: tuple[int, ...] = (),
    ) -> bytes:
        """`conductivity` is one number, or one a probe. Probes are numbered from 1."""
        resistance = self.resistance(conductivity, random)
        resistance[[number - 1 for number in bubbles]] *= 1.05
        start = np.full((PULSES, len(self.gain)), float(bath))
        start[: len(SETTLING)] -= np.array(SETTLING)[:, None]
        bead, beads = start, [start]
        for _ in range(READINGS - 1):
            for _ in range(STEPS):
                bead = self.warmed(bead, start, resistance, INTERVAL / STEPS)
            beads.append(bead)
        counts = self.counts(np.stack(beads, axis=1))
        counts += random.normal(0, self.noise, counts.shape)
        counts += (random.random(counts.shape) < self.spikes) * random.uniform(-400, 400, counts.shape)
        counts[..., [number - 1 for number in shorted]] = 4095
        rows = counts.round().clip(0, 4095).astype(int).reshape(-1, len(self.gain)).tolist()
        header = "Pulse,Time (s)," + ",".join(f"Probe {number + 1}" for number in range(len(self.gain)))
        lines = (
            f"{1 + at // READINGS},{at % READINGS * INTERVAL},{','.join(map(str, row))}"
            for at, row in enumerate(rows)
        )
        return simulated_file(header, *lines)


def _divider(celsius: Any) -> Any:
    return 1150 / (1150 + 2000 * np.exp(3444 * (1 / (celsius + 273.15) - 1 / 298.15)))
