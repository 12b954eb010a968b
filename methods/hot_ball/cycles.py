"""The heating cycles in a logger's file."""

from dataclasses import dataclass

import numpy as np

from methods.arrays import Array
from methods.case import Readings
from methods.refusal import Refusal

WINDOW = 5  # readings before the heating, and at its end (eq 13)
BAND = 0.05 + 1e-9  # K: the amplitude of a stable bath; a reading on the limit is inside it
STEADY_SECONDS = 30.0


@dataclass(frozen=True)
class Cycle:
    name: str
    time: Array
    """In seconds from the first heated reading."""
    indication: Array
    temperature: Array
    power: Array
    before: slice
    heated: slice

    @property
    def end(self) -> slice:
        return slice(self.heated.stop - WINDOW, self.heated.stop)

    @property
    def start_temperature(self) -> float:
        return float(self.temperature[self.before].mean())

    @property
    def drift(self) -> float:
        """Over the readings before the heating, by a straight line."""
        return float(np.polyfit(np.linspace(0, 1, WINDOW), self.temperature[self.before], 1)[0])

    @property
    def step(self) -> float:
        """Eq 13."""
        return float(self.temperature[self.end].mean()) - self.start_temperature

    @property
    def heating_power(self) -> float:
        return float(self.power[self.end].mean() - self.power[self.before].mean())

    @property
    def heating_time(self) -> float:
        return float(self.time[self.heated.stop - 1] + np.median(np.diff(self.time[self.heated])))

    @property
    def steady_from(self) -> float:
        """The time from which the heated readings stay within the band."""
        backward = self.temperature[self.heated][::-1]
        spread = np.maximum.accumulate(backward) - np.minimum.accumulate(backward)
        return float(self.time[self.heated.stop - np.count_nonzero(spread <= BAND)])

    @property
    def steady_for(self) -> float:
        return self.heating_time - self.steady_from


def _heatings(file: Readings) -> tuple[list[int], list[int]]:
    """The rows at which the heater comes on and goes off. The cycles of a file may differ in power."""
    power = file.columns["power"]
    if power.max() < 1e-6:
        raise Refusal(f"{file.name}: the heater never came on. Repeat the cycle, or leave the file out.")
    idle = power.min() if power.min() < power.max() / 2 else 0.0
    on = power - idle > (power.max() - idle) / 10
    edges = np.flatnonzero(np.diff(on, prepend=False, append=False)).tolist()
    starts, stops = edges[::2], []
    for start, stop in zip(starts, edges[1::2], strict=True):
        heated = power[start:stop] - idle  # a reading taken while the power falls is not a heated one
        stops.append(start + int(np.flatnonzero(heated > 0.9 * np.median(heated))[-1]) + 1)
    return starts, stops


def find_cycles(file: Readings, indication: Array, temperature: Array) -> list[Cycle]:
    time, power = file.rising_time(), file.columns["power"]
    starts, stops = _heatings(file)

    cycles = []
    for index, (start, stop) in enumerate(zip(starts, stops, strict=True)):
        if start - (stops[index - 1] if index else 0) < WINDOW:
            raise Refusal(
                f"{file.place(start)}: the heating starts after fewer than {WINDOW} unheated readings, so "
                "the starting temperature is unknown. Repeat the cycle."
            )
        if stop - start < WINDOW:
            raise Refusal(
                f"{file.place(start)}: the heating lasts fewer than {WINDOW} readings, and reaches no steady "
                "state (not-steady). Repeat the cycle."
            )
        rows = slice(start - WINDOW, starts[index + 1] - WINDOW if start != starts[-1] else len(time))
        cycle = Cycle(
            name=file.name if len(starts) == 1 else f"{file.name}, cycle {index + 1}",
            time=time[rows] - time[start],
            indication=indication[rows],
            temperature=temperature[rows],
            power=power[rows],
            before=slice(0, WINDOW),
            heated=slice(WINDOW, WINDOW + stop - start),
        )
        noise = max(float(cycle.temperature[window].std(ddof=1)) for window in (cycle.before, cycle.end))
        if cycle.step <= max(5 * noise, 0.01):
            raise Refusal(
                f"{cycle.name}: the temperature rises by {cycle.step:.3g} K, which does not stand out from "
                f"a scatter of {noise:.2g} K (not-steady). Check the heater, the sensor, and the readings "
                f"at lines {file.lines[start - WINDOW]} to {file.lines[start - 1]} and "
                f"{file.lines[stop - WINDOW]} to {file.lines[stop - 1]}."
            )
        cycles.append(cycle)
    return cycles
