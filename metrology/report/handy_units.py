"""Results are stored in SI units, and shown in ones that spare the reader a row of zeros."""

from decimal import Decimal
from typing import Any

from metrology.report.sheet import Document

# By SI unit: the handier one, the power of ten between them, and the size from which SI is kept.
HANDY = {"m²/s": ("mm²/s", 6, 1.0), "m² K/W": ("mm² K/W", 6, 1.0), "W": ("mW", 3, 1.0)}
_SCALED = {"value", "u", "U", "capability", "lower", "upper", "guard_band", "sensitivity", "contribution"}
_SCALED |= {"mean", "low", "high", "noise", "tolerance", "distance", "edges"}


def in_handy_unit(entry: Document) -> Document:
    if entry["unit"] not in HANDY or abs(entry["value"]) >= HANDY[entry["unit"]][2]:
        return entry
    unit, power, _ = HANDY[entry["unit"]]

    def number(value: Any) -> Any:
        if isinstance(value, list):
            return [number(one) for one in value]
        if isinstance(value, str):
            return f"{Decimal(value).scaleb(power):f}"
        return None if value is None else float(Decimal(repr(value)).scaleb(power))

    def table(node: Document, keys: set[str] = _SCALED) -> dict[str, Any]:
        return {
            key: table(value) if isinstance(value, dict) else number(value) if key in keys else value
            for key, value in node.items()
        }

    budget = [table(row, {"sensitivity", "contribution"}) for row in entry["budget"]]
    return table(entry) | {"unit": unit, "budget": budget}
