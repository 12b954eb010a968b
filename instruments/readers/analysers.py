"""Impedance analysers' exports that are more than a table under a title.

Those of BioLogic, CH Instruments, Parstat, PowerSuite, Zahner and Autolab's NOVA are no more than that.
"""

import math
import re

from instruments.readers import numbers
from instruments.readers.grid import Grid
from instruments.readers.header import Table, with_units
from instruments.readers.headings import heading


def gamry(grid: Grid) -> Table | None:
    """Other tables stand before ZCURVE and, after an abort, behind it."""
    if not any(cells[0] == "TAG" for _, cells in grid.top[:10] if cells):
        return None
    rows = grid.rows()
    if not any(cells[:1] == ["ZCURVE"] for _, cells in rows):
        return None
    (line, names), (_, below) = next(rows, (0, [])), next(rows, (0, []))
    last = next((number - 1 for number, cells in rows if cells and cells[0][:1].isalpha()), math.inf)
    return Table(grid, with_units(names, below)[0], line, line + 2, last, "Gamry")


def zplot(grid: Grid) -> Table | None:
    """Also Autolab's. The header may be one quoted cell, and (a) and (b) are no units."""
    for at, (line, cells) in enumerate(grid.top):
        joined = " ".join(cells)
        if "Z'(a)" in joined and "Z''(b)" in joined:
            names = re.split(r"\s+(?!\()", re.sub(r"\([ab]\)", " (Ω)", joined.strip('" ')))
            data = [row for row in grid.top[at + 1 :][:4] if sum(map(bool, map(numbers.plain, row[1]))) > 2]
            headings = [heading(*pair) for pair in enumerate(names)]
            return Table(grid, headings, line, data[0][0], maker="ZPlot") if data else None
    return None


def versastudio(grid: Grid) -> Table | None:
    if not any(cells[:1] == ["<Application>"] for _, cells in grid.top[:5]):
        return None
    rows = grid.rows()
    for line, cells in rows:
        if len(cells) > 3 and cells[0].startswith("Definition=") and "Frequency(Hz)" in cells:
            last = next((at - 1 for at, row in rows if row and row[0].startswith("</Segment")), math.inf)
            headings = [heading(*pair) for pair in enumerate([cells[0].partition("=")[2], *cells[1:]])]
            return Table(grid, headings, line, line + 1, last, "VersaStudio")
    return None
