"""One recorded trace, checked for the faults that would leave a plausible but wrong fit."""

from dataclasses import dataclass

import numpy as np

from methods.case import Readings
from methods.fit_exhibits import PLOTTED_FILES, thinned
from methods.outcome import Plot, Series
from methods.refusal import Refusal
from methods.uncertainty.regression import Array, Regression, noise_of

LEAST_READINGS, LEAST_CLIPPED = 50, 5
PLOTTED_SAMPLES = 12


@dataclass(frozen=True)
class Trace:
    file: Readings
    time: Array
    signal: Array
    noise: float

    @classmethod
    def of(cls, file: Readings) -> "Trace":
        time, signal = file.columns["time"], file.columns["signal"]
        if len(time) < LEAST_READINGS:
            raise Refusal(
                f"{file.name}: the trace is truncated. It has {len(time)} readings, and needs "
                f"{LEAST_READINGS}."
            )
        if (backward := np.flatnonzero(np.diff(time) <= 0)).size:
            raise Refusal(f"{file.place(backward[0] + 1)}: the time does not increase.")
        trace = cls(file, time, signal, noise_of(signal))
        # The medians of stretches, so that one spike is no pulse.
        levels = np.array([np.median(part) for part in np.array_split(signal, min(len(time) // 5, 400))])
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

    def _refuse_clipping(self) -> None:
        """Noise leaves few readings at the top. Without noise, a flat top may be the true curve."""
        levels, counts = np.unique(self.signal, return_counts=True)
        lower = self.signal[self.signal < levels[-1]]
        noisy = len(lower) > 10 and np.mean(np.diff(lower)[1:] * np.diff(lower)[:-1] < 0) > 0.2
        if noisy and counts[-1] >= LEAST_CLIPPED and counts[-1] > 3 * counts[-6:-1].max():
            raise Refusal(
                f"{self.file.place(int(self.signal.argmax()))}: the trace is clipped. {counts[-1]} "
                "readings stand "
                f"at {levels[-1]:g}. Widen the digitiser's range, and repeat the shot."
            )


@dataclass(frozen=True)
class Shot:
    """A trace with a fit to some of its readings."""

    trace: Trace
    fitted: np.ndarray
    """The indexes of those readings."""
    baseline: float
    fit: Regression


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
