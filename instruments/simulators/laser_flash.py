"""A simulated flash rig. It inverts the Laplace transforms, and so shares no series with the evaluation."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from instruments.simulators.files import simulated_file
from methods.arrays import Array, Complex

NODES = 20
PAPERS_DISK = {
    "disk_mass": 7.322e-5,
    "disk_diameter": 6.5e-3,
    "disk_thickness": 0.247e-3,
    "disk_specific_heat": 385.0,
    "disk_diffusivity": 1.16e-4,
}
"""What a case states of the disk that `FlashRig` has."""


@dataclass(frozen=True)
class FlashRig:
    """With the copper disk and the triangular pulse of Tada et al."""

    heat_capacity_per_area: float = 849.5
    disk_time: float = 0.526e-3
    """l²/α."""
    heat_loss: float = 0.018
    pulse_length: float = 0.822e-3
    noise: float = 0.003
    room: float = 21.3

    def front(self, effusivity: float | None, time: Array) -> Array:
        """Of the disk on a liquid, or in air, over the loss-free rise."""
        gas = self.heat_loss * np.sqrt(self.disk_time)
        liquid = (
            gas if effusivity is None else effusivity / self.heat_capacity_per_area * np.sqrt(self.disk_time)
        )

        def transform(s: Complex) -> Complex:
            q = np.sqrt(s * self.disk_time)
            tanh = np.tanh(q)
            return self.disk_time / q * (1 + liquid * tanh) / (liquid + gas + (1 + liquid * gas) * tanh)

        return self._under_pulse(transform, time)

    def rear(self, slab_time: float, biot: float, time: Array) -> Array:
        """Of a slab whose l²/α is `slab_time`, with heat loss from both faces."""

        def transform(s: Complex) -> Complex:
            q = np.sqrt(s * slab_time)
            decay = np.exp(-q)
            return 2 * slab_time * decay / ((q**2 + biot**2) * (1 - decay**2) / q + 2 * biot * (1 + decay**2))

        return self._under_pulse(transform, time)

    def liquid_trace(
        self, effusivity: float | None, random: np.random.Generator, interval: float = 0.25e-3
    ) -> bytes:
        time: Array = np.arange(round(-0.02 / interval), round(0.55 / interval), dtype=np.float64) * interval
        return self._file(time, self.front(effusivity, time), random)

    def solid_trace(
        self, slab_time: float, biot: float, random: np.random.Generator, readings: int = 1500
    ) -> bytes:
        time = np.linspace(-0.125, 1.25, readings) * slab_time
        return self._file(time, self.rear(slab_time, biot, time), random)

    def _file(self, time: Array, rise: Array, random: np.random.Generator) -> bytes:
        celsius = self.room + random.uniform(2.1, 2.6) * rise + random.normal(0, self.noise, len(time))
        rows = (
            f"{1e3 * at:.7g},{reading:.4f}"
            for at, reading in zip(time.tolist(), celsius.tolist(), strict=True)
        )
        return simulated_file("Time (ms),Temperature (°C)", *rows)

    def _under_pulse(self, transform: Callable[[Complex], Complex], time: Array) -> Array:
        """The triangle is a step, less a ramp, plus the same ramp later."""
        length = self.pulse_length
        step = _invert(lambda s: transform(s) / s, time)
        ramp, later = (_invert(lambda s: transform(s) / s**2, at) for at in (time, time - length))
        return 2 / length * (step - (ramp - later) / length)


def _invert(transform: Callable[[Complex], Complex], time: Array) -> Array:
    """On Talbot's fixed contour (Abate and Valkó 2004). Zero up to time 0."""
    angle = np.arange(1, NODES) * np.pi / NODES
    cotangent = 1 / np.tan(angle)
    contour = np.concatenate([[1], angle * (cotangent + 1j)])
    weights = np.concatenate([[0.5], 1 + 1j * (angle + (angle * cotangent - 1) * cotangent)])
    after, found = time > 1e-12, np.zeros(len(time))
    radius = 0.4 * NODES / time[after]
    found[after] = (
        radius
        / NODES
        * (transform(radius[:, None] * contour) @ (np.exp(0.4 * NODES * contour) * weights)).real
    )
    return found
