"""Each probe's line against the mean probe, from which its coefficients and its faults follow."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from methods.arrays import Array
from methods.case import Case
from methods.outcome import Findings
from methods.thermistor.probes import GOOD, RETIRED, Probe, ProbeArray, Scatter, indexes, warning_code
from methods.thermistor.references import References
from methods.thermistor.session import SPIKE, robust_sd
from methods.uncertainty.quantity import Quantity, linearised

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


def new_probe(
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


def with_retired(case: Case, array: ProbeArray) -> ProbeArray:
    retired = indexes(case.calibration.get("retire"), len(array.probes))
    probes = (
        replace(one, status=RETIRED, calibrated_in=case.link) if index in retired else one
        for index, one in enumerate(array.probes)
    )
    return replace(array, probes=tuple(probes))


def odd_probes(lines: Lines, seen: References, sound: list[int]) -> dict[int, tuple[str, str]]:
    """A bubble in one session leaves a residual or an odd Kp, and in all of a liquid's an odd slope."""
    if len(sound) < 3:
        return {}
    noise, level = float(np.median(seen.noise[sound])), lines.level[sound]

    def stands_out(values: Array, least: float) -> np.ndarray:
        deviations = values - np.median(values)
        widened = 1 + 10 / len(sound)  # a few probes tell their own spread poorly
        return np.abs(deviations) > max(SPIKE * widened * robust_sd(deviations), least)

    shape = lines.slope[sound] / level
    unlike = stands_out(shape, LEAST_ODDNESS * float(np.median(shape)))
    unsteady = [stands_out(row, SPIKE * noise) for row in lines.residuals[:, sound]]
    for rise in seen.rise[:, sound] if seen.kp_fits else ():
        kp = seen.kp[sound] + seen.kp_slope[sound] * (rise - level)
        unsteady.append(stands_out(kp, 2 * SPIKE * noise))
    return {
        index: ("fouled", "its sessions disagree" if varies else "it responds unlike the other probes")
        for index, odd, varies in zip(sound, unlike, np.any(unsteady, axis=0), strict=True)
        if odd or varies
    }


def scatter_of_probe(lines: Lines, seen: References, sound: list[int]) -> Scatter:
    pulses = Scatter(
        math.sqrt(np.mean(seen.noise[sound] ** 2)),
        int(sum(s.pulses[sound].sum() - len(sound) for s in seen.sessions)),
    )
    if (dof := lines.dof * len(sound)) < 1:
        return pulses
    return max(
        pulses, Scatter(math.sqrt(np.sum(lines.residuals[:, sound] ** 2) / dof), dof), key=lambda one: one.sd
    )
