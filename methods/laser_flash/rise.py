"""The rise of a solid's rear face, and the curves that are fitted to it. Time 0 is the start of the pulse."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from methods.arrays import Array
from methods.case import Case, Readings
from methods.fit_exhibits import scatter_of
from methods.laser_flash import pulse, slab
from methods.laser_flash.baseline import LEAST_FOR_DRIFT, Baseline
from methods.laser_flash.trace import Shot, Trace, medians
from methods.refusal import Refusal
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.regression import Unknown, regress, signed

LEAST_RISING = 8
SPIKE = 6.0  # standard deviations of the residuals
EARLY = (0.09, 0.3)  # of l²/α: eq 28 holds within 1 % there
NEGLIGIBLE = 2e-4
SHORT_PULSE = 0.03  # of the trace


@dataclass(frozen=True)
class Rise:
    """Each fit gives the `rate` α/l², so that the thickness stays a common input."""

    case: Case
    trace: Trace
    pulse_length: Quantity
    drift: Quantity
    noise: float

    @classmethod
    def of(cls, case: Case, file: Readings, pulse_length: Quantity) -> "Rise":
        """A short pulse's stray light may reach the detector before the rear face has anything to show."""
        is_short = pulse_length.value < SHORT_PULSE * file.columns["time"][-1]
        trace = Trace.of(file, blind=pulse_length.value if is_short else 0.0)
        if (count := int(np.count_nonzero(trace.time < 0))) < LEAST_FOR_DRIFT:
            return cls(case, trace, pulse_length, Quantity.exact(0), trace.rounding)
        baseline = Baseline.of(case, trace, count)
        return cls(case, trace, pulse_length, baseline.drift, baseline.noise)

    @property
    def delay(self) -> float:
        return pulse.centroid(self.case.options["pulse_shape"], self.pulse_length.value)

    def whole_curve(self) -> Shot:
        """With the pulse, heat loss and baseline. A few spikes are left out."""
        signal, file = self.trace.signal, self.trace.file
        if self.trace.time[-1] <= 0:
            raise Refusal(f"{file.name}: the trace ends before time 0, the start of the pulse.")
        times, levels = (medians(one, min(len(signal) // 5, 200)) for one in (self.trace.time, signal))
        low, high = levels[0], levels.max()
        half_time = times[np.argmax(levels >= (low + high) / 2)]
        if half_time <= self.delay:
            raise Refusal(
                f"{file.name}: the signal jumps with the pulse. A solid needs its rear face, with time "
                "0 at the pulse."
            )
        unknowns = _unknowns(slab.PARKER / (half_time - self.delay), high - low, low)
        shot = self._fit(np.arange(len(signal)), unknowns)
        spikes = np.abs(shot.fit.residuals) > SPIKE * shot.fit.sd
        return self._fit(np.flatnonzero(~spikes), unknowns) if 0 < spikes.mean() < 0.01 else shot

    def shape_error(self, whole: Shot) -> float:
        """By how much a free time 0 moves the result, where the readings clearly want one.

        Real rises do: a slab is not one-dimensional, and a detector lags. The residuals hardly show it.
        """
        fitted = {name: one.value for name, one in whole.fit.fitted.items()}
        unknowns = _unknowns(fitted["rate"], fitted["rise"], fitted["baseline"]) | {
            "lag": signed(0, 1 / fitted["rate"])
        }
        free = self._fit(whole.fitted, unknowns).fit
        error = free["rate"].value / fitted["rate"] - 1
        return error if abs(error) > NEGLIGIBLE and free.relative_u("lag") < 1 / 3 else 0.0

    def early(self, whole: Shot) -> Shot | None:
        """Eq 28, over the early rise and without heat loss. The baseline is that of the whole curve."""
        rate, time = whole.fit["rate"].value, self.trace.time
        rows = whole.fitted[
            (rate * (time[whole.fitted] - self.delay) > EARLY[0]) & (rate * time[whole.fitted] < EARLY[1])
        ]
        if len(rows) < LEAST_RISING:
            return None

        def model(x: Mapping[str, float]) -> Array:
            delay = pulse.centroid(self.case.options["pulse_shape"], x["pulse_length"])
            return (
                x["baseline"]
                + x["drift"] * time[rows]
                + x["rise"] * slab.early_rear(x["rate"] * time[rows], x["rate"] * delay)
            )

        unknowns = {"rate": Unknown(rate, 1e-5, 1e7), "rise": Unknown(whole.fit["rise"].value)}
        givens = {"pulse_length": self.pulse_length, "baseline": whole.fit["baseline"], "drift": self.drift}
        scatter = scatter_of(self.case, self.trace.file, self.trace.unit)
        fit = regress(model, self.trace.signal[rows], unknowns, givens, scatter, least_noise=self.noise)
        return Shot(self.trace, rows, whole.baseline, fit)

    def half_time(self, whole: Shot) -> float:
        """Read from the fitted curve, which is the trace without its noise."""
        smooth = self.trace.signal[whole.fitted] - whole.fit.residuals - whole.baseline[whole.fitted]
        rising = slice(int(smooth.argmax()) + 1)
        return float(np.interp(smooth.max() / 2, smooth[rising], self.trace.time[whole.fitted][rising]))

    def _fit(self, rows: np.ndarray, unknowns: Mapping[str, Unknown]) -> Shot:
        time, shape = self.trace.time[rows], self.case.options["pulse_shape"]

        @lru_cache(maxsize=4)  # the solver also varies the rise and the baseline, which leave it as it is
        def rear(rate: float, lag: float, biot: float, pulse_length: float) -> Array:
            return slab.rear(rate * (time - lag), biot, shape, rate * pulse_length)

        def model(x: Mapping[str, float]) -> Array:
            rise = rear(x["rate"], x.get("lag", 0), x["biot"], x["pulse_length"])
            return x["baseline"] + x["drift"] * time + x["rise"] * rise

        scatter = scatter_of(self.case, self.trace.file, self.trace.unit)
        givens = {"pulse_length": self.pulse_length, "drift": self.drift}
        fit = regress(model, self.trace.signal[rows], unknowns, givens, scatter, least_noise=self.noise)
        return Shot(self.trace, rows, fit["baseline"].value + self.drift.value * self.trace.time, fit)


def _unknowns(rate: float, rise: float, baseline: float) -> dict[str, Unknown]:
    return {
        "rate": Unknown(rate, 1e-5, 1e7),
        "rise": Unknown(rise),
        "biot": Unknown(0.05, 1e-9, 20.0, scale=1.0),
        "baseline": signed(baseline, rise),
    }
