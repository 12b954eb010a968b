"""Impedance analysers' exports that are more than a table under a title.

Those of BioLogic, CH Instruments, Parstat, PowerSuite, Zahner and Autolab's NOVA are no more than that.
"""

import math
import re

from instruments.readers import numbers
from instruments.readers.grid import Grid
from instruments.readers.header import Table, with_units
from instruments.readers.headings import heading
from methods.refusal import Refusal

_SEVERAL = "it holds several tables of readings. Export each on its own."
_GAPS = (r"\s{2,}|\t", r"\s+(?!\()")


def gamry(grid: Grid) -> Table | None:
    """Other tables stand before ZCURVE and, after an abort, behind it."""
    if not any(cells[0] == "TAG" for _, cells in grid.top[:10] if cells):
        return None
    rows = grid.rows()
    if not any(cells[:1] == ["ZCURVE"] for _, cells in rows):
        return None
    (line, names), (_, below) = next(rows, (0, [])), next(rows, (0, []))
    last = next((number - 1 for number, cells in rows if cells and cells[0][:1].isalpha()), math.inf)
    if sum(cells[:1] == ["ZCURVE"] for _, cells in grid.rows()) > 1:
        raise Refusal(_SEVERAL)
    return Table(grid, with_units(names, below)[0], line, line + 2, last, "Gamry")


def zplot(grid: Grid) -> Table | None:
    """Also Autolab's. The header may be one quoted cell, and (a) and (b) are no units."""
    for at, (line, cells) in enumerate(grid.top):
        joined = " ".join(cells)
        if "Z'(a)" in joined and "Z''(b)" in joined:
            below = [row for _, row in grid.top[at + 1 :][:20]]
            width = max((sum(map(bool, map(numbers.plain, row))) for row in below), default=0)
            ways = (list(filter(None, cells)), *(re.split(gap, joined.strip('" ')) for gap in _GAPS))
            if (names := next((way for way in ways if len(way) == width > 2), None)) is None:
                return None
            headings = [heading(index, re.sub(r"\([ab]\)", " (Ω)", name)) for index, name in enumerate(names)]
            first = line + 1 + (" ".join(below[0]).strip() == "End Comments")
            return Table(grid, headings, line, first, maker="ZPlot")
    return None


def versastudio(grid: Grid) -> Table | None:
    if not any(cells[:1] == ["<Application>"] for _, cells in grid.top[:5]):
        return None
    rows = grid.rows()
    for line, cells in rows:
        if len(cells) > 3 and cells[0].startswith("Definition=") and "Frequency(Hz)" in cells:
            last = next((at - 1 for at, row in rows if row and row[0].startswith("</Segment")), math.inf)
            if any(row[0].startswith("Definition=") for _, row in rows):
                raise Refusal(_SEVERAL)
            headings = [heading(*pair) for pair in enumerate([cells[0].partition("=")[2], *cells[1:]])]
            return Table(grid, headings, line, line + 1, last, "VersaStudio")
    return None
