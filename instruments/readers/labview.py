"""LabVIEW measurement files (.lvm), as one table with a time in each row."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from instruments.readers import clock, numbers
from instruments.readers.grid import Grid, Row
from instruments.readers.header import Table
from instruments.readers.headings import heading, in_unit
from methods.refusal import Refusal, at

Settings = dict[str, list[str]]


def labview(grid: Grid) -> Table | None:
    """The X column may be empty, explicit, or repeated for each channel. The stated count may be wrong."""
    if not any(cells and cells[0].startswith("LabVIEW Measurement") for _, cells in grid.top[:5]):
        return None
    settings: Settings = {}
    for line, cells in grid.top:
        if len(cells) > 1 and cells[0] == "X_Value":
            stated = ["", *settings.get("Y_Unit_Label", []), *[""] * len(cells)]
            names = ["" if cell in ("X_Value", "Comment") else cell for cell in cells]
            headings = [heading(*pair) for pair in enumerate(names)]
            headings = [in_unit(one, stated[one.index] * bool(one.text)) for one in headings]
            dimension = _first(settings, "X_Dimension") or "Time"
            unit = _first(settings, "X_Unit_Label") or "s" * (dimension == "Time")
            headings[0] = replace(heading(0, dimension), unit=unit)
            timed = Grid(partial(_rows, grid, line, cells, settings), grid.sheet)
            timed.top = grid.top
            return Table(timed, headings, line, line + 1, maker="LabVIEW")
        if cells:
            settings[cells[0]] = cells[1:]
    return None


def _rows(grid: Grid, header: int, names: list[str], first: Settings) -> Iterator[Row]:
    """A later segment has a header of its own, whose X0 may start again from zero."""
    settings, in_header, is_later, offset = dict(first), False, False, 0.0
    start, step, count, last = *_axis(first, header), 0, 0.0
    for line, cells in grid.rows(header + 1):
        if cells[0] in ("Channels", "Notes") or in_header:
            settings[cells[0]], in_header = cells[1:], cells[0] != "X_Value"
            if not in_header:
                then, now = (
                    [*row, *own.get("Y_Unit_Label", [])] for row, own in ((names, first), (cells, settings))
                )
                if list(filter(None, then)) != list(filter(None, now)):
                    raise Refusal(f"line {line}: this segment has other channels or units than the first.")
                (start, step), count, is_later = _axis(settings, line), 0, True
        elif any(cells):
            own = {cell for name, cell in zip(names, cells, strict=False) if name == "X_Value" and cell}
            if len(own) > 1:
                raise Refusal(f"line {line}: the channels have different times. Export each on its own.")
            if not own and step <= 0:
                raise Refusal(f"line {line}: it has no X value, and the header no Delta_X.")
            with at(f"line {line}"):
                time = numbers.reading(own.pop(), "time") if own else start + count * step
                if is_later and not count:
                    offset = _seconds_between(first, settings) if time + offset <= last else offset
            last, count = time + offset, count + 1
            cells = [f"{last:.15g}", *cells[1 : len(names)]]
            yield line, [cell.replace(",", ".") for cell in cells]


def _axis(settings: Settings, line: int) -> tuple[float, float]:
    steps = {float(number) for cell in settings.get("Delta_X", []) if (number := numbers.plain(cell))}
    if len(steps) > 1:
        raise Refusal(f"line {line}: the channels have different rates. Export each on its own.")
    return float(numbers.plain(_first(settings, "X0")) or 0), steps.pop() if steps else 0.0


def _seconds_between(*segments: Settings) -> float:
    stamps = clock.Stamps()
    for settings in segments:
        stamps.add(f"{_first(settings, 'Date')} {_first(settings, 'Time')}")
    return float(stamps.seconds()[-1])


def _first(settings: Settings, key: str) -> str:
    return next((cell for cell in settings.get(key, []) if cell), "")
