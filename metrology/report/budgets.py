"""An uncertainty budget as a table, grouped by link of the chain."""

import math
from itertools import groupby

from metrology.report.sheet import Document, Sheet, dof_text, percent, sheet, with_unit

NOISE = 1e-20  # a share of u² that is only the rounding left by an input that cancels


def budget(name: str, entry: Document, least_share: float = 0.0) -> Sheet:
    """Rows below `least_share` are summed within their link, and links below it get one row each."""
    links = {
        link or "Correlation": list(members)
        for link, members in groupby(entry["budget"], key=lambda row: row["link"])
    }
    minor = [link for link, members in links.items() if _is_small(members, least_share)]
    minor = minor if len(minor) > 1 else []
    rows: list[list[str]] = []
    groups = set()
    for link, members in links.items():
        if link in minor:
            continue
        groups.add(len(rows))
        rows.append(_group_row(link, members))
        small = [row for row in members if _is_small([row], least_share)]
        small = small if len(small) > 1 else []
        rows += [_budget_row(row) for row in members if row not in small]
        rows += [_summed_row(f"{len(small)} small inputs together", small)] if small else []
    if minor:
        groups.add(len(rows))
        rows.append(_group_row("Minor links", [row for link in minor for row in links[link]]))
        rows += [_summed_row(link, links[link]) for link in minor]
    unit = f" {entry['unit']}".rstrip()
    note = (
        f"u = {entry['u']:.3g}{unit}; {dof_text(entry)} effective degrees of freedom; "
        f"k = {entry['coverage_factor']:.2f}; "
        f"U = {entry['U']:.3g}{unit}, reported as {entry['reported']['U']}{unit}."
    )
    note += " A row with the value 0 is the error of what it names." * any(row[1] == "0" for row in rows)
    headings = "Input|>Value|>u|Distribution|>Dof|>Sensitivity|>Contribution|>Share"
    return sheet(f"{entry['label']}, {name}", headings, rows, note, groups=frozenset(groups))


def overview(entries: list[tuple[str, Document]]) -> Sheet:
    """Many budgets, by the largest row of each."""
    rows = []
    for name, entry in entries:
        top = max(entry["budget"], key=lambda row: row["share"])
        what = with_unit(entry["label"], entry["unit"])
        rows.append([name, what, f"{entry['u']:.3g}", top["source"], percent(top["share"])])
    note = "Each of these budgets stands in full in result.json, in the evidence bundle."
    return sheet(
        "Uncertainty of each result", "Sample|Quantity|>u|Largest contribution|>Its share", rows, note
    )


def _is_small(members: list[Document], least_share: float) -> bool:
    return sum(abs(row["share"]) for row in members) < least_share


def _group_row(title: str, members: list[Document]) -> list[str]:
    return [title, *[""] * 6, percent(sum(row["share"] for row in members))]


def _summed_row(title: str, members: list[Document]) -> list[str]:
    share = sum(row["share"] for row in members)
    size = math.copysign(math.hypot(*(row["contribution"] for row in members)), share)
    return [title, *[""] * 5, "0" if abs(share) < NOISE else f"{size:.2g}", percent(share)]


def _budget_row(row: Document) -> list[str]:
    if row["u"] is None:
        return _summed_row(row["source"], [row])
    source = f"{row['source']} [{row['unit']}]" if row["unit"] else row["source"]
    numbers = [
        f"{row['value']:.10g}" if abs(row["value"]) > 1e4 * row["u"] else f"{row['value']:.5g}",
        f"{row['u']:.2g}",
    ]
    shape = "Student's t" if row["distribution"] == "normal" and row["dof"] else row["distribution"]
    cancels = 0 < row["share"] < NOISE
    effect = ["0", "0"] if cancels else [f"{row['sensitivity']:z.3g}", f"{row['contribution']:.2g}"]
    return [source, *numbers, shape, dof_text(row), *effect, percent(row["share"])]
