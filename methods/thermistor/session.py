"""One file of pulses, reduced to each probe's first and last count."""

from dataclasses import dataclass

import numpy as np

from methods.arrays import Array
from methods.case import Readings
from methods.refusal import Refusal
from methods.thermistor.bridge import Bridge

DROPPED, LEAST_PULSES = 2, 3  # the liquid settles during the first two
SPIKE = 6.0  # robust standard deviations
MAD_TO_SD = 1.4826


@dataclass(frozen=True)
class Session:
    """Each array has one value a probe."""

    file: Readings
    time: Array
    thermogram: Array
    """The median over the pulses: a row a reading, a column a probe."""
    first: Array
    last: Array
    scatter: Array
    """Of ΔN from pulse to pulse."""
    pulses: Array
    """How many are left once the spikes are filtered."""
    spikes: int
    faults: dict[int, tuple[str, str]]
    """By the probe's index: its status, and why."""

    @classmethod
    def of(cls, file: Readings, limit: float) -> "Session":
        time, counts = _pulses(file)
        first, step = counts[:, 0], counts[:, -1] - counts[:, 0]
        kept = _calm(first) & _calm(step)
        pulses = kept.sum(axis=0)
        mean_first, mean_step = ((values * kept).sum(axis=0) / pulses.clip(1) for values in (first, step))
        # Counts that all agree are still rounded.
        scatter = np.sqrt((((step - mean_step) * kept) ** 2).sum(axis=0) / (pulses - 1).clip(1)).clip(6**-0.5)
        thermogram = np.median(counts, axis=0)
        usual = float(np.percentile(mean_step, 75))
        if usual < 20 * np.median(scatter):
            raise Refusal(
                f"{file.name}: no pulse shows. The counts rise by {usual:.3g}. Check the bridge's supply."
            )

        faults: dict[int, tuple[str, str]] = {}
        for faulty, status, why in (
            (pulses < max(2, len(counts) / 2), "fouled", "its pulses are erratic"),
            (np.median(step, axis=0) < usual / 4, "dead", "it does not heat"),
            (
                (thermogram.max(axis=0) >= limit) | (thermogram.min(axis=0) <= 0),
                "saturated",
                "it is at the converter's limit",
            ),
        ):
            faults |= {int(index): (status, why) for index in np.flatnonzero(faulty)}
        spikes = int(np.delete(len(counts) - pulses, list(faults)).sum())
        return cls(
            file=file,
            time=time,
            thermogram=thermogram,
            first=mean_first,
            last=mean_first + mean_step,
            scatter=scatter,
            pulses=pulses.clip(1),
            spikes=spikes,
            faults=faults,
        )

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0])

    def rise_and_start(self, bridge: Bridge, kn: Array) -> tuple[Array, Array]:
        """In K and °C. Eq 12 applies Kn to the starting count alone."""
        start = bridge.temperature(kn * self.first)
        gain = 1.0 if bridge.straight else kn
        return bridge.temperature(gain * self.last) - bridge.temperature(gain * self.first), start

    def pulse_noise(self, rise: Array) -> Array:
        """The standard deviation of one pulse's rise."""
        return self.scatter * rise / (self.last - self.first).clip(1)


def robust_sd(deviations: Array) -> float:
    return MAD_TO_SD * float(np.median(np.abs(deviations)))


def _calm(values: Array) -> np.ndarray:
    """Which pulses lie near their probe's median, once what all probes share is taken out."""
    deviations = values - np.median(values, axis=0)
    if values.shape[1] >= 5:
        deviations = deviations - np.median(deviations, axis=1, keepdims=True)
    return np.abs(deviations) <= SPIKE * max(robust_sd(deviations), 1.0)


def _pulses(file: Readings) -> tuple[Array, Array]:
    """The times within a pulse, and the counts by pulse, reading and probe."""
    number, time, counts = (file.columns[key] for key in ("pulse", "time", "probe"))
    if (backward := np.flatnonzero(np.diff(number) < 0)).size:
        raise Refusal(
            f"{file.place(backward[0] + 1)}: the pulse's number falls. Save each session as a "
            "file of its own."
        )
    starts = np.flatnonzero(np.diff(number, prepend=-np.inf))
    if len(starts) < DROPPED + LEAST_PULSES:
        raise Refusal(
            f"{file.name}: it has {len(starts)} pulse(s). The first {DROPPED} are dropped, and "
            f"{LEAST_PULSES} more are needed."
        )
    lengths = np.diff(starts, append=len(number))
    usual = int(np.median(lengths))
    for start, length in zip(starts.tolist(), lengths, strict=True):
        if length != usual or length < 2:
            raise Refusal(
                f"{file.place(start)}: pulse {number[start]:g} has {length} reading(s), and a whole one has "
                f"{max(usual, 2)}. If the file is truncated, delete that pulse."
            )
    times = time.reshape(len(starts), usual)
    times = times - times[:, :1]
    typical = np.median(times, axis=0)
    odd = (np.diff(times) <= 0).any(axis=1) | (np.abs(times[:, -1] - typical[-1]) > 0.02 * typical[-1])
    if odd.any():
        raise Refusal(
            f"{file.place(starts[odd.argmax()])}: this pulse's times do not rise as the others' do."
        )
    return typical, counts.reshape(len(starts), usual, -1)[DROPPED:]
