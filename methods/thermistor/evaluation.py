"""Calibrate an array, amend or take its stored calibration, and measure the samples with it."""

from methods.case import Case
from methods.outcome import Findings, Measurand, Outcome
from methods.refusal import Refusal, at
from methods.thermistor import amendment, calibration, exhibits
from methods.thermistor.bridge import Bridge
from methods.thermistor.measuring import Measured, measure
from methods.thermistor.probes import ProbeArray
from methods.thermistor.session import Session
from methods.uncertainty.quantity import Quantity

AMENDMENT = "amendment"


def evaluate(case: Case, findings: Findings) -> Outcome:
    bridge, seen = Bridge.of(case), None
    if earlier := case.uses.get("sensor") or case.uses.get("base"):
        array = ProbeArray.from_tree(earlier.state)
        if "base" in case.uses:
            array, seen = amendment.amend(case, bridge, array, findings)
    else:
        array, seen = calibration.calibrate(case, bridge, findings)

    measured = _measure_all(case, array, bridge, findings)
    summary, points = exhibits.summary(case, array, bridge), {}
    if "sensor" not in case.uses:
        exhibits.show_calibration(case, array, summary, seen, findings)
        for one in array.references:
            k = case.terms.apply("conductivity", 1 / array.resistivity(Quantity.exact(one["rise"])))
            points[f"at {one['rise']:.3f} K ({one['name']})"] = _result(k)
    exhibits.show(case, array, measured, findings)
    samples = {one.name: _result(one.conductivity) for one in measured}
    return Outcome(samples, array.to_tree(), summary, points, gives=AMENDMENT if "base" in case.uses else "")


def _measure_all(case: Case, array: ProbeArray, bridge: Bridge, findings: Findings) -> list[Measured]:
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
        claims = {(file.digest, index): sample.name for file in files for index in measured[-1].used}
        if taken := sorted(claims.keys() & owners.keys()):
            message = (
                f"{sample.name}: probe {taken[0][1] + 1} also stands for {owners[taken[0]]} in "
                "the same session."
            )
            findings.warn("probe-shared", message, sample.name)
        owners |= claims
    return measured


def _result(conductivity: Quantity) -> dict[str, Measurand]:
    return {"conductivity": Measurand("Thermal conductivity", "W/(m K)", conductivity)}
