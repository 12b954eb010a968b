"""`metrology read`: what is understood of one data file."""

import re
from pathlib import Path
from typing import Any

from instruments.readers.grid import MAX_BYTES
from instruments.readers.table import Understanding, understand
from methods.declaration import Layout
from methods.refusal import Refusal, at
from metrology.cases.directions import stated_directions
from metrology.cases.folder import file_bytes


def read(path: str, layout: Layout, options: dict[str, Any]) -> Understanding:
    """`options` are directions as the command line gives them."""
    stated = {key: value for key, value in options.items() if value}
    stated["columns"] = headings(stated.get("columns", ""))
    stated["take"] = dict(map(_take, stated.get("take", [])))
    with at(path):
        data = file_bytes(Path(path), MAX_BYTES)
    found = understand(path, data, layout, stated_directions(stated, layout))
    if found.refusal:
        raise Refusal(found.refusal)
    return found


def headings(typed: str) -> list[str]:
    return [name for name in re.split(r"\s*[,;]\s*", typed.strip()) if name]


def sources(found: Understanding) -> dict[str, str]:
    """By the layout's key, where it stands in the file."""
    described = {}
    for column, several in found.chosen.items():
        first, last = several[0], several[-1]
        where = f"column {first.index + 1}" if first is last else f"{len(several)} columns"
        named = dict.fromkeys(one.text for one in (first, last) if one.text)
        parts = (where, " to ".join(named), f"in {first.unit}" * (first.unit not in first.text))
        described[column.key] = ", ".join(filter(None, (*parts, "negated" * first.negated)))
    return described


def document(found: Understanding) -> dict[str, Any]:
    assert found.readings
    assert found.table
    return {
        "rows": len(found.readings.lines),
        "columns": {key: values.tolist() for key, values in found.readings.columns.items()},
        "units": found.readings.units,
        "sources": sources(found),
        "headings": [one.text for one in found.table.headings],
        "notes": found.readings.notes,
        "simulated": found.readings.simulated,
        "incomplete": found.readings.incomplete,
    }


def report(found: Understanding) -> str:
    file = found.readings
    assert file
    marks = ["SIMULATED DATA"] * file.simulated + ["INCOMPLETE"] * file.incomplete
    lines = [f"{file.name}: {len(file.lines)} rows, on lines {file.lines[0]} to {file.lines[-1]}", *marks]
    lines += [*file.notes, "", *(f"{key:<12}{source}" for key, source in sources(found).items()), ""]
    lines.append(
        f"{'':<12}{'unit':<6}" + "".join(f"{word:>15}" for word in ("first", "last", "least", "most"))
    )
    for key, values in file.columns.items():
        shown = (values.flat[0], values.flat[-1], values.min(), values.max())
        lines.append(f"{key:<12}{file.units[key]:<6}" + "".join(f"{number:>15.8g}" for number in shown))
    return "\n".join(lines)


def _take(typed: str) -> tuple[str, dict[str, Any]]:
    if not (match := re.fullmatch(r"(\w+)=(-?)([0-9]{0,4})(?::(.+))?", typed)):
        raise Refusal(f"--take {typed!r} must read like signal=3, signal=3:mV, time=:ms or imaginary=-3.")
    parts = {
        "column": int(match[3]) if match[3] else None,
        "unit": match[4],
        "negated": bool(match[2]) or None,
    }
    return match[1], {key: part for key, part in parts.items() if part is not None}
