"""Oscilloscopes' and loggers' exports. Those of PicoScope and Linseis are plain tables."""

import re
from dataclasses import replace

from instruments.readers import numbers
from instruments.readers.grid import Grid
from instruments.readers.header import Table, with_units
from instruments.readers.headings import Heading, heading
from methods.refusal import Refusal

_TEKTRONIX_BLOCK = 6  # columns for each channel, where the settings stand beside the data


def keysight_scope(grid: Grid) -> Table | None:
    for (line, cells), (_, below) in zip(grid.top[:20], grid.top[1:], strict=False):
        if len(cells) > 1 and cells[0] == "x-axis":
            names = ["Time", *(f"Channel {cell}" if cell.isdecimal() else cell for cell in cells[1:])]
            headings, has_units = with_units(names, below)
            return Table(grid, headings, line, line + 1 + has_units, maker="Keysight", padded=True)
    return None


def rigol(grid: Grid) -> Table | None:
    """In the newer layout X is an index, which need not start at 0."""
    for (line, cells), (_, below) in zip(grid.top[:20], grid.top[1:], strict=False):
        if cells[:1] == ["X"] and {"Start", "Increment"} <= set(cells[: len(below)]):
            start, step = (numbers.plain(below[cells.index(key)]) for key in ("Start", "Increment"))
            if start and step:
                if numbers.is_overload(start) or numbers.is_overload(step):
                    raise Refusal(f"line {line + 1}: its Start or Increment is too large to be a time.")
                end = cells.index("Start")
                _, *channels = with_units(cells[:end], below[:end])[0]
                time = replace(heading(0, "Time (s)"), text="X", start=float(start), step=float(step))
                return Table(grid, [time, *channels], line, line + 2, maker="Rigol")
        elif cells[:1] == ["X"] and len(cells) > 1 and re.match(r"CH ?\d|MATH", cells[1]):
            (time, *channels), has_units = with_units(cells, below)
            headings = [replace(time, name="time", unit=time.unit or "s")]
            headings += [replace(one, unit=one.unit or "V" * bool(one.text)) for one in channels]
            return Table(grid, headings, line, line + 1 + has_units, maker="Rigol")
    return None


def tektronix_beside(grid: Grid) -> Table | None:
    """TBS and TDS: no header, and the settings in two columns beside each channel's data."""
    start = next((row for row in grid.top[:5] if row[1][:1] == ["Record Length"]), None)
    if start is None or len(start[1]) < 5 or not all(map(numbers.plain, start[1][3:5])):
        return None
    headings = [heading(index, "") for index in range(len(start[1]) + 1)]
    for at in range(0, len(start[1]) - 4, _TEKTRONIX_BLOCK):
        settings = {cells[at]: cells[at + 1] for _, cells in grid.top[:40] if len(cells) > at + 1}
        source = settings.get("Source") or f"Channel {at // _TEKTRONIX_BLOCK + 1}"
        headings[at + 4] = _in_unit(at + 4, source, settings.get("Vertical Units", ""))
        if not at:
            headings[3] = _in_unit(3, "Time", settings.get("Horizontal Units", "s"))
    return Table(grid, headings, 0, start[0], maker="Tektronix", open_ended=True)


def tektronix_above(grid: Grid) -> Table | None:
    """MSO, MDO and DPO: the units stand among the settings, once or for each channel."""
    settings: dict[str, list[str]] = {}
    for line, cells in grid.top:
        if cells[:1] == ["TIME"] and len(cells) > 1 and settings.get("Horizontal Units"):
            vertical = settings.get("Vertical Units") or [""]
            headings = [_in_unit(0, "TIME", settings["Horizontal Units"][0])]
            for index, cell in enumerate(cells[1:], start=1):
                count = sum(one.text not in ("", "TIME") for one in headings)
                unit = vertical[min(count, len(vertical) - 1)]
                headings.append(heading(index, "") if cell in ("", "TIME") else _in_unit(index, cell, unit))
            return Table(grid, headings, line, line + 1, maker="Tektronix")
        if cells and cells[0] in ("Horizontal Units", "Vertical Units"):
            settings[cells[0]] = [cell for cell in cells[1:] if cell not in ("", cells[0])]
    return None


def benchlink(grid: Grid) -> Table | None:
    """Where each channel has a stamp of its own, the first one is the scan's."""
    for line, cells in (row for row in grid.top if row[1][:1] == ["Scan"]):
        stamps = [at for at, cell in enumerate(cells) if re.search(r"^time$|\(time ?stamp\)", cell.lower())]
        if stamps:
            names = [
                "" if at in stamps or cell.startswith("Alarm") else cell for at, cell in enumerate(cells)
            ]
            names[stamps[0]] = "Time"
            return Table(
                grid, [heading(*pair) for pair in enumerate(names)], line, line + 1, maker="BenchLink"
            )
    return None


def _in_unit(index: int, name: str, unit: str) -> Heading:
    return replace(heading(index, name), unit=unit)
