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

LONGEST_REST = 1800  # s, beyond the least
MOST_RISE, MOST_RELATIVE_CHANGE = 15.0, 0.45  # K, and about as much in a thermistor's resistance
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
        self._rest = float(work["rest"])
        self._began = self._tick = self._cycle_began = work.clock.now()
        self._settle()

    def cycle(self, file: File, watts: float) -> tuple[float, float]:
        """Gives its power and its step."""
        self._cycle_began = self._tick
        before = [self._read(file, "at rest")[0] for _ in range(WINDOW)]
        self.heater.on(watts)
        start, cooling, heated = fmean(before), list[float](), list[tuple[float, float]]()
        most = MOST_RISE if self.thermometer.unit == "°C" else MOST_RELATIVE_CHANGE * start
        while len(heated) < self.work["heating"]:
            heated.append(self._read(file, "heating"))
            if abs(heated[-1][0] - start) > most:
                raise Refusal("The ball is getting too hot. Is it in the liquid, and is the power right?")
        self.heater.off()
        end, power = (fmean(column) for column in zip(*heated[-WINDOW:], strict=True))
        near = max(RECOVERED * abs(end - start), 2 * float(np.std(before)))
        while len(cooling) < self.work["rest"] or abs(fmean(cooling[-WINDOW:]) - start) > near:
            if len(cooling) > self.work["rest"] + LONGEST_REST:
                raise Refusal("The ball is not back at its starting temperature after 30 minutes.")
            cooling.append(self._read(file, "recovering")[0])
        bath.watch(self.work)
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
        now = work.wait_until(self._tick)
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
        whole(
            "rest",
            "Least rest (s)",
            600,
            10,
            7200,
            "Heat that is left from a cycle makes the next read high.",
        ),
        heater.FOUR_WIRES,
        *bath.TEMPERING,
    ),
    run=cycles,
    settled=("heating", "four_wires"),
    of_item=heater.RESISTANCE,
)
POWER_SWEEP = Procedure(
    "power-sweep",
    "Power sweep",
    "One heating cycle at each of several powers, to find where convection sets in.",
    gives="power-sweep",
    slots=(replace(_THERMOMETER, unit="°C"), _SOURCE, bath.OPTIONAL_BATH),
    settings=(
        *heater.powers(8, 16),
        _HEATING,
        whole("rest", "Least rest (s)", 60, 10, 7200),
        heater.FOUR_WIRES,
        *bath.TEMPERING,
    ),
    run=sweep,
    of_item=heater.RESISTANCE,
    check=rising,
)
