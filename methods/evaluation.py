"""From a case to its result document, the same way for every method."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np

from methods.case import Case, Sample
from methods.catalogue import METHODS
from methods.declaration import FAILED, Method
from methods.outcome import Findings, Plot, Table
from methods.refusal import Refusal, at
from methods.reporting import report
from methods.uncertainty.archive import pack

FORMAT = 1
Progress = Callable[[float, str], None]


def evaluate(case: Case, progress: Progress = lambda done, step: None) -> dict[str, Any]:
    method, findings = METHODS[case.method], Findings()
    _inherit_warnings(case, method, findings)
    progress(0.0, "Evaluating the readings")
    try:
        with np.errstate(all="raise", under="ignore"):
            outcome = method.evaluate(case, findings)
    except (ArithmeticError, np.linalg.LinAlgError):
        raise Refusal("the numbers are too large or too small to compute with. Check their units.") from None
    _show_files(case, findings)

    points: dict[str, Any] = {}
    samples: dict[str, Any] = {}
    work = [(points, "point", Sample(name), results) for name, results in outcome.points.items()]
    work += [
        (samples, "sample", sample, outcome.samples[sample.name])
        for sample in case.samples
        if sample.name in outcome.samples
    ]
    for index, (reported, kind, sample, results) in enumerate(work):
        progress((index + 1) / (len(work) + 1), f"Uncertainty of {sample.name}")
        with at(f"{kind} {sample.name!r}"):
            reported[sample.name] = report(case, sample, results, findings, outcome.published_budget)

    quantities = {
        kind: {name: {key: one.quantity for key, one in results.items()} for name, results in named.items()}
        for kind, named in (("samples", outcome.samples), ("points", outcome.points))
    }
    failed = method.is_check and any(one.code == "en-exceeded" for one in findings.warnings)
    calibration = {**outcome.summary, "gives": FAILED if failed else outcome.gives, "points": points}
    temperature = case.temperature.value if case.temperature else None
    stored = {"calibration": outcome.state, "terms": case.terms.to_tree(), "settled": _settled(case, method)}
    return {
        "format": FORMAT,
        "method": case.method,
        "simulated": case.simulated,
        "temperature": temperature if outcome.temperature is None else outcome.temperature,
        "published_budget": outcome.published_budget,
        "coverage": case.options["coverage"],
        "calibration": calibration if outcome.state is not None else {},
        "samples": samples,
        "warnings": [asdict(warning) for warning in findings.warnings],
        "checks": [{"what": what, "codes": list(codes)} for what, codes in findings.checks.items()],
        "notes": findings.notes,
        "tables": [asdict(table) for table in findings.tables],
        "plots": [_plain(plot) for plot in findings.plots],
        "stored": pack(stored | quantities),
    }


def _plain(plot: Plot) -> dict[str, Any]:
    """`asdict` would copy each point on its own."""
    return vars(plot) | {"series": [dict(vars(series)) for series in plot.series]}


def _inherit_warnings(case: Case, method: Method, findings: Findings) -> None:
    for use in method.uses:
        if (used := case.uses.get(use.role)) is None:
            continue
        for warning in used.warnings:
            findings.warn(warning.code, f"From {used.name}: {warning.message}")
        now, then = case.temperature, used.temperature
        if use.reach and now and then is not None and abs(now.value - then) > use.reach:
            findings.warn(
                "temperature-differs",
                f"The work is at {now.value:g} °C, and {used.name} holds at {then:g} °C.",
            )
        if use.kind == "check":
            if not used.comparisons:
                raise Refusal(
                    f"uses.{use.role}: {used.name} compares with no reference value, so it is no check."
                )
            for message in used.failed_comparisons:
                findings.warn("en-exceeded", f"From {used.name}: {message}")


def _show_files(case: Case, findings: Findings) -> None:
    for file in (file for file in case.files if file.incomplete):
        findings.warn("incomplete-readings", f"{file.name}: its acquisition was cut short.")
    if rows := [[file.name, " ".join(file.notes)] for file in case.files if file.notes]:
        columns = [("File", ""), ("Assumed, directed or left out", "")]
        findings.tables.append(Table("How the files were read", columns, rows, on_certificate=False))


def _settled(case: Case, method: Method) -> dict[str, dict[str, Any]]:
    tables = {"options": (case.options, method.options), "inputs": (case.inputs, method.inputs)}
    return {
        name: {
            field.key: entry[field.key] for field in fields if field.calibrates and field.key in entry.values
        }
        for name, (entry, fields) in tables.items()
    }
