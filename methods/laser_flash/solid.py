"""A solid's diffusivity from the rise of its rear face. Time 0 is the start of the pulse."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from methods.case import Case, Readings, Sample
from methods.fit_exhibits import judge, scatter_of
from methods.laser_flash import pulse, slab
from methods.laser_flash.trace import Shot, Trace, plots
from methods.outcome import Findings, Measurand, Outcome, Table
from methods.refusal import Refusal, at
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.regression import Array, Unknown, regress, signed
from methods.uncertainty.repeats import means_of_repeats

LEAST_HALF_TIMES, LEAST_RISING = 3.5, 8
SPIKE = 6.0  # standard deviations of the residuals
EARLY = (0.09, 0.3)  # of l²/α: eq 28 holds within 1 % there
PLOTTED_SAMPLES = 12


@dataclass(frozen=True)
class Rise:
    """Each fit gives the `rate` α/l², so that the thickness stays a common input."""

    case: Case
    trace: Trace
    pulse_length: Quantity

    @property
    def delay(self) -> float:
        return pulse.centroid(self.case.options["pulse_shape"], self.pulse_length.value)

    def whole_curve(self) -> Shot:
        """With the pulse, heat loss and baseline. A few spikes are left out."""
        signal, file = self.trace.signal, self.trace.file
        if self.trace.time[-1] <= 0:
            raise Refusal(f"{file.name}: the trace ends before time 0, the start of the pulse.")
        levels = [(np.median(time), np.median(part)) for time, part in zip(*map(self._stretches, (self.trace.time, signal)), strict=True)]
        low, high = levels[0][1], max(level for _, level in levels)
        half_time = next(time for time, level in levels if level >= (low + high) / 2)
        if half_time <= self.delay:
            raise Refusal(f"{file.name}: the signal jumps with the pulse. A solid needs its rear face, with time 0 at the pulse.")
        unknowns = {
            "rate": Unknown(slab.PARKER / (half_time - self.delay), 1e-5, 1e7),
            "rise": Unknown(high - low),
            "biot": Unknown(0.05, 1e-9, 20.0, scale=1.0),
            "baseline": signed(low, high - low),
        }
        shot = self._fit(np.arange(len(signal)), unknowns)
        spikes = np.abs(shot.fit.residuals) > SPIKE * shot.fit.sd
        return self._fit(np.flatnonzero(~spikes), unknowns) if 0 < spikes.mean() < 0.01 else shot

    def early(self, whole: Shot) -> Shot | None:
        """Eq 28, over the early rise and without heat loss. The baseline is that of the whole curve."""
        rate, time = whole.fit["rate"].value, self.trace.time
        rows = whole.fitted[(rate * (time[whole.fitted] - self.delay) > EARLY[0]) & (rate * time[whole.fitted] < EARLY[1])]
        if len(rows) < LEAST_RISING:
            return None

        def model(x: Mapping[str, float]) -> Array:
            delay = pulse.centroid(self.case.options["pulse_shape"], x["pulse_length"])
            return x["baseline"] + x["rise"] * slab.early_rear(x["rate"] * time[rows], x["rate"] * delay)

        unknowns = {"rate": Unknown(rate, 1e-5, 1e7), "rise": Unknown(whole.fit["rise"].value)}
        givens = {"pulse_length": self.pulse_length, "baseline": whole.fit["baseline"]}
        scatter = scatter_of(self.case, self.trace.file, self.trace.unit)
        return Shot(self.trace, rows, whole.baseline, regress(model, self.trace.signal[rows], unknowns, givens, scatter))

    def half_time(self, whole: Shot) -> float:
        """Read from the fitted curve, which is the trace without its noise."""
        smooth = self.trace.signal[whole.fitted] - whole.fit.residuals - whole.baseline
        rising = slice(int(smooth.argmax()) + 1)
        return float(np.interp(smooth.max() / 2, smooth[rising], self.trace.time[whole.fitted][rising]))

    def _stretches(self, values: Array) -> list[Array]:
        return np.array_split(values, min(len(values) // 5, 200))

    def _fit(self, rows: np.ndarray, unknowns: Mapping[str, Unknown]) -> Shot:
        time, shape = self.trace.time[rows], self.case.options["pulse_shape"]

        def model(x: Mapping[str, float]) -> Array:
            rise = slab.rear(x["rate"] * time, x["biot"], shape, x["rate"] * x["pulse_length"])
            return x["baseline"] + x["rise"] * rise

        scatter = scatter_of(self.case, self.trace.file, self.trace.unit)
        fit = regress(model, self.trace.signal[rows], unknowns, {"pulse_length": self.pulse_length}, scatter)
        return Shot(self.trace, rows, fit["baseline"].value, fit)


def evaluate(case: Case, findings: Findings) -> Outcome:
    if not case.samples:
        raise Refusal("it needs at least one sample.")
    samples: dict[str, dict[str, Measurand]] = {}
    rows: list[list[object]] = []
    for sample in case.samples:
        with at(f"sample {sample.name!r}"):
            if sample.get("thickness") is None:
                raise Refusal("the key 'thickness' is missing.")
            shots = [_shot(case, sample, file, rows, findings) for file in sample.distinct_files(findings)]
            samples[sample.name] = _results(case, sample, shots)
        if len(samples) <= PLOTTED_SAMPLES:
            findings.plots += plots(sample.name, shots)
    columns = [("Sample", ""), ("Trace", ""), ("t½ (ms)", ".4g"), ("Biot", ".3f")]
    columns += [(title, "#.4g") for title in ("Whole curve", "Eq 28", "Half time", "Half time, pulse-corrected")]
    note = "Diffusivities in mm²/s. Only the whole curve allows for heat loss, whose Biot number is shown."
    findings.tables.append(Table("Diffusivity by each procedure", columns, rows, note))
    findings.notes.append(
        "The early rise is fitted by eq 28, as published."
        if case.options["model"] == "published"
        else "The whole curve is fitted, with the pulse, heat loss from both faces and the baseline."
    )
    return Outcome(samples, state={})


def _shot(case: Case, sample: Sample, file: Readings, rows: list[list[object]], findings: Findings) -> Shot:
    rise = Rise(case, Trace.of(file), sample.quantity("pulse_length") or Quantity.exact(0))
    whole = rise.whole_curve()
    rate, time = whole.fit["rate"].value, rise.trace.time
    expected = slab.PARKER / rate + rise.delay
    if time[-1] < LEAST_HALF_TIMES * expected:
        raise Refusal(
            f"{file.name}: the trace is truncated. It ends at {1e3 * time[-1]:.3g} ms, before the rise is over. "
            f"Record for {LEAST_HALF_TIMES:g} half times or more."
        )
    if np.count_nonzero((time > 0) & (time < 2 * expected)) < LEAST_RISING:
        raise Refusal(f"{file.name}: fewer than {LEAST_RISING} readings show the rise. Sample faster, from time 0 on.")
    if left_out := len(time) - len(whole.fitted):
        findings.notes.append(f"{file.name}: {left_out} spike(s) are left out of the fit.")

    early, half_time, square = rise.early(whole), rise.half_time(whole), 1e6 * sample["thickness"].value ** 2
    by_half_time = [slab.PARKER * square / (half_time - delay) for delay in (0, rise.delay)]
    fits = [square * rate, early and square * early.fit["rate"].value]
    rows.append([sample.name, file.name, 1e3 * half_time, whole.fit["biot"].value, *fits, *by_half_time])

    chosen = early if case.options["model"] == "published" else whole
    if chosen is None:
        raise Refusal(f"{file.name}: too few readings lie in the range of eq 28. Fit the whole curve.")
    if chosen is early and abs(chosen.fit["rate"].value / rate - 1) > 0.01:
        message = f"{file.name}: eq 28 ignores heat loss and long pulses, and is over 1 % from the whole curve here."
        findings.warn("poor-fit", message, sample.name)
    judge(chosen.fit, file, ("rate",), findings, sample.name)
    return chosen


def _results(case: Case, sample: Sample, shots: list[Shot]) -> dict[str, Measurand]:
    scatter = case.error(f"repeats/{sample.name}", f"{sample.name}: scatter between the shots", "")
    (rate,) = means_of_repeats([[shot.fit["rate"]] for shot in shots], scatter)
    diffusivity = case.terms.apply("diffusivity", rate * sample["thickness"] ** 2)
    results = {"diffusivity": Measurand("Thermal diffusivity", "m²/s", diffusivity)}
    if sample.get("density") and sample.get("specific_heat"):
        k = case.terms.apply("conductivity", diffusivity * sample["density"] * sample["specific_heat"])
        results["conductivity"] = Measurand("Thermal conductivity", "W/(m K)", k)
    return results
