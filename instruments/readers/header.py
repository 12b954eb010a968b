"""Where the table of a plain file stands: its header, or else its first numbers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, pairwise, takewhile

from instruments.readers import clock, numbers, units
from instruments.readers.grid import Grid, Row
from instruments.readers.headings import Heading, candidates, heading, in_unit
from methods.declaration import Layout
from methods.refusal import Refusal

_LONELY = 10  # lines in which a header may stand without any numbers below it


@dataclass(frozen=True)
class Table:
    grid: Grid
    headings: list[Heading]
    line: int
    """Of the header; 0 where there is none."""
    first: int
    last: float = math.inf
    maker: str = ""
    """Of the software that exported it."""
    padded: bool = False
    """Rows at either end may have a time and no value."""
    open_ended: bool = False
    """Rows may have more cells than there are headings."""
    score: int = 0
    """How well it matches, against other views of the same file."""

    def leading_rows(self, count: int = 20) -> list[list[str]]:
        filled = (cells for _, cells in self.grid.rows(self.first, self.last) if numbers.holds_data(cells))
        return [cells + [""] * (len(self.headings) - len(cells)) for cells in islice(filled, count)]


def headed(grid: Grid, layout: Layout) -> Table | None:
    """The row whose cells best match the layout's columns."""
    best, top = None, grid.top
    for at, ((line, cells), (_, below)) in enumerate(pairwise([*top, (0, [])])):
        if sum(map(bool, cells)) < 2 or any(numbers.plain(cell) for cell in cells):
            continue
        if at > _LONELY and not any(
            numbers.plain(cell) for _, row in top[at + 1 : at + 5] for cell in row[:20]
        ):
            continue
        headings, skipped = with_units(cells, below)
        if not (matched := candidates(headings, layout)):
            continue
        score = sum(2 + 2 * bool(matches[0].unit) for matches in matched.values())
        data = [row for _, row in top[at + 1 + skipped :][:3] if any(map(numbers.plain, row))]
        score += 20 * bool(data) + any(_width(row) == _width(cells) for row in data)
        if best is None or score > best.score:
            best = Table(grid, headings, line, line + 1 + skipped, score=score)
        if data and len(matched) > 1 and all(one.key in matched for one in layout.columns if one.required):
            break  # a second table must not replace this one unseen
    return best


def with_units(cells: list[str], below: list[str]) -> tuple[list[Heading], bool]:
    """The headings, and whether the row below gave them their units."""
    headings = [heading(index, cell) for index, cell in enumerate(cells)]
    stated = [cell.strip("()[] ") for cell in below] + [""] * len(cells)
    if not any(map(units.known, stated)) or any(map(numbers.plain, stated)):
        return headings, False
    return [in_unit(one, stated[one.index]) for one in headings], True


def unknown(grid: Grid) -> Table | None:
    """Numbers under headings that say nothing to us, or under none. Someone must say what they are."""
    for first, cells in _numeric_rows(grid, 2):
        above = [row for row in grid.top if row[0] < first and any(row[1])][-2:]
        words = list(takewhile(partial(_could_head, data=cells), reversed(above)))
        score = sum(map(_is_reading, cells))
        if not words:
            headings = [heading(index, "") for index in range(_width(cells))]
            return Table(grid, headings, 0, _with_damaged(grid, first, 2), score=score)
        headings, has_units = with_units(words[-1][1], words[0][1])
        line, own = words[-1] if has_units else words[0]
        return Table(grid, headings if has_units else with_units(own, [])[0], line, first, score=score)
    return None


def named(grid: Grid, names: Sequence[str]) -> Table | None:
    lines = [
        line for line, cells in _numeric_rows(grid, len(names)) if all(map(_is_reading, cells[: len(names)]))
    ]
    if not lines:
        return None
    headings = [heading(*pair) for pair in enumerate(names)]
    return Table(
        grid, headings, 0, _with_damaged(grid, lines[0], len(names)), open_ended=True, score=len(lines)
    )


def check_named(table: Table, layout: Layout) -> None:
    """Columns are taken by position here, so whatever speaks against that is refused."""
    above = [row for row in table.grid.top if row[0] <= table.first]
    if own := headed(Grid(above.copy), layout):
        said, found = (candidates(headings, layout) for headings in (table.headings, own.headings))
        for key in said.keys() & found.keys():
            theirs, ours = found[key][0], said[key][0]
            same_unit = not theirs.unit or units.known(theirs.unit) == units.known(ours.unit)
            if len(found[key]) == 1 and not (
                (theirs.index, theirs.negated) == (ours.index, ours.negated) and same_unit
            ):
                raise Refusal(
                    f"line {own.line} is a header, and its {theirs.text!r} contradicts the named columns."
                )
    rows = table.leading_rows(500)
    extra = any(any(cells[len(table.headings) :]) for cells in rows)
    if table.grid.delimiter == "," and extra and not any("." in cell for cells in rows for cell in cells):
        raise Refusal(
            f"line {table.first}: its commas may be decimal marks. Use decimal points, or name every column."
        )


def _numeric_rows(grid: Grid, least: int) -> Iterator[Row]:
    return (row for row in grid.top if sum(map(_is_reading, row[1])) >= least)


def _with_damaged(grid: Grid, first: int, width: int) -> int:
    """A row of readings with a bad cell must not pass for a title."""
    rows = dict(grid.top)
    while (
        len(leading := rows.get(first - 1, [])[:width]) == width
        and any(map(numbers.plain, leading))
        and all(map(numbers.is_meant, leading))
    ):
        first -= 1
    return first


def _is_reading(cell: str) -> bool:
    return bool(numbers.plain(cell) or clock.is_stamp(cell))


def _could_head(row: Row, data: list[str]) -> bool:
    return _width(row[1]) >= _width(data) and not any(map(_is_reading, row[1]))


def _width(cells: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(cells) if cell), default=0)
