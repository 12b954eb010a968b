"""A solid's diffusivity, and with its density and specific heat its conductivity."""

import math
import statistics

import numpy as np

from methods.case import Case, Readings, Sample
from methods.fit_exhibits import judge, judge_repeats
from methods.laser_flash import slab
from methods.laser_flash.rise import LEAST_RISING, Rise
from methods.laser_flash.trace import PLOTTED_SAMPLES, Shot, plots
from methods.outcome import Findings, Measurand, Outcome, Table, properties
from methods.refusal import Refusal, at
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.repeats import means_of_repeats

LEAST_HALF_TIMES = 3.5
MOST_SHAPE_ERROR = 0.1


def evaluate(case: Case, findings: Findings) -> Outcome:
    if not case.samples:
        raise Refusal("it needs at least one sample.")
    samples: dict[str, dict[str, Measurand]] = {}
    rows: list[list[object]] = []
    for sample in case.samples:
        with at(f"sample {sample.name!r}"):
            found = [_shot(case, sample, file, rows, findings) for file in sample.distinct_files(findings)]
            shots = [shot for shot, _ in found]
            values = [shot.fit["rate"].value * sample["thickness"].value ** 2 for shot in shots]
            judge_repeats(sample.name, "diffusivity", values, findings, sample.name)
            samples[sample.name] = _results(
                case, sample, shots, statistics.fmean(error for _, error in found)
            )
        if len(samples) <= PLOTTED_SAMPLES:
            findings.plots += plots(sample.name, shots)
    columns = [("Sample", ""), ("Trace", ""), ("t½ (ms)", ".4g"), ("Biot", ".3f")]
    columns += [
        (title, "#.4g") for title in ("Whole curve", "Eq 28", "Half time", "Half time, pulse-corrected")
    ]
    note = "Diffusivities in mm²/s. Only the whole curve allows for heat loss, whose Biot number is shown."
    findings.tables.append(Table("Diffusivity by each procedure", columns, rows, note))
    findings.notes.append(
        "The early rise is fitted by eq 28, as published."
        if case.options["model"] == "published"
        else "The whole curve is fitted, with the pulse, heat loss from both faces and the baseline."
    )
    return Outcome(samples, state={})


def _shot(
    case: Case, sample: Sample, file: Readings, rows: list[list[object]], findings: Findings
) -> tuple[Shot, float]:
    """The fit that the case asks for, and the relative error that the shape of the rise leaves open."""
    rise = Rise.of(case, file, sample.quantity("pulse_length") or Quantity.exact(0))
    whole = rise.whole_curve()
    rate, time = whole.fit["rate"].value, rise.trace.time
    expected = slab.PARKER / rate + rise.delay
    if time[-1] < LEAST_HALF_TIMES * expected:
        raise Refusal(
            f"{file.name}: the trace is truncated. It ends at {1e3 * time[-1]:.3g} ms, before the rise is "
            f"over. Record for {LEAST_HALF_TIMES:g} half times or more."
        )
    if np.count_nonzero((time > 0) & (time < 2 * expected)) < LEAST_RISING:
        raise Refusal(
            f"{file.name}: fewer than {LEAST_RISING} readings show the rise. A solid needs its rear face, "
            "sampled fast enough from time 0 on."
        )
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
        message = (
            f"{file.name}: eq 28 ignores heat loss and long pulses, and is over 1 % from the "
            "whole curve here."
        )
        findings.warn("poor-fit", message, sample.name)
    judge(chosen.fit, file, ("rate",), findings, sample.name)
    if abs(error := rise.shape_error(whole)) > MOST_SHAPE_ERROR:
        message = (
            f"{file.name}: a free time 0 moves the result by {error:+.0%}. Is time 0 the start of the pulse?"
        )
        findings.warn("poor-fit", message, sample.name)
    return chosen, error


def _results(case: Case, sample: Sample, shots: list[Shot], shape_error: float) -> dict[str, Measurand]:
    scatter = case.error(f"repeats/{sample.name}", f"{sample.name}: scatter between the shots", "")
    (rate,) = means_of_repeats([[shot.fit["rate"]] for shot in shots], scatter)
    if shape_error:
        label = f"{sample.name}: shape of the rise; a free time 0 gives {shape_error:+.1%}"
        u = abs(shape_error) / math.sqrt(3)
        rate *= 1 + Quantity.of(
            case.error(f"shape/{sample.name}", label, "relative", u, distribution="rectangular")
        )
    diffusivity = case.terms.apply("diffusivity", rate * sample["thickness"] ** 2)
    results = properties(diffusivity=diffusivity)
    if sample.get("density") and sample.get("specific_heat"):
        k = case.terms.apply("conductivity", diffusivity * sample["density"] * sample["specific_heat"])
        results |= properties(conductivity=k)
    return results
