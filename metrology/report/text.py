"""The report of `metrology evaluate`."""

import textwrap

from methods.catalogue import METHODS
from metrology.report import results
from metrology.report.budgets import budget
from metrology.report.sheet import Document, Sheet

WIDTH = 110


def report(name: str, result: Document) -> str:
    at = "" if result["temperature"] is None else f" at {result['temperature']:g} °C"
    parts = [f"{name}: {METHODS[result['method']].title}{at}"]
    if result["simulated"]:
        parts.append("SIMULATED DATA: not a measurement.")
    parts += [_table(sheet) for sheet in (*results.values(result), *results.checks(result))]
    if result["warnings"]:
        lines = (_wrapped(f"[{warning['code']}] {warning['message']}") for warning in result["warnings"])
        parts.append("\n".join(["Warnings", *lines]))
    parts += [_table(sheet) for sheet in (*results.curves(result), *map(Sheet.of, result["tables"]))]
    budgeted = list(results.entries(result)) or list(results.entries(result, points=True))
    parts += [f"Budget: {_table(budget(*pair))}" for pair in budgeted]
    if result["notes"]:
        parts.append("\n".join(["Notes", *map(_wrapped, result["notes"])]))
    return "\n\n".join(parts) + "\n"


def _table(sheet: Sheet) -> str:
    indent = "  " if sheet.groups else ""
    body = [[("" if i in sheet.groups else indent) + row[0], *row[1:]] for i, row in enumerate(sheet.rows)]
    widths = [max(map(len, column)) for column in zip(sheet.headings, *body, strict=True)]
    lines = [sheet.title]
    for row in (sheet.headings, ["-" * width for width in widths], *body):
        cells = zip(row, widths, sheet.numeric, strict=True)
        lines.append("  " + "  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in cells).rstrip())
    return "\n".join([*lines, *([_wrapped(sheet.note)] if sheet.note else [])])


def _wrapped(text: str) -> str:
    return textwrap.fill(text, WIDTH, initial_indent="  ", subsequent_indent="  ")
