"""Reads the columns that a method's layout asks for."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from instruments.readers import columns
from instruments.readers.body import Body
from instruments.readers.directions import NO_DIRECTIONS, Directions
from instruments.readers.finding import find_table
from instruments.readers.grid import grids
from instruments.readers.header import Table
from instruments.readers.headings import is_named
from methods.arrays import Array
from methods.case import Readings
from methods.declaration import Layout
from methods.refusal import Refusal, at
from methods.units import KELVIN

_SIMULATED = re.compile(r"(?<!not )\bsimulated\b", re.IGNORECASE)
INCOMPLETE = "# Incomplete:"


@dataclass
class Understanding:
    """How far the reading of a file came, for someone to check."""

    sheets: list[str] = field(default_factory=list)
    table: Table | None = None
    chosen: columns.Chosen = field(default_factory=dict)
    readings: Readings | None = None
    refusal: str = ""


def read(name: str, data: bytes, layout: Layout, directions: Directions = NO_DIRECTIONS) -> Readings:
    return _read(name, data, layout, directions, Understanding())


def understand(
    name: str, data: bytes, layout: Layout, directions: Directions = NO_DIRECTIONS
) -> Understanding:
    found = Understanding()
    try:
        found.readings = _read(name, data, layout, directions, found)
    except Refusal as refusal:
        found.refusal = str(refusal)
    return found


def repeats(file: Readings, layout: Layout) -> list[Readings]:
    """One table may hold several repeats, told apart by a column."""
    if layout.repeats not in file.columns:
        return [file]
    numbers, parts = file.columns[layout.repeats], []
    if len(distinct := np.unique(numbers)) > 100:
        raise Refusal(f"{file.name}: it has more than 100 {layout.repeats}s.")
    for number in distinct:
        own = {
            key: values[numbers == number] for key, values in file.columns.items() if key != layout.repeats
        }
        name = f"{file.name}, {layout.repeats} {number:g}" if len(distinct) > 1 else file.name
        parts.append(
            replace(file, name=name, digest=_digest(own), columns=own, lines=file.lines[numbers == number])
        )
    return parts


def _read(name: str, data: bytes, layout: Layout, directions: Directions, so_far: Understanding) -> Readings:
    with at(name):
        views = grids(data)
        so_far.sheets = [view.sheet for view in views if view.sheet]
        so_far.table = table = find_table(views, layout, directions)
        if not any(one.text for one in table.headings) and not directions.take:
            raise Refusal(f"it has no header. Name its columns, or add one such as {layout.example}.")
    with at(f"{name}, line {table.line}" if table.line else name):
        chosen = columns.choose_columns(table, layout, directions, so_far.chosen)
        body = Body(name, table, chosen, directions.decimal_mark, layout.idle)
        for column, found in body.wanted:
            if found not in body.stamps:
                columns.check_unit(column, found)
        body.check_cells()
    lines, stated = body.read()

    values: dict[str, Array] = {}
    units: dict[str, str] = {}
    for column, several in chosen.items():
        parts = [
            (stated[one], "s") if one in body.stamps else columns.converted(column, one, stated[one])
            for one in several
        ]
        values[column.key] = np.column_stack([part for part, _ in parts]) if column.numbered else parts[0][0]
        units[column.key] = parts[0][1]
        if column.uncertainty_of:
            if units[column.key] != units.get(column.uncertainty_of):
                raise Refusal(
                    f"{name}: {several[0].label} is not in a unit of the column that it belongs to."
                )
        elif units[column.key] == "°C" and values[column.key].min() < -KELVIN:
            line = lines[parts[0][0].argmin()]
            raise Refusal(f"{name}, line {line}: the {column.key} is below absolute zero.")
    if layout.settle:
        with at(name):
            values, units = layout.settle(values, units)
    above = " ".join(cell for line, cells in table.grid.top if line < table.first for cell in cells)
    simulated = bool(_SIMULATED.search(above))
    notes = (*_notes(table, body, layout, directions), *directions.sentences())
    return Readings(name, _digest(values), values, units, lines, simulated, INCOMPLETE in above, notes)


def _notes(table: Table, body: Body, layout: Layout, directions: Directions) -> list[str]:
    notes = [f"Read as an export of {table.maker}."] if table.maker else []
    if not (table.line or table.maker):
        notes.append("It has no header, so its columns are taken by their order.")
    elif assumed := [
        f"{found.label} in {found.unit}"
        for column, found in body.wanted
        if found.unit == column.usual_unit != "" and not table.headings[found.index].unit
    ]:
        notes.append(f"It states no unit for these, which are taken so: {', '.join(assumed)}.")
    notes += [
        f"{found.label} is taken as the {column.key}, by its unit."
        for column, found in body.wanted
        if column.units
        and not (table.maker or directions.of(column.key).column or is_named(found, column, layout))
    ]
    if body.stamps:
        notes.append("The time counts from the first row.")
    if body.left_out:
        notes.append(f"{body.left_out} row(s) with a {layout.idle} of 0 are left out.")
    if body.footer:
        notes.append(f"From line {body.footer[0][0]} on it holds no readings, and is left out.")
    return notes


def _digest(values: Mapping[str, Array]) -> str:
    digest = hashlib.sha256()
    for key, column in values.items():
        digest.update(key.encode())
        digest.update(np.ascontiguousarray(column, "<f8").data)
    return digest.hexdigest()
