"""A result's numbers in the DCC, as the PDF prints them."""

from collections.abc import Iterator
from itertools import groupby

from certificates.dcc.elements import DCC, SI, Element, name, quantity, real, reals, words
from methods.uncertainty.decisions import RULES
from metrology.report.results import entries, is_raised
from metrology.report.sheet import Document

DECISIONS = {"conditional-pass": "conditionalPass", "conditional-fail": "conditionalFail"}
_COEFFICIENTS = {
    "kn": ("Kn", ""),
    "kp": ("Kp", ""),
    "kk": ("Kk", ""),
    "offset": ("Offset", "K"),
    "slope": ("Slope", "W/m"),
}


def results(result: Document) -> Iterator[Element]:
    for points in (False, True):
        for title, own in groupby(entries(result, points), key=lambda pair: pair[0]):
            yield DCC.result(name(title), DCC.data(*(_entry(entry, result["coverage"]) for _, entry in own)))
    calibration = result["calibration"]
    for key, title in (("curve", "Calibration curve"), ("water_curve", "Water-content curve")):
        if curve := calibration.get(key):
            yield _curve(title, curve)
    if probes := [one for one in calibration.get("probes", []) if one["kn"] is not None]:
        columns = [quantity("Probe", reals((one["probe"] for one in probes), ""))]
        columns += [
            quantity(label, reals((one[key] for one in probes), unit))
            for key, (label, unit) in _COEFFICIENTS.items()
        ]
        yield DCC.result(name("Coefficients of the probes in use"), DCC.data(DCC.list(*columns)))


def _entry(entry: Document, coverage: float) -> Element:
    expanded = SI.expandedMU(
        SI.valueExpandedMU(entry["reported"]["U"]),
        SI.coverageFactor(f"{entry['coverage_factor']:.2f}"),
        SI.coverageProbability(str(coverage)),
    )
    # D-SI's coverage factor is never below 1, so a narrower interval is given by its u.
    stated = (
        expanded if entry["coverage_factor"] >= 1 else SI.standardMU(SI.valueStandardMU(repr(entry["u"])))
    )
    about = list(_judgements(entry))
    more = [DCC.measurementMetaData(*about)] if about else []
    return quantity(entry["label"], real(entry["reported"]["value"], entry["unit"], stated), *more)


def _judgements(entry: Document) -> Iterator[Element]:
    if is_raised(entry):
        yield DCC.metaData(words("declaration", "Its uncertainty is raised to the laboratory's capability."))
    if found := entry.get("conformity"):
        limits = [
            quantity(
                f"{side} limit",
                real(found[side.lower()], entry["unit"]),
                refType=f"basic_toleranceLimit{side}",
            )
            for side in ("Lower", "Upper")
            if found[side.lower()] is not None
        ]
        limits += [quantity("Guard band", real(found["guard_band"], entry["unit"]))] * (
            found["rule"] != "simple"
        )
        yield DCC.metaData(
            DCC.norm("ILAC G8"),
            words("declaration", RULES[found["rule"]]),
            DCC.conformity(DECISIONS.get(entry["decision"], entry["decision"])),
            DCC.data(*limits),
            refType="basic_conformity",
        )
    if found := entry.get("comparison"):
        reference = f"Against {found['reported']['value']} ± {found['reported']['U']} {entry['unit']}".strip()
        yield DCC.metaData(
            words("declaration", reference), DCC.data(quantity("En", real(f"{entry['en']:z.2f}", "")))
        )


def _curve(title: str, curve: Document) -> Element:
    about = words("description", f"An equation of numerical values: {curve['equation']}.")
    stated = [
        quantity(f"c{power}", real(value, "", SI.standardMU(SI.valueStandardMU(repr(u)))))
        for power, value, u in zip(curve["powers"], curve["coefficients"], curve["u"], strict=True)
    ]
    stated.append(
        quantity("Covariances, row by row", reals((one for row in curve["covariance"] for one in row), ""))
    )
    stated.append(quantity("Calibrated range", reals(curve["range"], curve["range_unit"])))
    return DCC.result(name(title), about, DCC.data(*stated))
