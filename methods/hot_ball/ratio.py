"""R = Q/ΔT for one liquid, from its cycles or as typed."""

import hashlib
import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from methods.arrays import Array
from methods.case import Case, Entry, Sample
from methods.hot_ball.cycles import BAND, STEADY_SECONDS, WINDOW, Cycle
from methods.hot_ball.meters import Meters
from methods.outcome import Findings
from methods.refusal import Refusal
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity

UNIT = "W/K"
OFF_TEMPERATURE = 1.0  # K; about 0.3 % in the conductivity of water


@dataclass(frozen=True)
class Observation:
    name: str
    ratio: Quantity
    power: float | None
    cycles: tuple[Cycle, ...] = ()

    @property
    def heating_time(self) -> float | None:
        return statistics.fmean(cycle.heating_time for cycle in self.cycles) if self.cycles else None


def observe(case: Case, entry: Entry, meters: Meters, findings: Findings) -> Observation:
    sample = entry.name if isinstance(entry, Sample) else None
    if bool(entry.files()) == bool(entry.get("ratio")):
        raise Refusal("give either its cycle files or its ratio Q/ΔT.")
    if entry.get("ratio"):
        return _typed(case, entry, meters, findings, sample)
    if entry.get("power"):
        raise Refusal("the cycle files state the power. Leave it out here.")

    files = entry.distinct_files(findings)
    cycles = tuple(cycle for file in files for cycle in meters.cycles(file))
    _check(case, entry.name, cycles, meters, findings, sample)
    # The readings have the identity of their files, so the same cycles are the same input in any run.
    identity = (
        "cycles:" + hashlib.sha256("".join(sorted(file.digest for file in files)).encode()).hexdigest()[:16]
    )

    def error(key: str, label: str, unit: str, u: float, dof: float, shape: str = "normal") -> Quantity:
        stated = Input(f"{identity}/{key}", 0.0, u, dof, shape, f"{entry.name}: {label}", unit, case.link)
        return Quantity.of(stated) if u else Quantity.exact(0)

    power = statistics.fmean(cycle.heating_power for cycle in cycles)
    return Observation(entry.name, _from_cycles(cycles, meters, error), power, cycles)


def _from_cycles(cycles: tuple[Cycle, ...], meters: Meters, error: Callable[..., Quantity]) -> Quantity:
    """The scatter of the readings that form ΔT, pooled, and any scatter between cycles beyond that."""
    count, unit = len(cycles), meters.indication_unit
    dof = 2 * (WINDOW - 1) * count
    to_mean_step = math.sqrt(2 / WINDOW / count)
    scatter = _pooled([cycle.indication[part] for cycle in cycles for part in (cycle.before, cycle.end)])
    step_error = error("scatter", "scatter of the readings", unit, scatter * to_mean_step, dof)
    # Steady readings of a coarse display agree, but that does not make them exact.
    digit = min(np.diff(np.unique(cycle.indication)).min() for cycle in cycles)
    hidden = math.sqrt(2 * max(digit**2 / 12 - scatter**2, 0))
    step_error += error("digit", "last digit of the readings", unit, hidden, math.inf, "triangular")
    ripple = _pooled([cycle.power[part] for cycle in cycles for part in (cycle.before, cycle.end)])
    power_error = error("power", "scatter of the power", "W", ripple * to_mean_step, dof)

    ratios = []
    for cycle in cycles:
        start, end = (float(cycle.indication[part].mean()) for part in (cycle.before, cycle.end))
        step = meters.temperature(end + step_error) - meters.temperature(Quantity.exact(start))
        ratios.append(meters.watts(cycle.heating_power + power_error) / step)
    mean = sum(ratios[1:], ratios[0]) / count
    if count == 1:
        return mean

    within = sum(
        (mean.sensitivities[key] * stated.u) ** 2
        for key, stated in (step_error + power_error).inputs.items()
        if stated.dof < math.inf
    )
    between = statistics.variance(ratio.value for ratio in ratios) / count
    beyond = math.sqrt(max(between - within, 0))
    # Its size depends on the corrections applied, so it is part of its identity.
    return mean + error(f"between/{beyond:.9g}", "scatter between the cycles", UNIT, beyond, count - 1)


def _pooled(groups: list[Array]) -> float:
    return math.sqrt(statistics.fmean(statistics.variance(group.tolist()) for group in groups))


def _typed(case: Case, entry: Entry, meters: Meters, findings: Findings, sample: str | None) -> Observation:
    """A typed ratio is as indicated: the corrections apply to it as they do to cycles."""
    ratio, power = entry["ratio"], entry.get("power")
    if meters.power:
        if power is None:
            raise Refusal("the power correction needs the power at which this ratio was taken.")
        meters.power.check_range(power, entry.name, findings, sample)
        ratio = ratio * meters.watts(Quantity.exact(power)) / power
    if meters.thermometer:
        if meters.indication_unit == "Ω" or case.temperature is None:
            raise Refusal("this thermometer correction needs cycle files, or a temperature to apply it at.")
        start = case.temperature.value
        step = power / entry["ratio"].value if power else 0.01
        for indication in (start, start + step):
            meters.thermometer.check_range(indication, entry.name, findings, sample)
        ends = [meters.temperature(Quantity.exact(indication)) for indication in (start, start + step)]
        ratio = ratio * step / (ends[1] - ends[0])
    return Observation(entry.name, ratio, power)


def _check(
    case: Case, name: str, cycles: tuple[Cycle, ...], meters: Meters, findings: Findings, sample: str | None
) -> None:
    findings.checking("Each heating reaches a steady state", "not-steady")
    findings.checking("The liquid has recovered before each cycle", "not-recovered")
    for cycle in cycles:
        if cycle.steady_for < STEADY_SECONDS:
            message = (
                f"{name}, {cycle.name}: the heated readings stay within 0.05 K for only "
                f"{cycle.steady_for:g} s of the {STEADY_SECONDS:g} s needed. Heat for longer."
            )
            findings.warn("not-steady", message, sample)
        if abs(cycle.drift) > BAND:
            message = (
                f"{name}, {cycle.name}: the temperature still drifts by {cycle.drift:+.2f} K "
                "before the heating."
            )
            findings.warn("not-recovered", message, sample)
        if case.temperature and abs(cycle.start_temperature - case.temperature.value) > OFF_TEMPERATURE:
            message = (
                f"{name}, {cycle.name}: the cycle starts at {cycle.start_temperature:.2f} °C, and the work "
                f"is stated to be at {case.temperature.value:g} °C."
            )
            findings.warn("temperature-differs", message, sample)
        if meters.power:
            meters.power.check_range(cycle.heating_power, name, findings, sample)
        if meters.thermometer:
            for part in (cycle.before, cycle.end):
                meters.thermometer.check_range(float(cycle.indication[part].mean()), name, findings, sample)

    coolest, *_, warmest = sorted(cycles * 2, key=lambda cycle: cycle.start_temperature)
    if (spread := warmest.start_temperature - coolest.start_temperature) > BAND:
        message = (
            f"{name}: {warmest.name} starts {spread:.3f} K above {coolest.name}. Wait until the liquid is "
            "back within 0.05 K before the next cycle."
        )
        findings.warn("not-recovered", message, sample)
