"""Calibrate an array, revise or take its stored calibration, and measure the samples with it."""

from typing import Any

from methods.case import Case
from methods.outcome import Findings, Outcome, Results, properties
from methods.refusal import Refusal, at
from methods.thermistor import calibration, exhibits, revision
from methods.thermistor.bridge import Bridge
from methods.thermistor.measuring import Measured, Unmeasured, measure
from methods.thermistor.probes import GOOD, ProbeArray
from methods.thermistor.session import Session
from methods.uncertainty.quantity import Quantity

REVISION = "revision"


def evaluate(case: Case, findings: Findings) -> Outcome:
    bridge, seen = Bridge.of(case), None
    if any(isinstance(value, Quantity) and value.inputs for value in case.inputs.values.values()):
        findings.notes.append(
            "The bridge's constants count by their values alone: the calibration absorbs their errors."
        )
    if earlier := case.uses.get("sensor") or case.uses.get("base"):
        array = ProbeArray.from_tree(earlier.state)
        if "base" in case.uses:
            array, seen = revision.revise(case, bridge, array, findings)
    else:
        array, seen = calibration.calibrate(case, bridge, findings)

    tried = _measure_all(case, array, bridge, findings)
    measured = [one for one in tried if isinstance(one, Measured)]
    for one in tried:
        if isinstance(one, Unmeasured):
            code, message = one.cause
            if not measured:
                raise Refusal(f"{message} ({code})")
            findings.warn(code, message, one.name)
    summary, points = exhibits.summary(case, array, bridge), {}
    if "sensor" not in case.uses:
        exhibits.show_calibration(case, array, summary, seen, findings)
        for liquid in () if "base" in case.uses else array.references:
            k = case.terms.apply("conductivity", 1 / array.resistivity(Quantity.exact(liquid["rise"])))
            points[f"at {liquid['rise']:.3f} K ({liquid['name']})"] = properties(conductivity=k)
    exhibits.show(case, array, tried, findings)
    samples = {one.name: properties(conductivity=one.conductivity) for one in measured}
    gives = REVISION if "base" in case.uses else ""
    return Outcome(samples, array.to_tree(), summary, points, gives=gives, temperature=array.temperature)


def gauge(state: Any, anchor: Any) -> Results:
    array, rises = ProbeArray.from_tree(state), [one["rise"] for one in anchor["references"]]
    slack = 0.1 * (array.curve.high - array.curve.low)
    return {
        f"at {rise:.3f} K": properties(conductivity=1 / array.resistivity(Quantity.exact(rise)))
        for rise in rises
        if array.curve.low - slack <= rise <= array.curve.high + slack
    }


def probe_gauge(state: Any, anchor: Any, number: int) -> Results:
    """What one probe makes of the rises that it gave in the anchor's references."""
    array, other = ProbeArray.from_tree(state), ProbeArray.from_tree(anchor)
    if number > min(len(array.probes), len(other.probes)):
        return {}
    own, anchored = array.probes[number - 1], other.probes[number - 1]
    if (own.status, anchored.status) != (GOOD, GOOD):
        return {}
    rises = [
        anchored.level.value + anchored.slope.value * (one["rise"] - other.centre) for one in other.references
    ]
    # Brought to this calibration's temperature, as a measurement's are.
    warmer = other.temperature - array.temperature

    def mean_rise(rise: float) -> Quantity:
        return array.centre + (rise + own.kp_at(rise) * warmer - own.level) / own.slope

    return {
        f"at {rise:.3f} K": properties(conductivity=1 / array.resistivity(mean_rise(rise))) for rise in rises
    }


def _measure_all(
    case: Case, array: ProbeArray, bridge: Bridge, findings: Findings
) -> list[Measured | Unmeasured]:
    sessions: dict[str, Session] = {}
    owners: dict[tuple[str, int], str] = {}
    measured = []
    for sample in case.samples:
        with at(f"sample {sample.name!r}"):
            if not (files := sample.distinct_files(findings)):
                raise Refusal("it needs the files of its sessions.")
            for file in files:
                if file.digest not in sessions:
                    sessions[file.digest] = Session.of(file, case.inputs["counts_limit"])
            measured.append(
                measure(case, sample, array, bridge, [sessions[file.digest] for file in files], findings)
            )
        used = measured[-1].used if isinstance(measured[-1], Measured) else []
        claims = {(file.digest, index): sample.name for file in files for index in used}
        if taken := sorted(claims.keys() & owners.keys()):
            message = (
                f"{sample.name}: probe {taken[0][1] + 1} also stands for {owners[taken[0]]} in "
                "the same session."
            )
            findings.warn("probe-shared", message, sample.name)
        owners |= claims
    return measured
