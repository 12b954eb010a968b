"""The physics behind the instruments. Each rig has a clock of its own, which moves only when told to."""

import math
import threading
from collections.abc import Callable

import numpy as np

from instruments.simulators.bench.cell import Cell
from instruments.simulators.hot_ball import Ball
from instruments.simulators.laser_flash import FlashRig
from instruments.simulators.thermistor import ThermistorArray
from instruments.simulators.thermoelectric import Peltier
from methods.arrays import Array


class Rig:
    place: str

    def __init__(self, random: np.random.Generator) -> None:
        self.random, self.lock, self.time = random, threading.Lock(), 0.0
        self.due: list[tuple[float, Callable[[], None]]] = []
        """What instruments have planned, the latest first."""
        self.fill(Cell())

    def fill(self, cell: Cell) -> None:
        self.cell = cell

    def advance(self, seconds: float) -> None:
        end = self.time + seconds
        while self.due and self.due[-1][0] <= end:
            moment, happen = self.due.pop()
            self._go_to(moment)
            happen()
        self._go_to(end)

    def _go_to(self, moment: float) -> None:
        self.evolve(moment - self.time)
        self.time = moment

    def evolve(self, seconds: float) -> None:
        pass


class Load(Rig):
    """A rig that a source drives."""

    ohms: float

    def drive(self, volts: float) -> None:
        raise NotImplementedError


class BallRig(Load):
    place, ohms = "Simulated hot-ball bench", 100.0
    BATH_TIME, BATH_RATE = 60.0, 0.03  # s, and K/s at most

    def __init__(self, ball: Ball, random: np.random.Generator) -> None:
        self.ball, self.volts = ball, 0.0
        self.set_point: float | None = None
        super().__init__(random)

    def fill(self, cell: Cell) -> None:
        self.cell, self.bath = cell, cell.celsius
        self._steps: list[tuple[float, float]] = []

    def evolve(self, seconds: float) -> None:
        if self.set_point is not None:
            change = (self.bath - self.set_point) * math.expm1(-seconds / self.BATH_TIME)
            self.bath += math.copysign(min(abs(change), self.BATH_RATE * seconds), change)

    def drive(self, volts: float) -> None:
        """Beyond an onset that grows with the conductivity, convection takes a fifth off the slope."""
        self.volts, watts = volts, volts**2 / self.ohms
        conducted = watts - 0.2 * max(watts - 0.05 * self.cell.conductivity, 0)
        self._steps.append((self.time, conducted - sum(change for _, change in self._steps)))

    def ball_reading(self) -> float:
        since, changes = np.array(self._steps or [(0.0, 0.0)]).T
        rise = changes @ self.ball.rise(self.cell.conductivity, 1.0, self.time - since)
        return float(self.ball.indicates(self.bath + rise) + self.random.normal(0, self.ball.noise))

    def reference_reading(self) -> float:
        return self.bath + self.random.normal(0, 0.001)

    def true_volts(self) -> float:
        return self.volts * math.sqrt(self.ball.power_gain)


class ArrayRig(Load):
    place = "Simulated array bench"

    def __init__(self, array: ThermistorArray, random: np.random.Generator) -> None:
        self.array, self.volts = array, 0.0
        self.ohms = 1150.0 / len(array.gain)  # near enough: the bridges in parallel
        super().__init__(random)

    def fill(self, cell: Cell) -> None:
        self.cell, self.beads = cell, np.full(len(self.array.gain), cell.celsius)
        self._resistance = self.array.resistance(cell.conductivity, self.random)

    def evolve(self, seconds: float) -> None:
        steps = math.ceil(seconds / 0.1) if self.volts else int(seconds > 0)
        for _ in range(steps):
            self.beads = self.array.warmed(
                self.beads, self.cell.celsius, self._resistance, seconds / steps, self.volts
            )

    def drive(self, volts: float) -> None:
        self.volts = volts

    def output(self, probe: int) -> float:
        counts = self.array.counts(self.beads)[probe] * self.volts / 12
        return float(counts + self.random.normal(0, self.array.noise)) / self.array.counts_per_volt()


class FlashBench(Rig):
    place = "Simulated flash bench"
    VOLTS_PER_KELVIN, RISE, BIOT = 0.1, 2.3, 0.01

    def __init__(self, rig: FlashRig, random: np.random.Generator) -> None:
        self.rig = rig
        super().__init__(random)

    def shot(self, time: Array) -> Array:
        cell = self.cell
        if cell.contents == "solid":
            rise = self.rig.rear(cell.slab_time, self.BIOT, time)
        else:
            rise = self.rig.front(cell.effusivity, time)
        return self.VOLTS_PER_KELVIN * (self.RISE * rise + self.random.normal(0, self.rig.noise, len(time)))


class ModuleRig(Rig):
    place = "Simulated module bench"

    def __init__(self, peltier: Peltier, random: np.random.Generator) -> None:
        self.peltier = peltier
        super().__init__(random)

    def impedance(self, frequency: float) -> complex:
        cell, omega = self.cell, 2 * math.pi * frequency
        peltier = self.peltier.in_vacuum() if cell.contents == "vacuum" else self.peltier
        thermal = peltier.thermal(np.array([omega]), cell.celsius, cell.liquid)[0]
        return complex(thermal + 2.34 + 3e-7j * omega + complex(*self.random.normal(0, peltier.noise, 2)))
