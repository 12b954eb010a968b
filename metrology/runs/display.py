"""A result as its page shows it."""

from typing import Any

from metrology.report import results
from metrology.report.budgets import budget
from metrology.report.drawing import svg
from metrology.report.sheet import Document, Sheet
from metrology.runs.models import Result


def plots(document: Document) -> list[Any]:
    simulated = [pair for pair in results.all_entries(document) if "monte_carlo" in pair[1]]
    return [*document["plots"], *(results.histogram(*pair) for pair in simulated)]


def drawn(document: Document, index: int) -> str | None:
    """One of its plots, as SVG."""
    for found in plots(document)[index : index + 1]:
        return svg(found | {"title": f"Simulated: {found['title']}"} if document["simulated"] else found)
    return None


def context(result: Result | None) -> dict[str, Any]:
    if result is None:
        return {}
    document = result.document
    numbered, own = list(enumerate(plot["title"] for plot in plots(document))), len(document["plots"])
    return {
        "result": result,
        "document": document,
        "values": results.values(document),
        "checks": [*results.checks(document), *(Sheet.of(one) for one in document["tables"] if one["leads"])],
        "plots": numbered[:own],
        "histograms": numbered[own:],
        "details": [
            *results.curves(document),
            *(Sheet.of(one) for one in document["tables"] if not one["leads"]),
        ],
        "budgets": [budget(*pair) for pair in results.all_entries(document)],
    }
