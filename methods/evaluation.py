"""From a case to its result document, the same way for every method."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np

from methods.case import Case, Sample
from methods.catalogue import METHODS
from methods.outcome import Findings
from methods.refusal import Refusal, at
from methods.reporting import report
from methods.uncertainty.archive import pack

FORMAT = 1
Progress = Callable[[float, str], None]


def evaluate(case: Case, progress: Progress = lambda done, step: None) -> dict[str, Any]:
    findings = Findings()
    for used in case.uses.values():
        for warning in used.warnings:
            findings.warn(warning.code, f"From {used.name}: {warning.message}")

    progress(0.0, "Evaluating the readings")
    try:
        with np.errstate(all="raise", under="ignore"):
            outcome = METHODS[case.method].evaluate(case, findings)
    except (ArithmeticError, np.linalg.LinAlgError):
        raise Refusal("the numbers are too large or too small to compute with. Check their units.") from None

    points: dict[str, Any] = {}
    samples: dict[str, Any] = {}
    work = [(points, "point", Sample(name), results) for name, results in outcome.points.items()]
    work += [(samples, "sample", sample, outcome.samples[sample.name]) for sample in case.samples]
    for index, (reported, kind, sample, results) in enumerate(work):
        progress((index + 1) / (len(work) + 1), f"Uncertainty of {sample.name}")
        with at(f"{kind} {sample.name!r}"):
            reported[sample.name] = report(case, sample, results, findings, outcome.published_budget)

    quantities = {
        name: {key: measurand.quantity for key, measurand in results.items()}
        for name, results in outcome.samples.items()
    }
    return {
        "format": FORMAT,
        "method": case.method,
        "simulated": case.simulated,
        "temperature": case.temperature.value if case.temperature else None,
        "coverage": case.options["coverage"],
        "calibration": {**outcome.summary, "points": points} if outcome.summary else {},
        "samples": samples,
        "warnings": [asdict(warning) for warning in findings.warnings],
        "notes": findings.notes,
        "tables": [asdict(table) for table in findings.tables],
        "plots": [asdict(plot) for plot in findings.plots],
        "stored": pack({"calibration": outcome.state, "terms": case.terms.to_tree(), "samples": quantities}),
    }
