"""Which of a table's columns a layout takes, and in which unit."""

from dataclasses import replace

from instruments.readers import clock, numbers, units
from instruments.readers.directions import Directions, Take
from instruments.readers.header import Table
from instruments.readers.headings import Heading, candidates, choose, fits, in_order
from methods.arrays import Array
from methods.declaration import Column, Layout
from methods.refusal import Refusal

Chosen = dict[Column, list[Heading]]
_COUNTERS = {
    "#",
    "count",
    "i",
    "index",
    "n",
    "no",
    "nr",
    "number",
    "point",
    "pt",
    "sample",
    "scan",
    "sequence",
}


def choose_columns(table: Table, layout: Layout, directions: Directions, chosen: Chosen) -> Chosen:
    """Fills `chosen`, so that a refusal leaves there what was clear before it."""
    assigned = {take.column - 1 for take in directions.take if take.column}
    matches = candidates([one for one in table.headings if one.index not in assigned], layout)
    for column in layout.columns:
        take, found = directions.of(column.key), matches.get(column.key, [])
        if take.column is not None:
            found = _assigned(table, column, take.column, assigned)
        elif column.unless and column.unless in (other.key for other in chosen):
            found = []
        elif column.first_channel:
            found = [replace(one, unit="") if one.is_vague else one for one in channels(table, chosen)[:1]]
        elif found:
            found = in_order(column, found) if column.numbered else [choose(column, found)]
        if found:
            parent = next(
                (h[0].unit for other, h in chosen.items() if other.key == column.uncertainty_of), ""
            )
            chosen[column] = [_directed(one, column, take, parent) for one in found]
        elif column.required:
            raise Refusal(f"no column is headed {column.label}. A header reads {layout.example}.")
    _refuse_doubles(chosen)
    if any(column.uncertainty_of for column in layout.columns):
        _refuse_stray_uncertainties(table, chosen)
    return chosen


def channels(table: Table, chosen: Chosen) -> list[Heading]:
    """The columns of readings beside the chosen ones. A scanner's unused channels come last."""
    taken, rows = {found.index for several in chosen.values() for found in several}, table.leading_rows()
    found = [
        one
        for one in table.headings
        if one.text
        and one.index not in taken
        and one.name not in _COUNTERS
        and not fits(one, Column("time", (), ("s",)))
        and any(numbers.plain(cells[one.index]) or numbers.is_overload(cells[one.index]) for cells in rows)
    ]
    return sorted(found, key=lambda one: all(numbers.is_overload(cells[one.index]) for cells in rows))


def is_clock(table: Table, column: Column, found: Heading) -> bool:
    return column.units == ("s",) and any(clock.is_stamp(row[found.index]) for row in table.leading_rows(1))


def dates_beside(table: Table, times: Heading) -> int | None:
    """The index of the column that gives times of day their dates: headed so, or next to them."""
    rows = table.leading_rows()
    if "elapsed" in times.name or not clock.is_time_of_day(rows[0][times.index]):
        return None
    near = [one for one in table.headings if one.name == "date"]
    near += [one for one in table.headings if abs(one.index - times.index) == 1]
    return next((one.index for one in near if all(clock.day_of(row[one.index]) for row in rows)), None)


def check_unit(column: Column, found: Heading) -> None:
    if column.numbered and units.known(found.unit):
        raise Refusal(f"the column {found.label} is in {found.unit}, and must be in counts.")
    if column.units and not fits(found, column):
        cause = f"has the unit {found.unit!r}, which does not fit" if found.unit else "states no unit"
        raise Refusal(
            f"the column {found.label} {cause}. Head it, for instance, {column.label} ({column.units[0]})."
        )


def converted(column: Column, found: Heading, values: Array) -> tuple[Array, str]:
    """In SI units or °C, with that unit."""
    if (found.start, found.step) != (0, 1):
        values = found.start + found.step * values
    if found.negated:
        values = 0.0 - values
    if (unit := units.known(found.unit)) is None:
        return values, found.unit
    in_kelvin = "K" in column.units or (column.first_channel and found.unit.endswith("K"))
    values = unit.convert(values, difference=in_kelvin or bool(column.uncertainty_of))
    return values, "K" if in_kelvin and unit.target == "°C" else unit.target


def _assigned(table: Table, column: Column, number: int, assigned: set[int]) -> list[Heading]:
    """Numbered columns run from the one named to the next that has another use, or to the last."""
    if number > len(table.headings):
        raise Refusal(f"there is no column {number} to take as the {column.key}.")
    end = min((index for index in assigned if index >= number), default=len(table.headings))
    found = table.headings[number - 1 : end if column.numbered else number] if number else []
    return [one for one in found if one.text or not (column.numbered and table.line)]


def _directed(found: Heading, column: Column, take: Take, inherited: str) -> Heading:
    negated = found.negated and column.signed if take.negated is None else take.negated
    return replace(found, unit=take.unit or found.unit or inherited or column.usual_unit, negated=negated)


def _refuse_doubles(chosen: Chosen) -> None:
    first: dict[int, Column] = {}
    for column, several in chosen.items():
        for found in several:
            if (other := first.setdefault(found.index, column)) != column:
                raise Refusal(
                    f"the column {found.label} cannot be both the {other.key} and the {column.key}."
                )


def _refuse_stray_uncertainties(table: Table, chosen: Chosen) -> None:
    taken = {several[0].index for several in chosen.values()}
    for found in table.headings:
        if found.index not in taken and (found.is_uncertainty or found.name in ("u", "uncertainty")):
            raise Refusal(f"{found.text!r} does not say whose uncertainty it is. Head it u(Reference), say.")
