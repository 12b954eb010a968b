from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from methods.case import Case
from methods.comparison.correction import Correction
from methods.comparison.points import Points, read_points
from methods.outcome import Findings, Measurand, Outcome, Plot, Results, Series, Table
from methods.refusal import Refusal, at
from methods.uncertainty.covariance import standard_uncertainty
from methods.uncertainty.curve import Basis
from methods.uncertainty.fitting import fit
from methods.uncertainty.functions import log
from methods.uncertainty.quantity import Quantity
from methods.units import KELVIN

REPORTED_POINTS = 9


def evaluate(case: Case, findings: Findings) -> Outcome:
    with at("calibration points"):
        points = read_points(case)
        correction = _calibrate(case, points)
    _show(correction, points, findings)
    if not case.terms.rows and not any(map(standard_uncertainty, points.references)):
        message = (
            "The reference values carry no uncertainty, so the budget holds their scatter alone. Give the "
            "reference's correction from its certificate."
        )
        findings.warn("reference-without-uncertainty", message)

    samples = {}
    for sample in case.samples:
        with at(f"sample {sample.name!r}"):
            correction.check_range(sample["indication"].value, sample.name, findings, sample.name)
            samples[sample.name] = _results(correction, sample["indication"])

    distinct = sorted({point.value for point in points.indications})
    chosen = sorted({distinct[round(at)] for at in np.linspace(0, len(distinct) - 1, REPORTED_POINTS)})
    unit = correction.indication_unit
    return Outcome(
        samples,
        state=correction.to_tree(),
        gives=correction.unit,
        summary={"curve": correction.curve.summary() | _description(correction)},
        points={f"at {x:.10g} {unit}".strip(): _results(correction, Quantity.exact(x)) for x in chosen},
    )


def gauge(state: Any, anchor: Any) -> Results:
    own, other = Correction.from_tree(state), Correction.from_tree(anchor)
    span = (
        np.linspace(other.low, other.high, 7)[1:-1].tolist()
        if own.indication_unit == other.indication_unit
        else []
    )
    key = "correction" if own.like_units else "corrected"
    return {
        f"at {x:.5g} {own.indication_unit}".strip(): {key: _results(own, Quantity.exact(x))[key]}
        for x in span
        if own.low <= x <= own.high
    }


def _calibrate(case: Case, points: Points) -> Correction:
    x, y, unit = points.indications, points.references, points.unit
    steinhart_hart = case.options["curve"] == "steinhart-hart"
    if steinhart_hart:
        if (points.indication_unit or "Ω", unit or "°C") != ("Ω", "°C"):
            raise Refusal("Steinhart–Hart needs indications in Ω and references in °C or K.")
        if min(r.value for r in x) <= 0 or min(t.value for t in y) <= -KELVIN:
            raise Refusal("Steinhart–Hart needs positive resistances, and temperatures above absolute zero.")
        x, y, unit = [log(r) for r in x], [1 / (t + KELVIN) for t in y], "1/K"
    basis = Basis((0, 1, 3)) if steinhart_hart else Basis.polynomial(case.options["degree"], x)
    if len(x) <= len(basis.powers):
        raise Refusal(
            f"a curve of {len(basis.powers)} coefficients needs at least {len(basis.powers) + 1} points, so "
            f"that they can disagree with it. There are {len(x)}: add points, or lower the degree."
        )
    indications = [point.value for point in points.indications]
    correction = Correction(
        name=case.link,
        curve=fit(x, y, basis, case.error("curve", "the comparison curve", unit), shape_known=True),
        steinhart_hart=steinhart_hart,
        indication_unit="Ω" if steinhart_hart else points.indication_unit,
        unit="°C" if steinhart_hart else points.unit,
        low=min(indications),
        high=max(indications),
        extrapolate=case.options["extrapolate"],
        terms=case.terms,
    )
    if not correction.like_units and any(term.result == "correction" for term in case.terms.rows):
        raise Refusal("indication and reference differ in unit, so a term belongs to `corrected`.")
    return correction


def _results(correction: Correction, indication: Quantity) -> Mapping[str, Measurand]:
    corrected = correction.corrected(indication)
    results = {"corrected": Measurand("Corrected value", correction.unit, corrected)}
    if correction.like_units:
        results = {
            "corrected": replace(results["corrected"], twin="correction"),
            "correction": Measurand("Correction", correction.unit, corrected - indication, twin="corrected"),
        }
    return results


def _description(correction: Correction) -> dict[str, object]:
    basis = correction.curve.basis
    if correction.steinhart_hart:
        equation = f"1/T = {basis.text('(ln R)')}; T in K, and the resistance R in Ω"
    else:
        y, x = _with("reference", correction.unit), _with("indication", correction.indication_unit)
        equation = f"y = {basis.text('x')}; y is the {y}, x the {x}"
    span = [correction.low, correction.high]
    return {"equation": equation, "range": span, "range_unit": correction.indication_unit}


def _with(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _show(correction: Correction, points: Points, findings: Findings) -> None:
    x = np.array([point.value for point in points.indications])
    y = np.array([point.value for point in points.references])
    residuals = y - correction.values(x)
    x_label, unit = _with("Indication", correction.indication_unit), correction.unit
    columns = [(x_label, ".8g"), (_with("Reference", unit), ".7g"), (_with("Residual", unit), "+.2g")]
    rows = np.column_stack([x, y, residuals]).tolist()
    findings.tables.append(Table("Calibration points", columns, rows, on_certificate=len(rows) <= 40))

    grid = np.linspace(correction.low, correction.high, 80)
    like = correction.like_units
    bars = [2 * standard_uncertainty(point) for point in points.references]
    series = [
        Series("Curve", grid.tolist(), (correction.values(grid) - like * grid).tolist()),
        Series("Points ± 2u" if any(bars) else "Points", x.tolist(), (y - like * x).tolist(), "points", bars),
    ]
    findings.plots.append(
        Plot("Calibration curve", x_label, _with("Correction" if like else "Reference", unit), series)
    )
    series = [
        Series("", [correction.low, correction.high], [0, 0]),
        Series("Points", x.tolist(), residuals.tolist(), "points"),
    ]
    findings.plots.append(Plot("Residuals", x_label, _with("Residual", unit), series))
