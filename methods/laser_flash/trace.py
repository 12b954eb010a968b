"""One recorded trace, checked for the faults that would leave a plausible but wrong fit."""

import math
from dataclasses import dataclass, replace

import numpy as np

from methods.arrays import Array
from methods.case import Readings
from methods.fit_exhibits import PLOTTED_FILES, thinned
from methods.outcome import Plot, Series
from methods.refusal import Refusal
from methods.uncertainty.regression import Regression, noise_of

LEAST_READINGS, LEAST_CLIPPED = 50, 5
PLOTTED_SAMPLES = 12


@dataclass(frozen=True)
class Trace:
    file: Readings
    time: Array
    signal: Array
    noise: float

    @classmethod
    def of(cls, file: Readings, blind: float = 0.0) -> "Trace":
        """The readings from time 0 to `blind` are left out."""
        if blind:
            seen = (file.columns["time"] < 0) | (file.columns["time"] > blind)
            file = replace(
                file,
                columns={key: column[seen] for key, column in file.columns.items()},
                lines=file.lines[seen],
            )
        time, signal = file.rising_time(), file.columns["signal"]
        if len(time) < LEAST_READINGS:
            raise Refusal(
                f"{file.name}: the trace is truncated. It has {len(time)} readings, and needs "
                f"{LEAST_READINGS}."
            )
        trace = cls(file, time, signal, noise_of(signal))
        # The medians of stretches, so that one spike is no pulse.
        levels = medians(signal, min(len(time) // 5, 400))
        rise = float(np.max(levels - np.minimum.accumulate(levels)))
        if rise <= 5 * trace.noise or levels.max() - levels[0] < levels[0] - levels.min():
            raise Refusal(
                f"{file.name}: no pulse shows. The signal rises by {rise:.2g} {trace.unit}, in noise of "
                f"{trace.noise:.2g} {trace.unit}. Check the laser, the trigger and the sensor's polarity."
            )
        trace._refuse_clipping()
        return trace

    @property
    def unit(self) -> str:
        return self.file.units["signal"]

    @property
    def rounding(self) -> float:
        """The standard deviation that the digitiser's step causes."""
        return float(np.diff(np.unique(self.signal)).min()) / math.sqrt(12)

    def _refuse_clipping(self) -> None:
        """Noise leaves few readings at either end of the range. Without noise, a flat may be true."""
        levels, counts = np.unique(self.signal, return_counts=True)
        steps = np.diff(self.signal[(self.signal > levels[0]) & (self.signal < levels[-1])])
        if len(steps) < 10 or np.mean(steps[1:] * steps[:-1] < 0) < 0.2:
            return
        for level, (count, *nearby) in ((levels[-1], counts[:-7:-1]), (levels[0], counts[:6])):
            if count >= LEAST_CLIPPED and count > 3 * max(nearby):
                raise Refusal(
                    f"{self.file.place(int(np.argmax(self.signal == level)))}: the trace is clipped. {count} "
                    f"readings stand at {level:g}. Widen the digitiser's range, and repeat the shot."
                )


@dataclass(frozen=True)
class Shot:
    """A trace with a fit to some of its readings."""

    trace: Trace
    fitted: np.ndarray
    """The indexes of those readings."""
    baseline: Array
    """At each reading."""
    fit: Regression


def medians(values: Array, count: int) -> Array:
    """Of `count` stretches, the first of which are longer by one where the values do not divide evenly."""
    length, longer = divmod(len(values), count)
    head, tail = np.split(values, [longer * (length + 1)])
    rows = head.reshape(-1, length + 1), tail.reshape(-1, length)
    return np.concatenate([np.median(stretches, axis=1) for stretches in rows])


def plots(name: str, shots: list[Shot]) -> list[Plot]:
    curves: list[Series] = []
    residuals: list[Series] = []
    for shot in shots[:PLOTTED_FILES]:
        label, time, rise = shot.trace.file.name, 1e3 * shot.trace.time, shot.trace.signal - shot.baseline
        curves += [
            thinned(label, time, rise, "dots"),
            thinned("", time[shot.fitted], rise[shot.fitted] - shot.fit.residuals),
        ]
        residuals.append(thinned(label, time[shot.fitted], 1e3 * shot.fit.residuals, "dots"))
    unit = shots[0].trace.unit
    return [
        Plot(f"Trace and fit: {name}", "Time (ms)", f"Rise ({unit})", curves),
        Plot(f"Residuals: {name}", "Time (ms)", f"Residual (m{unit})", residuals),
    ]
