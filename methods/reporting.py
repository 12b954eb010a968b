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
from methods.uncertainty.estimate import Estimate, estimate
from methods.uncertainty.monte_carlo import Simulation, simulate, validate
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.rounding import reported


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
        capabilities = [one for one in case.capability.get(key, ()) if one.unit in ("", measurand.unit)]
        x = estimate(measurand.quantity, coverage, capabilities, normal=published)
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
                message = (
                    f"{subject}: Monte Carlo gives {found['low']:.7g} to {found['high']:.7g}, and first "
                    f"order {x.value - x.U:.7g} to {x.value + x.U:.7g}. Rely on the Monte Carlo interval."
                )
                findings.warn("first-order-not-valid", message, sample.name)
    return entries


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
