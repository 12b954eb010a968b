"""The cooling of the disk's front face after the pulse, and the three curves that are fitted to it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Chebyshev

from methods.arrays import Array
from methods.case import Case, Readings
from methods.fit_exhibits import scatter_of
from methods.laser_flash import pulse, three_layers
from methods.laser_flash.baseline import Baseline
from methods.laser_flash.trace import Shot, Trace
from methods.refusal import Refusal
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.regression import Unknown, regress, signed

FROM, TO = 0.010, 0.500  # s after the peak
LEAST_BASELINE, LEAST_FITTED = 5, 20
Curve = Callable[[Array, Mapping[str, float]], Array]


@dataclass(frozen=True)
class Cooling:
    case: Case
    trace: Trace
    jump: int
    """The first reading that the pulse has raised."""
    peak: int

    @classmethod
    def of(cls, case: Case, file: Readings) -> "Cooling":
        trace = Trace.of(file)
        time, signal = trace.time, trace.signal
        rise = signal - np.median(signal[:LEAST_BASELINE])
        raised = rise > max(0.1 * np.percentile(rise, 99), 5 * trace.noise)
        jump = int(np.argmax(np.convolve(raised, np.ones(3), "valid") == 3))
        if jump < LEAST_BASELINE:
            raise Refusal(
                f"{file.name}: it has fewer than {LEAST_BASELINE} readings before the pulse, so the baseline "
                "is unknown. Record with a pre-trigger."
            )
        length = case.inputs.quantity("pulse_length")  # the front face peaks within the pulse
        early = (time >= time[jump]) & (
            time <= max(time[jump], time[jump - 1] + (length.value if length else FROM))
        )
        peak = int(np.argmax(np.where(early, signal, -np.inf)))
        if time[-1] - time[peak] < TO - FROM:
            raise Refusal(
                f"{file.name}: the trace is truncated. It ends {1e3 * (time[-1] - time[peak]):.0f} ms after "
                f"the peak, and the fit needs {1e3 * TO:.0f} ms."
            )
        if np.median(signal[time > time[peak] + TO / 2]) > signal[peak] + 3 * trace.noise:
            raise Refusal(
                f"{file.name}: the signal rises slowly, and a front face jumps with the pulse and then falls."
            )
        return cls(case, trace, jump, peak)

    def simple(self) -> Shot:
        """Eq 23, with time 0 at the peak."""
        from scipy.special import erfcx

        def curve(time: Array, x: Mapping[str, float]) -> Array:
            return erfcx(x["decay"] * np.sqrt(time - x["peak"]))

        return self._fit(curve, signed(1.0, 1.0), {"peak": self._moment("peak", self.trace.time[self.peak])})

    def straight(self) -> Shot:
        """Eq 34, for the disk in air. Its `decay` is twice h2."""

        def curve(time: Array, x: Mapping[str, float]) -> Array:
            return 1 - 2 / math.sqrt(math.pi) * x["decay"] * np.sqrt(time - x["peak"])

        return self._fit(curve, signed(0.03, 1.0), {"peak": self._moment("peak", self.trace.time[self.peak])})

    def exact(self, decay: float, disk_time: Quantity, heat_loss: Quantity) -> Shot:
        """Eq 19 under the real pulse. `disk_time` is l²/α, and `decay` is where h = h1 + h2 starts."""

        def curve(time: Array, x: Mapping[str, float]) -> Array:
            unit = x["disk_time"]
            liquid, gas = (math.sqrt(unit) * h for h in (x["decay"] - x["heat_loss"], x["heat_loss"]))

            def at(log_time: Array) -> Array:
                shape, length = self.case.options["pulse_shape"], x["pulse_length"] / unit
                return pulse.response(
                    lambda t: three_layers.front(t, liquid, gas), np.exp(log_time), shape, length
                )

            # The curve is smooth in ln t, so a few values of the series give all the others.
            log_time = np.log((time - x["start"]) / unit)
            return Chebyshev.interpolate(at, 16, log_time[[0, -1]])(log_time)

        givens = {"disk_time": disk_time, "heat_loss": heat_loss, **self._pulse()}
        return self._fit(curve, Unknown(decay, 1e-3, 1e3), givens)

    def _pulse(self) -> dict[str, Quantity]:
        """Time 0 is the start of the pulse if the trace bears that out. Otherwise the jump shows it."""
        time = self.trace.time
        before, after, peak = time[self.jump - 1], time[self.jump], time[self.peak]
        length = self.case.inputs.quantity("pulse_length")
        if length is None:  # the front face peaks between half of the pulse and its end
            longest = min(2 * (peak - before), FROM)
            length = self._error("pulse", "length of the pulse, not stated", longest / 2, longest)
        triggered = after >= 0 and before <= length.value / 4
        start = Quantity.exact(0) if triggered else self._moment("start", (before + after) / 2)
        return {"start": start, "pulse_length": length}

    def _moment(self, name: str, time: float) -> Quantity:
        interval = self.trace.time[self.jump] - self.trace.time[self.jump - 1]
        return self._error(name, f"time of the {name}", time, interval)

    def _error(self, key: str, label: str, value: float, width: float) -> Quantity:
        file = self.trace.file
        named = Input(
            f"{file.identity}/{key}", float(value), float(width) / math.sqrt(12), distribution="rectangular"
        )
        return Quantity.of(replace(named, label=f"{file.name}: {label}", unit="s", link=self.case.link))

    def _fit(self, curve: Curve, decay: Unknown, givens: Mapping[str, Quantity]) -> Shot:
        trace, since = self.trace, self.trace.time - self.trace.time[self.peak]
        rows = np.flatnonzero((since >= FROM - 1e-9) & (since <= TO + 1e-9))
        if len(rows) < LEAST_FITTED:
            raise Refusal(
                f"{trace.file.name}: only {len(rows)} readings lie between 10 and 500 ms. Check "
                "the time's unit."
            )
        # Without the last tenth before the jump, where the pulse may have begun.
        baseline = Baseline.of(self.case, trace, max(int(0.9 * self.jump), LEAST_BASELINE - 1))
        time = trace.time[rows]

        def model(x: Mapping[str, float]) -> Array:
            return x["baseline"] + x["drift"] * (time - baseline.centre) + x["rise"] * curve(time, x)

        jump = float(trace.signal[self.peak] - baseline.level.value)
        givens = {**givens, "baseline": baseline.level, "drift": baseline.drift}
        unknowns = {"decay": decay, "rise": signed(jump, jump)}
        scatter = scatter_of(self.case, trace.file, trace.unit)
        fit = regress(model, trace.signal[rows], unknowns, givens, scatter, jump, baseline.noise)
        return Shot(
            trace, rows, baseline.level.value + baseline.drift.value * (trace.time - baseline.centre), fit
        )
