"""The tables that every method's results have."""

from collections.abc import Iterator
from typing import Any

from methods.catalogue import METHODS
from methods.uncertainty.decisions import RULES
from metrology.report.handy_units import as_shown
from metrology.report.sheet import Document, Sheet, cell, dof_text, percent, sheet, with_unit

FEW = 8
VERDICTS = {"valid": "confirmed", "not-valid": "not confirmed", "undecided": "undecided: more trials needed"}


def entries(result: Document, points: bool = False) -> Iterator[tuple[str, Document]]:
    """Each sample's or calibration point's name, with each of its results."""
    named = result["calibration"].get("points", {}) if points else result["samples"]
    for name, results in named.items():
        for key, entry in results.items():
            yield name, as_shown(METHODS[result["method"]], key, entry)


def all_entries(result: Document) -> list[tuple[str, Document]]:
    return [*entries(result), *entries(result, points=True)]


def values(result: Document) -> list[Sheet]:
    found = []
    for title, first, points in (("Results", "Sample", False), ("Calibration", "Point", True)):
        shown = list(entries(result, points))
        rows = [
            [
                name,
                e["label"],
                e["reported"]["value"],
                _expanded(e),
                e["unit"],
                f"{e['coverage_factor']:.2f}",
                dof_text(e),
            ]
            for name, e in shown
        ]
        note = (
            "U is the expanded uncertainty: k times u, "
            f"for a coverage probability of {100 * result['coverage']:g} %."
        )
        if points and "curve" in result["calibration"]:
            note += " At these points it is that of the calibration alone, without a reading's own."
        if result["published_budget"]:
            note += " The budget is the one that the method's paper publishes, which leaves out inputs."
        if any(is_raised(entry) for _, entry in shown):
            note += " * Raised to the laboratory's capability."
        if rows:
            found.append(sheet(title, f"{first}|Quantity|>Value|>U|Unit|>k|>Dof", rows, note))
    return found


def checks(result: Document) -> list[Sheet]:
    return [table for table in (conformity(result), comparisons(result), monte_carlo(result)) if table.rows]


def curves(result: Document) -> list[Sheet]:
    found = []
    for key, title in (("curve", "Calibration curve"), ("water_curve", "Water-content curve")):
        if (curve := result["calibration"].get(key)) is None:
            continue
        names, u = [f"c{power}" for power in curve["powers"]], curve["u"]
        rows = [
            [name, f"{c:.10e}", f"{own:.2e}"]
            for name, c, own in zip(names, curve["coefficients"], u, strict=True)
        ]
        headings = "Coefficient|>Value|>u"
        if len(names) <= 5:  # a longer matrix does not fit a page; the result document has it
            headings += "".join(f"|>r with {name}" for name in names)
            for row, own, covariances in zip(rows, u, curve["covariance"], strict=True):
                row += [
                    f"{c / (own * other):.5f}" if own * other else "–"
                    for c, other in zip(covariances, u, strict=True)
                ]
        low, high = curve["range"]
        note = (
            f"{curve['equation']}. Calibrated from {low:.6g} to {high:.6g} {curve['range_unit']}".rstrip()
            + "."
        )
        if curve["dof"] and curve["chi_square"] is not None:
            note += f" χ² = {curve['chi_square']:.2f} with {curve['dof']} degree(s) of freedom."
        elif curve["residual_sd"] is not None:
            note += (
                f" Residual standard deviation {curve['residual_sd']:.2g}, "
                f"{curve['dof']} degree(s) of freedom."
            )
        if curve["lack_of_fit"]:
            note += f" The lack of fit, {curve['lack_of_fit']:.2g}, is a row of each budget."
        found.append(sheet(title, headings, rows, note))
    return found


def histogram(name: str, entry: Document) -> dict[str, Any]:
    found, value = entry["monte_carlo"], entry["value"]
    edges = [edge - value for edge in found["edges"]]
    ends = {
        "Monte Carlo interval": [found["low"] - value, found["high"] - value],
        "First order ± U": [-entry["U"], entry["U"]],
    }
    shares = [100 * count / found["trials"] for count in found["counts"]]
    series = [{"label": "Trials", "x": edges, "y": shares, "style": "bars", "error": []}]
    series += [{"label": label, "x": x, "y": [], "style": "rules", "error": []} for label, x in ends.items()]
    title = f"Monte Carlo: {entry['label']}, {name}"
    return {
        "title": title,
        "x_label": with_unit("Difference from the result", entry["unit"]),
        "y_label": "Trials (%)",
        "series": series,
    }


def comparisons(result: Document) -> Sheet:
    rows = []
    for name, e in entries(result):
        if found := e.get("comparison"):
            verdict = "satisfactory" if found["satisfactory"] else "not satisfactory"
            numbers = [f"{found['correlation']:z.2f}", f"{e['en']:+z.2f}", f"{e['zeta']:+z.2f}"]
            rows.append(
                [name, _quantity(e), _pair(e["reported"]), _pair(found["reported"]), *numbers, verdict]
            )
    note = (
        "En is the difference over its expanded uncertainty, satisfactory up to 1; ζ uses standard "
        "uncertainties. Both allow for the correlation r that shared inputs cause (ISO 13528)."
    )
    return sheet(
        "Comparison with reference values",
        "Sample|Quantity|>Result ± U|>Reference ± U|>r|>En|>ζ|Verdict",
        rows,
        note,
    )


def conformity(result: Document) -> Sheet:
    rows = []
    for name, e in entries(result):
        if found := e.get("conformity"):
            limits = [cell(found[key], ".12g") for key in ("lower", "upper")]
            band = f"{found['guard_band']:.3g}" if found["rule"] != "simple" else "–"
            p = found["probability"]
            chance = "> 99.9 %" if p > 0.999 else "< 0.1 %" if p < 0.001 else percent(p)
            rows.append(
                [
                    name,
                    _quantity(e),
                    *limits,
                    RULES[found["rule"]],
                    band,
                    chance,
                    e["decision"].replace("-", " "),
                ]
            )
    headings = "Sample|Quantity|>Lower limit|>Upper limit|Decision rule|>Guard band|>Probability|Decision"
    note = (
        "Rules of ILAC G8, applied to unrounded values. The probability is that of the true value conforming."
    )
    if len(rows) > FEW and len({tuple(row[1:5]) for row in rows}) == 1:
        quantity, lower, upper, rule = rows[0][1:5]
        note = f"For all: {quantity}; lower limit {lower}; upper limit {upper}; {rule.lower()}. {note}"
        headings, rows = "Sample|>Guard band|>Probability|Decision", [[row[0], *row[5:]] for row in rows]
    failing = frozenset((index, len(row) - 1) for index, row in enumerate(rows) if "fail" in row[-1])
    return sheet("Conformity", headings, rows, note, flagged=failing)


def monte_carlo(result: Document) -> Sheet:
    rows, linearised, note = [], set(), ""
    for name, e in all_entries(result):
        if found := e.get("monte_carlo"):
            places = len(e["reported"]["U"].partition(".")[2]) + 1
            ends = (e["value"] - e["U"], e["value"] + e["U"], found["low"], found["high"])
            spans = ["{:.{p}f} to {:.{p}f}".format(*pair, p=places) for pair in (ends[:2], ends[2:])]
            rows.append(
                [
                    name,
                    _quantity(e),
                    *spans,
                    f"{found['u']:.3g}" if found["has_variance"] else "undefined",
                    f"{found['tolerance']:.1g}",
                    VERDICTS[found["verdict"]],
                ]
            )
            linearised |= set(found["linearised"])
            note = (
                f"JCGM 101, with {found['trials']} trials and seed {found['seed']}; "
                "probabilistically symmetric intervals."
            )
    if linearised:
        note += (
            " Sampled through its linearisation, not repeated in each trial: "
            f"{'; '.join(sorted(linearised))}."
        )
    headings = "Sample or point|Quantity|>First order|>Monte Carlo|>Its u|>Tolerance|First order is"
    return sheet("Monte Carlo check", headings, rows, note)


def is_raised(entry: Document) -> bool:
    return (entry["capability"] or 0) > entry["U"]


def _expanded(entry: Document) -> str:
    return entry["reported"]["U"] + (" *" if is_raised(entry) else "")


def _quantity(entry: Document) -> str:
    return with_unit(entry["label"], entry["unit"])


def _pair(reported: Document) -> str:
    return f"{reported['value']} ± {reported['U']}"
