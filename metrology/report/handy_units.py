"""Results are stored in SI units. Some are shown and typed in units that spare people a row of zeros."""

from collections.abc import Collection
from decimal import Decimal
from typing import Any

from methods.catalogue import METHODS
from methods.declaration import Method
from metrology.report.sheet import Document

_SIZES = {"value", "u", "U", "half_width", "readings", "capability", "lower", "upper", "guard_band"}
_SIZES |= {"mean", "low", "high", "noise", "tolerance", "distance", "edges"}


def every_unit() -> dict[str, str]:
    """By the method's name and the result's key or label, parted by a space."""
    return {
        f"{name} {words}": method.unit(key)
        for name, method in METHODS.items()
        for key, label in method.results.items()
        for words in (key, label)
    }


def as_shown(method: Method, key: str, entry: Document) -> Document:
    if key not in method.shown_units:
        return entry
    unit, exponent = method.shown_units[key]
    budget = [_scaled(row, -exponent, {"sensitivity", "contribution"}) for row in entry["budget"]]
    return _scaled(entry, -exponent, _SIZES) | {"unit": unit, "budget": budget}


def from_typed(method: Method, key: str, stated: Document) -> dict[str, Any]:
    """A limit, reference value, budget row or capability for this result, in SI units."""
    return _scaled(stated, method.exponent(key), _SIZES)


def _scaled(node: Document, power: int, keys: Collection[str]) -> dict[str, Any]:
    def number(value: Any) -> Any:
        if isinstance(value, list):
            return [number(one) for one in value]
        if isinstance(value, str):
            return f"{Decimal(value).scaleb(power):f}"
        return None if value is None else float(Decimal(repr(value)).scaleb(power))

    return {
        key: _scaled(value, power, keys)
        if isinstance(value, dict)
        else number(value)
        if key in keys
        else value
        for key, value in node.items()
    }
