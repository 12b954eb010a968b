"""One sample's results as they are reported: budget, rounding, En, decision, Monte Carlo."""

import math
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from methods.case import Case, Sample
from methods.outcome import Findings, Measurand
from methods.refusal import Refusal
from methods.uncertainty.agreement import agreement
from methods.uncertainty.budget import budget
from methods.uncertainty.decisions import Specification, decide
from methods.uncertainty.estimate import Capability, Estimate, estimate
from methods.uncertainty.monte_carlo import Simulation, simulate, validate
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.rounding import reported

# A capability in one of these is plainly meant for another kind of comparison. Any other may be a slip.
_OTHER_QUANTITIES = ("°C", "K", "W", "V", "A", "Ω")


def report(
    case: Case, sample: Sample, results: Mapping[str, Measurand], findings: Findings, published: bool
) -> dict[str, Any]:
    for key in [*sample.references, *sample.specifications]:
        if key not in results:
            raise Refusal(f"it has no result {key!r} to compare. Its results: {', '.join(results)}.")
    coverage, trials = case.options["coverage"], case.options.get("monte_carlo")
    quantities = [measurand.quantity for measurand in results.values()]
    simulations = simulate(quantities, trials, coverage, case.options["seed"]) if trials else []

    entries = {}
    for index, (key, measurand) in enumerate(results.items()):
        x = estimate(measurand.quantity, coverage, _capabilities(case, key, measurand, findings), published)
        entry = entries[key] = _entry(measurand, x)
        subject = f"{sample.name}, {measurand.label}"
        if x.reported_U == 0:
            findings.warn("no-uncertainty", f"{subject}: no input gives it any uncertainty.", sample.name)
        if key in sample.references:
            entry |= _comparison(x, sample.references[key], coverage, published)
            if not entry["comparison"]["satisfactory"]:
                message = f"{subject}: En = {entry['en']:.2f}. It disagrees with its reference value."
                findings.warn("en-exceeded", message, sample.name)
        if key in sample.specifications:
            entry |= _conformity(x, sample.specifications[key])
        if simulations:
            found = entry["monte_carlo"] = _monte_carlo(x, simulations[index])
            if found["verdict"] == "not-valid":
                held = x.value - x.reported_U <= found["low"] and found["high"] <= x.value + x.reported_U
                message = (
                    f"{subject}: Monte Carlo gives {found['low']:.7g} to {found['high']:.7g}, and first "
                    f"order {x.value - x.U:.7g} to {x.value + x.U:.7g}. "
                    + (
                        "The reported interval holds it."
                        if held
                        else "The reported interval does not hold it."
                    )
                )
                findings.warn("first-order-not-valid", message, sample.name)
    return entries


def _capabilities(case: Case, key: str, measurand: Measurand, findings: Findings) -> list[Capability]:
    stated = [
        *case.capability.get(key, ()),
        *(replace(one, relative_U=0) for one in case.capability.get(measurand.twin, ())),
    ]
    holding = [one for one in stated if one.holds_for(measurand.unit)]
    if not holding and any(one.unit not in _OTHER_QUANTITIES for one in stated):
        message = (
            f"{measurand.label} is in {measurand.unit or 'no unit'}, and its capability is stated for "
            f"{stated[0].unit}."
        )
        findings.warn("capability-not-applied", message, "")
    return holding


def _entry(measurand: Measurand, x: Estimate) -> dict[str, Any]:
    value, expanded = reported(x.value, x.U, x.floor)
    return {
        "label": measurand.label,
        "value": x.value,
        "unit": measurand.unit,
        "u": x.u,
        "dof": x.dof if x.dof < math.inf else None,
        "coverage_factor": x.k,
        "U": x.U,
        "capability": x.floor or None,
        "reported": {"value": value, "U": expanded},
        "budget": [dict(vars(row)) for row in budget(x.quantity)],
    }


def _comparison(x: Estimate, stated: Quantity, coverage: float, independent: bool) -> dict[str, Any]:
    reference = estimate(stated, coverage)
    if k := next((one.k for one in stated.inputs.values()), None):
        reference = replace(reference, k=k)  # En takes a certificate's U as it is printed
    found = agreement(x, reference, independent)
    value, expanded = reported(reference.value, reference.U)
    return {
        "en": found.en,
        "zeta": found.zeta,
        "comparison": {
            "value": reference.value,
            "U": reference.U,
            "reported": {"value": value, "U": expanded},
            "source": ", ".join(one.name for one in stated.inputs.values()),
            "correlation": found.correlation,
            "satisfactory": found.satisfactory,
        },
    }


def _conformity(x: Estimate, specification: Specification) -> dict[str, Any]:
    decision = decide(x, specification)
    details = {"guard_band": decision.guard_band, "probability": decision.probability}
    return {"decision": decision.outcome, "conformity": asdict(specification) | details}


def _monte_carlo(x: Estimate, simulation: Simulation) -> dict[str, Any]:
    return asdict(simulation) | asdict(validate(x, simulation))
