"""Calibrate a hot ball or take its stored calibration, and measure the samples with it."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

from methods.case import Case, Sample
from methods.hot_ball import exhibits, published
from methods.hot_ball.meters import Meters
from methods.hot_ball.ratio import Observation, observe
from methods.hot_ball.sensor import Reference, Sensor, calibrate
from methods.outcome import Findings, Measurand, Outcome, Results, properties
from methods.refusal import Refusal, at
from methods.uncertainty.covariance import standard_uncertainty
from methods.uncertainty.quantity import Quantity

LEAST_WATER = 5.0  # %; below it the uncertainty is as large as the value


def evaluate(case: Case, findings: Findings) -> Outcome:
    references: list[Observation] = []
    if "sensor" in case.uses:
        sensor = _stored(case, findings)
    else:
        meters = Meters.of(case, Meters())
        for entry in case.references:
            with at(f"reference {entry.name!r}"):
                references.append(observe(case, entry, meters, findings))
        sensor = calibrate(case, references, meters, _power_limit(case), findings)
        for observation in references:
            _check_conditions(sensor, observation, findings, None)

    samples, observed = {}, []
    for sample in case.samples:
        with at(f"sample {sample.name!r}"):
            observed.append(observe(case, sample, sensor.meters, findings))
            _check_conditions(sensor, observed[-1], findings, sample.name)
            samples[sample.name] = _measure(case, sensor, sample, observed[-1].ratio, findings)

    points = {}
    for reference in {r.name: r for r in sensor.references}.values() if references else ():
        if not sensor.xi.published or sensor.xi.roots(reference.ratio.value):
            name = f"at {1e3 * reference.ratio.value:.3f} mW/K ({reference.name})"
            with at(f"reference {reference.name!r}"):
                k = _conductivity(case, sensor, name, Quantity.exact(reference.ratio.value), reference)
            points[name] = properties(conductivity=k)

    exhibits.show(case, sensor, references, observed, samples, findings)
    is_published = case.options["budget"] == "published"
    return Outcome(samples, sensor.to_tree(), exhibits.summary(sensor), points, is_published)


def gauge(state: Any, anchor: Any) -> Results:
    sensor, points = Sensor.from_tree(state), {}
    for reference in Sensor.from_tree(anchor).references:
        with suppress(Refusal):
            k = sensor.xi.conductivity(Quantity.exact(reference.ratio.value), reference.xi)
            points[f"at {1e3 * reference.ratio.value:.3f} mW/K"] = properties(conductivity=k)
    return points


def _stored(case: Case, findings: Findings) -> Sensor:
    used = case.uses["sensor"]
    sensor = Sensor.from_tree(used.state)
    for role in ("thermometer", "power"):
        if role in case.uses and getattr(sensor.meters, role) is None:
            message = (
                f"{used.name} was made without a {role} correction, and its ξ-curve has absorbed that error. "
                "Correcting these readings counts it twice, unless the meter has changed."
            )
            findings.warn("corrections-differ", message)
    limit = _power_limit(case) or sensor.power_limit
    return replace(sensor, meters=Meters.of(case, sensor.meters), power_limit=limit)


def _power_limit(case: Case) -> float | None:
    limits = [
        case.inputs.get("power_limit"),
        "onset" in case.uses and case.uses["onset"].state["power_limit"],
    ]
    return min(filter(None, limits), default=None)


def _check_conditions(sensor: Sensor, observed: Observation, findings: Findings, sample: str | None) -> None:
    power = max((cycle.heating_power for cycle in observed.cycles), default=observed.power)
    if power and sensor.power_limit:
        findings.checking("The power is below the onset of convection", "convection")
    # A hundredth more is the wander of a heater that is set to the limit.
    if power and sensor.power_limit and power > 1.01 * sensor.power_limit:
        message = (
            f"{observed.name}: {1e3 * power:.3g} mW is above the sensor's limit of "
            f"{1e3 * sensor.power_limit:.3g} mW, beyond which the liquid may convect."
        )
        findings.warn("convection", message, sample)
    now, then = observed.heating_time, sensor.heating_time
    if now and then and not 0.9 <= now / then <= 1.1:
        message = (
            f"{observed.name}: heated for {now:.0f} s, and the calibration holds for {then:.0f} s. The "
            "temperature still creeps upward, so the times should be alike."
        )
        findings.warn("heating-time-differs", message, sample)


def _measure(
    case: Case, sensor: Sensor, sample: Sample, ratio: Quantity, findings: Findings
) -> dict[str, Measurand]:
    name, same = sample.name, sensor.named(sample["same_as"]) if sample.get("same_as") else None
    k = _conductivity(case, sensor, name, ratio, same) + _resolution(case, sample, "conductivity", "W/(m K)")
    results = properties(conductivity=k)
    _check_independence(sensor, name, ratio, k, same, findings)
    if sensor.xi.published and len(sensor.xi.roots(ratio.value)) > 1:
        message = (
            f"{name}: the curve gives {sensor.xi.alternatives(ratio.value)}. "
            "Its reference's branch was taken."
        )
        findings.warn("curve-not-monotonic", message, name)
    findings.checking("The samples lie within the calibrated range", "extrapolated")
    if not sensor.xi.low * 0.99 <= ratio.value <= sensor.xi.high * 1.01:
        findings.warn("extrapolated", f"{name}: its Q/ΔT lies outside the calibrated range.", name)

    if sensor.water and sample["ethanol_water"]:
        if not sensor.water.low * 0.85 <= k.value <= sensor.water.high * 1.15:
            raise Refusal(
                f"its conductivity, {k.value:.4g} W/(m K), is outside the range of the water-content curve. "
                "If it is no mixture of ethanol and water, do not ask for its water content (ethanol_water)."
            )
        is_published = case.options["budget"] == "published"
        water = published.water_content(case, sensor.water, k) if is_published else sensor.water(k)
        water = case.terms.apply("water_content", water) + _resolution(case, sample, "water_content", "%")
        results |= properties(water_content=water)
        if water.value < LEAST_WATER:
            message = (
                f"{name}: below about {LEAST_WATER:g} % water the method is not suitable for water content."
            )
            findings.warn("low-water-content", message, name)
        if water.value - 2 * standard_uncertainty(water) > 100:
            findings.warn(
                "extrapolated", f"{name}: over 100 % water, so it is no mixture of ethanol and water.", name
            )
    return results


def _check_independence(
    sensor: Sensor, name: str, ratio: Quantity, k: Quantity, same: Reference | None, findings: Findings
) -> None:
    cycles = {key for key in ratio.inputs if key.startswith("cycles:")}
    if twin := same or next((one for one in sensor.references if cycles & one.ratio.inputs.keys()), None):
        message = f"{name} is the calibration liquid {twin.name}, so a comparison with it is not independent."
        findings.warn("comparison-not-independent", message, name)
        known = twin.conductivity
        if abs(k.value - known.value) > 3 * math.hypot(standard_uncertainty(k), standard_uncertainty(known)):
            message = (
                f"{name} differs by {k.value / known.value - 1:+.1%} from {twin.name}, which it "
                "is said to be."
            )
            findings.warn("reference-differs", message, name)


def _conductivity(case: Case, sensor: Sensor, name: str, ratio: Quantity, same: Reference | None) -> Quantity:
    if case.options["budget"] == "published":
        k = published.conductivity(case, sensor, name, ratio, same)
    else:
        k = sensor.xi.conductivity(ratio, same.xi if same else None)
    return case.terms.apply("conductivity", k)


def _resolution(case: Case, sample: Sample, result: str, unit: str) -> Quantity | float:
    if not (step := sample.get(f"{result}_resolution")):
        return 0.0
    path = f"samples/{sample.name}/{result}_resolution"
    label = f"Resolution of the {result.replace('_', ' ')}"
    return Quantity.of(case.error(path, label, unit, step / math.sqrt(12), distribution="rectangular"))
