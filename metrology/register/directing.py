"""Directions for reading a file, between a form's controls and a case's keys."""

from collections.abc import Mapping
from typing import Any

from instruments.readers.units import USUAL
from methods.declaration import Layout

SIGNS = {"minus": True, "plus": False}


def posted(data: Mapping[str, Any], prefix: str, layout: Layout) -> dict[str, Any]:
    """All are chosen from lists, so what is on no list is no direction."""
    take = {}
    for key in (column.key for column in layout.columns):
        number, unit, sign = (
            data.get(f"{prefix}-{key}-{part}", "") for part in ("column", "unit", "negated")
        )
        parts = {
            "column": int(number) if number.isdecimal() and len(number) < 4 else None,
            "unit": unit if unit in USUAL else None,
            "negated": SIGNS.get(sign),
        }
        if given := {name: part for name, part in parts.items() if part is not None}:
            take[key] = given
    mark, sheet = data.get(f"{prefix}-decimal_mark"), data.get(f"{prefix}-sheet", "")
    stated = {
        "take": take,
        "decimal_mark": mark in (".", ",") and mark,
        "sheet": sheet.isprintable() and sheet[:200],
    }
    return {key: value for key, value in stated.items() if value}


def as_posted(stated: Mapping[str, Any], prefix: str) -> dict[str, str]:
    signs = {negated: sign for sign, negated in SIGNS.items()}
    return {f"{prefix}-{key}": value for key, value in stated.items() if key != "take"} | {
        f"{prefix}-{key}-{name}": signs[part] if name == "negated" else str(part)
        for key, parts in stated.get("take", {}).items()
        for name, part in parts.items()
    }
