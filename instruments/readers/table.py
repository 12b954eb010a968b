"""Reads the columns that a method's layout asks for."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from instruments.readers import numbers, units
from instruments.readers.header import Table, find_table
from instruments.readers.headings import Heading, candidates, choose, fits, in_order
from instruments.readers.text import Row
from methods.case import Readings
from methods.declaration import Column, Layout
from methods.refusal import Refusal, at

MAX_BYTES, DAY = 20_000_000, 86_400
_SIMULATED = re.compile(r"(?<!not )\bsimulated\b", re.IGNORECASE)


def read(name: str, data: bytes, layout: Layout, columns: Sequence[str] | None = None) -> Readings:
    """`columns` names the leading columns of a file without a header."""
    with at(name):
        if len(data) > MAX_BYTES:
            raise Refusal(f"it is larger than {MAX_BYTES // 10**6} MB.")
        table = find_table(data, layout, columns)
    with at(f"{name}, line {table.line}" if table.line else name):
        chosen = _columns(table, layout)
    rows = _data_rows(name, table)
    _check_decimal_mark(name, table, [found for several in chosen.values() for found in several], rows)

    values, stated = {}, {}
    for column, several in chosen.items():
        read, its_units = zip(*(_converted(name, column, found, rows) for found in several), strict=True)
        values[column.key] = np.column_stack(read) if column.numbered else read[0]
        stated[column.key] = its_units[0]
        if column.uncertainty_of and stated[column.key] != stated.get(column.uncertainty_of):
            raise Refusal(f"{name}: {several[0].text!r} is not in a unit of the column that it belongs to.")
    lines = np.array([line for line, _ in rows])
    simulated = bool(_SIMULATED.search(table.preamble))
    digest = hashlib.sha256(
        b"".join(key.encode() + column.astype("<f8").tobytes() for key, column in values.items())
    )
    return Readings(name, digest.hexdigest(), values, stated, lines, simulated)


def _columns(table: Table, layout: Layout) -> dict[Column, list[Heading]]:
    matches = candidates(table.headings, layout)
    chosen: dict[Column, list[Heading]] = {}
    for column in layout.columns:
        if column.key in matches and column.numbered:
            chosen[column] = in_order(column, matches[column.key])
        elif column.key in matches:
            found = choose(column, matches[column.key])
            parent = next((h[0] for other, h in chosen.items() if other.key == column.uncertainty_of), None)
            chosen[column] = [replace(found, unit=parent.unit) if parent and not found.unit else found]
        elif column.required:
            raise Refusal(f"no column is headed {column.key.capitalize()}. A header reads {layout.example}.")
    if any(column.uncertainty_of for column in layout.columns):
        for found in table.headings:
            known = found.index in (h[0].index for h in chosen.values())
            if not known and (found.is_uncertainty or found.name in ("u", "uncertainty")):
                raise Refusal(
                    f"{found.text!r} does not say whose uncertainty it is. Head it u(Reference), say."
                )
    return chosen


def _data_rows(name: str, table: Table) -> list[Row]:
    width, rows = len(table.headings), []
    for line, cells in table.rows:
        if table.line and any(cells[width:]):
            raise Refusal(
                f"{name}, line {line}: it has more cells than the header. A decimal comma needs semicolons "
                "or tabs between the cells."
            )
        rows.append((line, cells + [""] * (width - len(cells))))
    if not rows:
        raise Refusal(f"{name}: there are no readings below the header.")
    return rows


def _check_decimal_mark(name: str, table: Table, chosen: list[Heading], rows: list[Row]) -> None:
    if not any("," in "".join(row) for _, row in rows):
        return
    cells = [(line, found, row[found.index]) for line, row in rows for found in chosen]
    commas = [(line, found, cell) for line, found, cell in cells if "," in cell and numbers.plain(cell)]
    if not commas:
        return
    line, _, example = commas[0]
    if point := next(
        ((at_line, cell) for at_line, _, cell in cells if "." in cell and numbers.plain(cell)), None
    ):
        raise Refusal(
            f"{name}: line {line} has {example!r} and line {point[0]} has {point[1]!r}. "
            "Use one decimal mark, "
            "and no mark between thousands."
        )

    def in_doubt(found: Heading, cell: str) -> bool:
        unit = units.known(found.unit)
        return numbers.could_be_thousands(cell) and not (unit and unit.target == "°C")

    if table.delimiter != ";" and all(in_doubt(found, cell) for _, found, cell in commas):
        raise Refusal(
            f"{name}, line {line}: {example!r} may be {example.replace(',', '.')} or "
            f"{example.replace(',', '')}. Save the file with decimal points, and no mark between thousands."
        )


def _converted(name: str, column: Column, found: Heading, rows: list[Row]) -> tuple[NDArray[np.float64], str]:
    if column.units == ("s",):
        clock = [numbers.clock_seconds(cells[found.index]) for _, cells in rows]
        if None not in clock:
            seconds = np.array(clock, float)
            if 0 <= seconds[0] < DAY:  # times of day, which may pass midnight
                seconds = np.unwrap(seconds, period=DAY)
            return seconds - seconds[0], "s"
    if column.units and not fits(found, column):
        cause = f"has the unit {found.unit!r}, which does not fit" if found.unit else "states no unit"
        example = f"{column.key.capitalize()} ({column.units[0]})"
        raise Refusal(f"{name}: the column {found.text!r} {cause}. Head it, for instance, {example}.")

    if (values := numbers.all_at_once([cells[found.index] for _, cells in rows])) is None:
        what = (
            f"reading of {found.text}"
            if column.numbered
            else re.sub("^u_", "uncertainty of the ", column.key)
        )
        values = np.empty(len(rows))
        for index, (line, cells) in enumerate(rows):
            try:
                values[index] = numbers.reading(cells[found.index], what.replace("_", " "))
            except Refusal as refusal:
                raise Refusal(f"{name}, line {line}: {refusal}") from None
    if (unit := units.known(found.unit)) is None:
        return values, found.unit
    difference = "K" in column.units or bool(column.uncertainty_of)
    values = unit.convert(values, difference)
    if unit.target == "°C" and not difference and values.min() < -273.15:
        raise Refusal(f"{name}, line {rows[values.argmin()][0]}: the {column.key} is below absolute zero.")
    return values, "K" if "K" in column.units and unit.target == "°C" else unit.target
