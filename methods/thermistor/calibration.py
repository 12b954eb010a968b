"""Calibrates a whole array, or some of its probes against the curve of an earlier calibration."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from methods.case import Case
from methods.outcome import Findings
from methods.refusal import Refusal
from methods.thermistor.bridge import Bridge
from methods.thermistor.probes import (
    GOOD,
    RETIRED,
    Probe,
    ProbeArray,
    Scatter,
    check_alike,
    indexes,
    warning_code,
)
from methods.thermistor.references import References, observe
from methods.thermistor.session import SPIKE, robust_sd
from methods.uncertainty.curve import Basis, Curve
from methods.uncertainty.fitting import fit
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity, linearised
from methods.uncertainty.regression import Array
from methods.uncertainty.repeats import mean

# In W/(m K). Between water and ethanol they are 0.6 % of k on the bridge's curve, and 1.3 % on its line.
CURVATURE = {False: 0.005, True: 0.011}
LEAST_ODDNESS = 0.03  # of a probe's slope over its level, before it can count as unlike the others


@dataclass(frozen=True)
class Lines:
    """Each probe's rise against the mean probe's."""

    level: Array
    slope: Array
    solver: Array
    """Turns a probe's rises into its level and slope."""
    residuals: Array
    dof: int

    @classmethod
    def through(cls, seen: References, mean_rise: Array, centre: float, proportional: bool) -> "Lines":
        """As published, a probe has only the factor Kk."""
        design = np.column_stack([np.ones_like(mean_rise), mean_rise - centre])
        solver: Any = (
            np.outer([centre, 1], np.ones_like(mean_rise)) / mean_rise.sum()
            if proportional
            else np.linalg.pinv(design)
        )
        level, slope = solver @ seen.rise
        dof = len(mean_rise) - (1 if proportional else 2) - seen.kp_fits
        return cls(level, slope, solver, seen.rise - design @ [level, slope], dof)


def calibrate(case: Case, bridge: Bridge, findings: Findings) -> tuple[ProbeArray, References]:
    if case.temperature is None:
        raise Refusal("a calibration holds at one temperature, which the case does not state.")
    if case.calibration.get("recalibrate"):
        raise Refusal("calibration: recalibrate needs the earlier calibration, as `base` under [uses].")
    seen = observe(case, bridge, case.temperature.value, None, findings)
    count = seen.rise.shape[1]
    if count != (stated := case.inputs.get("probe_count") or count):
        raise Refusal(
            f"{seen.sessions[0].file.name}: it has {count} probes, and the array is stated to have {stated}."
        )
    retired = indexes(case.calibration.get("retire"), count)
    faults = {index: fault for index, fault in seen.faults.items() if index not in retired}

    for last in (False, True):  # first to find the odd probes, then without them
        if not (sound := [index for index in range(count) if index not in faults and index not in retired]):
            raise Refusal("no probe is left to calibrate.")
        mean_rise = seen.rise[:, sound].mean(axis=1)
        _check_order(seen, mean_rise)
        centre = float(mean_rise.mean())
        lines = Lines.through(seen, mean_rise, centre, bridge.straight)
        faults |= {} if last else _odd(lines, seen, sound)

    of_probe, of_session = _of_probe(lines, seen, sound), _of_session(seen, mean_rise)
    by_liquid = _by_liquid(case, seen, mean_rise, sound, of_session)
    curve = _curve(case, seen, by_liquid, bridge.straight, findings)
    curvature = None
    if len(curve.basis.powers) == 2:
        label = "Curvature between two references"
        curvature = Quantity.of(case.error("curvature", label, "W/(m K)", CURVATURE[bridge.straight]))
    probes = [_probe(case, seen, lines, index, of_probe, faults, findings) for index in range(count)]
    references = tuple(
        {"name": name, "conductivity": k, "rise": rise.value, "sessions": int(np.sum(seen.liquid == number))}
        for number, (name, k, rise) in enumerate(zip(seen.names, seen.conductivities, by_liquid, strict=True))
    )
    duration = seen.sessions[0].duration
    array = ProbeArray(
        tuple(probes),
        curve,
        centre,
        curvature,
        of_probe,
        of_session,
        case.temperature.value,
        duration,
        references,
    )
    return _retired(case, array), seen


def amend(
    case: Case, bridge: Bridge, array: ProbeArray, findings: Findings
) -> tuple[ProbeArray, References | None]:
    """The other probes and the shared curve stay as they are."""
    wanted = indexes(case.calibration.get("recalibrate"), len(array.probes))
    if bool(wanted) != bool(case.references) or not (wanted or case.calibration.get("retire")):
        raise Refusal(
            "with an earlier calibration, name probes to retire, or probes to recalibrate and "
            "their references."
        )
    if both := set(case.calibration.get("recalibrate") or ()) & set(case.calibration.get("retire") or ()):
        raise Refusal(f"probe {min(both)} cannot be both retired and recalibrated.")
    if not wanted:
        return _retired(case, array), None

    seen = observe(case, bridge, array.temperature, wanted, findings)
    check_alike(seen.sessions[0], len(array.probes), array.duration, "the earlier calibration")
    faults = {index: seen.faults[index] for index in wanted if index in seen.faults}
    _check_order(seen, np.median(seen.rise[:, [index for index in wanted if index not in faults]], axis=1))
    by_liquid = [_rise_at(array, name, k) for name, k in zip(seen.names, seen.conductivities, strict=True)]
    known = [
        by_liquid[liquid] + _session_error(case, f"{row}", array.of_session)
        for row, liquid in enumerate(seen.liquid)
    ]
    lines = Lines.through(seen, np.array([rise.value for rise in known]), array.centre, bridge.straight)

    probes = list(array.probes)
    for index in wanted:
        scatter = replace(array.of_probe, sd=max(array.of_probe.sd, _of_probe(lines, seen, [index]).sd))
        new = _probe(case, seen, lines, index, scatter, faults, findings)
        level, slope = (
            linearised(0.0, list(zip(known, -lines.slope[index] * row, strict=True))) for row in lines.solver
        )
        # Kp was found at the probe's mean rise in these sessions, which need not be its level.
        kp = new.kp + new.kp_slope * (new.level.value - float(seen.rise[:, index].mean()))
        probes[index] = (
            replace(new, kp=kp, level=new.level + level, slope=new.slope + slope)
            if new.status == GOOD
            else new
        )
    return _retired(case, replace(array, probes=tuple(probes))), seen


def _probe(
    case: Case,
    seen: References,
    lines: Lines,
    index: int,
    scatter: Scatter,
    faults: dict[int, tuple[str, str]],
    findings: Findings,
) -> Probe:
    if index in faults or lines.slope[index] <= 0:
        status, why = faults.get(index, ("fouled", "it does not tell the liquids apart"))
        if index + 1 not in (case.calibration.get("retire") or ()):
            findings.warn(warning_code(status), f"Probe {index + 1} is not calibrated: {why}.", "")
        return Probe(status, case.link, 1.0, 0.0, 0.0, Quantity.exact(1), Quantity.exact(1), False)
    ensemble, label = f"{case.scope}/probes", "Each probe's own coefficients"
    errors = [
        Quantity.of(
            case.error(
                f"probes/{index + 1}/{part}", label, "K", scatter.sd, dof=scatter.dof, ensemble=ensemble
            )
        )
        for part in range(2)
    ]
    axes, sizes, _ = np.linalg.svd(lines.solver, full_matrices=False)
    level, slope = (
        linearised(float(value), list(zip(errors, row * sizes, strict=True)))
        for value, row in zip((lines.level[index], lines.slope[index]), axes, strict=True)
    )
    kn, kp, kp_slope = (float(column[index]) for column in (seen.kn, seen.kp, seen.kp_slope))
    return Probe(GOOD, case.link, kn, kp, kp_slope, level, slope, seen.kp_fits > 0)


def _retired(case: Case, array: ProbeArray) -> ProbeArray:
    retired = indexes(case.calibration.get("retire"), len(array.probes))
    probes = (
        replace(one, status=RETIRED, calibrated_in=case.link) if index in retired else one
        for index, one in enumerate(array.probes)
    )
    return replace(array, probes=tuple(probes))


def _check_order(seen: References, rise: Array) -> None:
    k = np.array([seen.conductivities[liquid].value for liquid in seen.liquid])
    for better, poorer in np.argwhere((k[:, None] > 1.1 * k) & (rise[:, None] >= rise))[:1]:
        raise Refusal(
            f"the reference {seen.names[seen.liquid[better]]!r} conducts better than "
            f"{seen.names[seen.liquid[poorer]]!r}, "
            f"yet the probes rise no less in {seen.sessions[better].file.name} than in "
            f"{seen.sessions[poorer].file.name}. "
            "Check that each liquid has its own files."
        )


def _odd(lines: Lines, seen: References, sound: list[int]) -> dict[int, tuple[str, str]]:
    """A bubble in one session leaves a residual. One in every session of a liquid leaves an odd slope."""
    if len(sound) < 5:
        return {}
    shape = lines.slope[sound] / lines.level[sound]
    shape = shape / np.median(shape) - 1
    unlike = np.abs(shape) > max(SPIKE * robust_sd(shape), LEAST_ODDNESS)
    residuals = lines.residuals[:, sound] - np.median(lines.residuals[:, sound], axis=1, keepdims=True)
    limit = SPIKE * max(*map(robust_sd, residuals), float(np.median(seen.noise[sound])))
    unsteady = np.abs(residuals).max(axis=0) > limit
    return {
        index: ("fouled", "its sessions disagree" if varies else "it responds unlike the other probes")
        for index, odd, varies in zip(sound, unlike, unsteady, strict=True)
        if odd or varies
    }


def _of_probe(lines: Lines, seen: References, sound: list[int]) -> Scatter:
    pulses = Scatter(
        math.sqrt(np.mean(seen.noise[sound] ** 2)),
        int(sum(s.pulses[sound].sum() - len(sound) for s in seen.sessions)),
    )
    if (dof := lines.dof * len(sound)) < 1:
        return pulses
    return max(
        pulses, Scatter(math.sqrt(np.sum(lines.residuals[:, sound] ** 2) / dof), dof), key=lambda one: one.sd
    )


def _of_session(seen: References, mean_rise: Array) -> Scatter | None:
    deviations = mean_rise - np.array([mean_rise[seen.liquid == liquid].mean() for liquid in seen.liquid])
    dof = len(mean_rise) - len(seen.names) - seen.kp_fits
    return Scatter(math.sqrt(deviations @ deviations / dof), dof) if dof >= 1 else None


def _session_error(case: Case, key: str, scatter: Scatter | None) -> Quantity:
    if scatter is None:
        return Quantity.exact(0)
    label, ensemble = "Scatter of the reference sessions", f"{case.scope}/sessions"
    return Quantity.of(
        case.error(f"sessions/{key}", label, "K", scatter.sd, dof=scatter.dof, ensemble=ensemble)
    )


def _by_liquid(
    case: Case, seen: References, mean_rise: Array, sound: list[int], scatter: Scatter | None
) -> list[Quantity]:
    doubt = kp_doubt() if not seen.kp_fits else Quantity.exact(0)
    rises = [
        float(rise)
        + _session_error(case, str(row), scatter)
        + doubt * float(seen.correction[row, sound].mean())
        for row, rise in enumerate(mean_rise)
    ]
    return [
        mean([rises[row] for row in np.flatnonzero(seen.liquid == liquid)])
        for liquid in range(len(seen.names))
    ]


def kp_doubt() -> Quantity:
    label = "Kp, taken from the bridge and not measured"
    return Quantity.of(
        Input("thermistor:kp", 0.0, 0.5, label=label, unit="relative", link="Model of the bridge")
    )


def _curve(
    case: Case, seen: References, rises: Sequence[Quantity], as_published: bool, findings: Findings
) -> Curve:
    """1/k in the mean probe's rise. The paper draws a line through the two outer references (eq 8 to 10)."""
    points = sorted(
        zip(rises, (1 / k for k in seen.conductivities), strict=True), key=lambda pair: pair[1].value
    )
    x, y = map(list, zip(*([points[0], points[-1]] if as_published else points), strict=True))
    span = y[-1].value - y[0].value
    bends = any(
        0.15 < (one.value - y[0].value) / span < 0.85 for one in y
    )  # one near an end shows no curvature
    curve = fit(
        x, y, Basis.polynomial(2 if bends else 1, x), case.error("curve", "the shared curve", "m K/W")
    )
    if min(curve.slope(curve.low), curve.slope(curve.high)) <= 0:
        raise Refusal(
            "the references give a curve that turns over (curve-not-monotonic). Check their values and files."
        )
    if curve.dof and (curve.chi_square or 0) > 25 * curve.dof:
        findings.warn(
            "poor-fit", "The references miss the shared curve by far more than their uncertainties."
        )
    return curve


def _rise_at(array: ProbeArray, name: str, conductivity: Quantity) -> Quantity:
    """The mean probe's rise in a liquid, by Newton's method on the shared curve."""
    curve, rise = array.curve, array.centre
    low, high = curve.values(np.array([curve.low, curve.high]))
    if not low - 0.1 * (high - low) <= 1 / conductivity.value <= high + 0.1 * (high - low):
        raise Refusal(f"the reference {name!r} lies outside the range of the earlier calibration.")
    for _ in range(20):
        rise -= float((curve.values(rise) - 1 / conductivity.value) / curve.slope(rise))
    miss = 1 / conductivity - array.resistivity(Quantity.exact(rise))
    return linearised(rise, [(miss, 1 / float(curve.slope(rise)))], "the earlier calibration's curve")
