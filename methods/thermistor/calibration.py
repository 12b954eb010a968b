"""Calibrates a whole array."""

import math
from collections.abc import Sequence

import numpy as np

from methods.arrays import Array
from methods.case import Case
from methods.outcome import Findings
from methods.refusal import Refusal
from methods.thermistor.bridge import Bridge
from methods.thermistor.lines import Lines, new_probe, odd_probes, scatter_of_probe, with_retired
from methods.thermistor.probes import ProbeArray, Scatter, indexes, kp_doubt, session_error
from methods.thermistor.references import References, check_order, observe
from methods.uncertainty.curve import Basis, Curve
from methods.uncertainty.fitting import fit
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.repeats import mean

# In W/(m K). Between water and ethanol they are 0.6 % of k on the bridge's curve, and 1.3 % on its line.
CURVATURE = {False: 0.005, True: 0.011}
MOST_SCATTER = 0.003  # of the rise; about 2 % in the conductivity of water


def calibrate(case: Case, bridge: Bridge, findings: Findings) -> tuple[ProbeArray, References]:
    if case.temperature is None:
        raise Refusal("a calibration holds at one temperature, which the case does not state.")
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
        check_order(seen, mean_rise)
        centre = float(mean_rise.mean())
        lines = Lines.through(seen, mean_rise, centre, bridge.straight)
        faults |= {} if last else odd_probes(lines, seen, sound)

    of_probe, of_session = scatter_of_probe(lines, seen, sound), _of_session(seen, mean_rise)
    if not bridge.straight and of_probe.sd > MOST_SCATTER * centre:
        findings.warn(
            "poor-fit",
            f"A probe's sessions disagree by {of_probe.sd:.2g} K. Look for bubbles, and repeat them.",
        )
    by_liquid = _by_liquid(case, seen, mean_rise, sound, of_session)
    curve = _curve(case, seen, by_liquid, bridge.straight, findings)
    if of_session is None:
        message = (
            "No reference session is repeated, so the budget lacks the scatter from session to session, such "
            "as that of the bridges' supply. Repeat one."
        )
        findings.warn("incomplete-budget", message)
    curvature = None
    if len(curve.basis.powers) == 2:
        label = "Curvature between two references"
        curvature = Quantity.of(case.error("curvature", label, "W/(m K)", CURVATURE[bridge.straight]))
    probes = [new_probe(case, seen, lines, index, of_probe, faults, findings) for index in range(count)]
    references = tuple(
        {"name": name, "conductivity": k, "rise": rise.value, "sessions": int(np.sum(seen.liquid == number))}
        for number, (name, k, rise) in enumerate(zip(seen.names, seen.conductivities, by_liquid, strict=True))
    )
    array = ProbeArray(
        probes=tuple(probes),
        curve=curve,
        centre=centre,
        curvature=curvature,
        of_probe=of_probe,
        of_session=of_session,
        temperature=case.temperature.value,
        duration=seen.sessions[0].duration,
        references=references,
    )
    return with_retired(case, array), seen


def _of_session(seen: References, mean_rise: Array) -> Scatter | None:
    deviations = mean_rise - np.array([mean_rise[seen.liquid == liquid].mean() for liquid in seen.liquid])
    dof = len(mean_rise) - len(seen.names) - seen.kp_fits
    return Scatter(math.sqrt(deviations @ deviations / dof), dof) if dof >= 1 else None


def _by_liquid(
    case: Case, seen: References, mean_rise: Array, sound: list[int], scatter: Scatter | None
) -> list[Quantity]:
    doubt = kp_doubt() if not seen.kp_fits else Quantity.exact(0)
    rises = [
        float(rise)
        + session_error(case, str(row), scatter)
        + doubt * float(seen.correction[row, sound].mean())
        for row, rise in enumerate(mean_rise)
    ]
    return [
        mean([rises[row] for row in np.flatnonzero(seen.liquid == liquid)])
        for liquid in range(len(seen.names))
    ]


def _curve(
    case: Case, seen: References, rises: Sequence[Quantity], as_published: bool, findings: Findings
) -> Curve:
    """1/k in the mean probe's rise. The paper draws a line through the two outer references (eq 8 to 10)."""
    points = sorted(
        zip(rises, (1 / k for k in seen.conductivities), strict=True), key=lambda pair: pair[1].value
    )
    x, y = map(list, zip(*([points[0], points[-1]] if as_published else points), strict=True))
    span = y[-1].value - y[0].value
    # A reference near either end shows no curvature.
    bends = any(0.15 < (one.value - y[0].value) / span < 0.85 for one in y)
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
