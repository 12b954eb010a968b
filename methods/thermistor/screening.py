"""Which of a sample's probes can be trusted. One that fails in one session is left out of all."""

import numpy as np

from methods.arrays import Array
from methods.case import Case, Sample
from methods.outcome import Findings
from methods.thermistor.probes import GOOD, RETIRED, ProbeArray, indexes, warning_code
from methods.thermistor.session import Session, robust_sd

OUTLIER, LEAST_OUTLYING = 5.0, 0.01  # robust standard deviations, and of the conductivity


def screen(
    case: Case,
    sample: Sample,
    array: ProbeArray,
    sessions: list[Session],
    mean_rise: Array,
    noise: Array,
    findings: Findings,
) -> tuple[list[int], dict[int, str]]:
    """The indexes of the probes to use, and the status of each of the others."""
    name, count = sample.name, len(array.probes)
    assigned = indexes(sample.get("probes"), count) or list(range(count))
    left_out = {index: array.probes[index].status for index in assigned if array.probes[index].status != GOOD}

    findings.checking("No probe is fouled, dead or saturated", "probe-outlier", "probe-saturated")

    def leave_out(index: int, status: str, why: str) -> None:
        left_out[index] = status
        findings.warn(warning_code(status), f"{name}: probe {index + 1} is left out, because {why}.", name)

    for index, status in list(left_out.items()):
        if status != RETIRED and "sensor" in case.uses:
            leave_out(index, status, f"its calibration found it {status}")
    for session in sessions:
        for index in sorted(session.faults.keys() & set(assigned) - left_out.keys()):
            status, why = session.faults[index]
            leave_out(index, status, f"{why} in {session.file.name}")
    for session, rises, noises in zip(sessions, mean_rise, noise, strict=True):
        sound = [index for index in assigned if index not in left_out]
        for index, deviation in _outliers(array, sound, rises, noises).items():
            against = f"than the others in {session.file.name}"
            if deviation > 0:
                leave_out(
                    index,
                    "fouled",
                    f"it runs {deviation:.2g} K warmer {against}, as with a bubble or fouling",
                )
                continue
            leave_out(index, "odd", f"it runs {-deviation:.2g} K cooler {against}")
            message = (
                f"{name}: a bubble only warms, so the probes that were kept may be the fouled ones. "
                "Repeat the session."
            )
            findings.warn("poor-fit", message, name)
    return [index for index in assigned if index not in left_out], left_out


def _outliers(array: ProbeArray, sound: list[int], rises: Array, noises: Array) -> dict[int, float]:
    if len(sound) < 3:
        return {}
    middle = float(np.median(rises[sound]))
    deviations = rises[sound] - middle
    per_rise = abs(float(array.curve.slope(middle) / array.curve.values(middle)))
    limit = max(
        OUTLIER * max(robust_sd(deviations), float(np.median(noises[sound]))), LEAST_OUTLYING / per_rise
    )
    return {index: float(off) for index, off in zip(sound, deviations, strict=True) if abs(off) > limit}
