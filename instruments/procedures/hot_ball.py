"""Heating cycles of a hot ball, at one reading a second: at one power, or in a sweep."""

import math
from dataclasses import replace
from statistics import fmean

import numpy as np

from instruments.drivers.roles import Source, Thermometer
from instruments.procedures import bath, heater
from instruments.procedures.recording import File
from instruments.procedures.settings import rising, steps, whole
from instruments.procedures.work import Procedure, Slot, Work
from methods.hot_ball.cycles import WINDOW
from methods.refusal import Refusal

LEAST_REST, LONGEST_REST = 50, 1800  # s
RECOVERED = 0.003  # of the step; a fifth of the method's 0.05 K for a step of 3 K
_THERMOMETER = Slot("thermometer", "Readout of the ball", Thermometer)
_SOURCE = Slot("source", "Source for the heater", Source)
_HEATING = whole(
    "heating", "Heating time (s)", 95, 10, 3600, "The same in a calibration and its measurements."
)


class Cycles:
    def __init__(self, work: Work, most_watts: float, count: int) -> None:
        self.work, self.count, self.index = work, count, 0
        self.thermometer = work.instrument("thermometer", Thermometer)
        self.thermometer.prepare_thermometer()
        self.heater = heater.Heater(work, most_watts)
        bath.temper(work)
        what = "Temperature (°C)" if self.thermometer.unit == "°C" else "Resistance (Ω)"
        self.header = f"Time (s),{what},Power (W)"
        work.recording.new_curve("Time (s)", what)
        self._rest = 2.0 * LEAST_REST
        self._began = self._tick = self._cycle_began = work.clock.now()
        self._settle()

    def cycle(self, file: File, watts: float) -> tuple[float, float]:
        """Gives its power and its step."""
        self._cycle_began = self._tick
        before = [self._read(file, "at rest")[0] for _ in range(WINDOW)]
        self.heater.on(watts)
        heated = [self._read(file, "heating") for _ in range(self.work["heating"])]
        self.heater.off()
        end, power = (fmean(column) for column in zip(*heated[-WINDOW:], strict=True))
        start, cooling = fmean(before), list[float]()
        near = max(RECOVERED * abs(end - start), 2 * float(np.std(before)))
        while len(cooling) < LEAST_REST or abs(fmean(cooling[-WINDOW:]) - start) > near:
            if len(cooling) > LONGEST_REST:
                raise Refusal("The ball is not back at its starting temperature after 30 minutes.")
            cooling.append(self._read(file, "recovering")[0])
        self._rest, self.index = len(cooling), self.index + 1
        return power, end - start

    def _settle(self) -> None:
        """Until no drift shows above the noise, as after moving the ball to another liquid."""
        recent: list[float] = []
        least = 0.005 if self.thermometer.unit == "°C" else 0.0
        for _ in range(LONGEST_REST):
            recent = [*recent[-19:], self._read(None, "waiting for a steady start")[0]]
            if len(recent) == 20:
                noise = float(np.std(np.diff(recent))) / math.sqrt(2)
                if abs(fmean(recent[:10]) - fmean(recent[10:])) <= max(least, noise):
                    return
        raise Refusal("The ball's temperature still drifts after 30 minutes.")

    def _read(self, file: File | None, step: str) -> tuple[float, float]:
        work = self.work
        work.wait_until(self._tick)
        now = work.clock.now()
        self._tick = max(self._tick + 1, now + 0.9)
        reading, watts = self.thermometer.temperature(), self.heater.watts()
        if file:
            file.row(round(now - self._began, 3), reading, watts)
        work.recording.plot(now - self._began, reading)
        each = WINDOW + work["heating"] + self._rest
        done = (self.index + min((now - self._cycle_began) / each, 0.99) * bool(file)) / self.count
        work.report(done, f"Cycle {self.index + 1} of {self.count}: {step}", (1 - done) * self.count * each)
        return reading, watts


def cycles(work: Work) -> None:
    ball = Cycles(work, work["power"], work["cycles"])
    for number in range(1, work["cycles"] + 1):
        file = work.file(f"cycle-{number}", ball.header)
        ball.cycle(file, work["power"])
        file.finish()


def sweep(work: Work) -> None:
    ball = Cycles(work, work["last"], work["points"])
    table, log = work.file("sweep", "Power (W),Temperature step (K)"), work.file("cycles", ball.header, True)
    for watts in steps(work.settings):
        table.row(*ball.cycle(log, watts))
    log.finish()
    table.finish()


CYCLES = Procedure(
    "hot-ball-cycles",
    "Hot-ball cycles",
    "Heats the ball, and waits until it is back at its starting temperature before the next cycle.",
    gives="cycle",
    slots=(_THERMOMETER, _SOURCE, bath.OPTIONAL_BATH),
    settings=(
        heater.power("power", "Power", 7e-3),
        _HEATING,
        whole("cycles", "Cycles", 3, 1, 50),
        *bath.TEMPERING,
    ),
    run=cycles,
    of_item=heater.RESISTANCE,
)
POWER_SWEEP = Procedure(
    "power-sweep",
    "Power sweep",
    "One heating cycle at each of several powers, to find where convection sets in.",
    gives="power-sweep",
    slots=(replace(_THERMOMETER, unit="°C"), _SOURCE, bath.OPTIONAL_BATH),
    settings=(*heater.powers(8, 16), _HEATING, *bath.TEMPERING),
    run=sweep,
    of_item=heater.RESISTANCE,
    check=rising,
)
