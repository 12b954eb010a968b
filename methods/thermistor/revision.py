"""Retires single probes, or calibrates them anew against the curve of an earlier calibration."""

from dataclasses import replace

import numpy as np

from methods.case import Case
from methods.outcome import Findings
from methods.refusal import Refusal
from methods.thermistor.bridge import Bridge
from methods.thermistor.lines import Lines, new_probe, scatter_of_probe, with_retired
from methods.thermistor.probes import GOOD, ProbeArray, check_alike, indexes, session_error
from methods.thermistor.references import References, check_order, observe
from methods.uncertainty.quantity import Quantity, linearised


def revise(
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
        return with_retired(case, array), None

    seen = observe(case, bridge, array.temperature, wanted, findings)
    check_alike(seen.sessions[0], len(array.probes), array.duration, "the earlier calibration")
    faults = {index: seen.faults[index] for index in wanted if index in seen.faults}
    check_order(seen, np.median(seen.rise[:, [index for index in wanted if index not in faults]], axis=1))
    by_liquid = [_rise_at(array, name, k) for name, k in zip(seen.names, seen.conductivities, strict=True)]
    known = [
        by_liquid[liquid] + session_error(case, f"{row}", array.of_session)
        for row, liquid in enumerate(seen.liquid)
    ]
    lines = Lines.through(seen, np.array([rise.value for rise in known]), array.centre, bridge.straight)

    probes = list(array.probes)
    for index in wanted:
        scatter = replace(
            array.of_probe, sd=max(array.of_probe.sd, scatter_of_probe(lines, seen, [index]).sd)
        )
        new = new_probe(case, seen, lines, index, scatter, faults, findings)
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
    return with_retired(case, replace(array, probes=tuple(probes))), seen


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
