"""The probes as they stand in the array: a row for each measuring unit."""

from typing import Any

from methods.outcome import Table
from methods.thermistor.measuring import Measured, Unmeasured

UNIT = 10  # probes


def of_calibration(probes: list[dict[str, Any]], changes: str) -> Table:
    cells = {one["probe"] - 1: f"{one['kk']:.3f}" if one["kk"] else one["status"] for one in probes}
    return _map("Probes", cells, len(probes), f"Each probe's Kk, or why it has none.{changes}")


def of_samples(files: tuple[str, ...], samples: list[Measured | Unmeasured], count: int) -> Table:
    cells: dict[int, str] = {}
    liquids: dict[int, str] = {}
    for one in samples:
        own = dict(one.left_out)
        if isinstance(one, Measured):
            own |= {index: f"{k:#.3g}" for index, k in zip(one.used, one.by_probe.mean(axis=0), strict=True)}
        cells |= own
        liquids |= dict.fromkeys(own, one.name)
    note = f"Each probe's conductivity in W/(m K), or why it is left out. From {', '.join(files)}."
    return _map("Map of the probes", cells, count, note, liquids)


def _map(
    title: str, cells: dict[int, str], count: int, note: str, liquids: dict[int, str] | None = None
) -> Table:
    rows: list[list[Any]] = []
    for first in range(0, count, UNIT):
        unit = range(first, first + UNIT)
        rows.append([f"{first + 1}–{min(first + UNIT, count)}", *(cells.get(index) for index in unit)])
        if liquids:
            rows[-1].append(", ".join(dict.fromkeys(liquids[index] for index in unit if index in liquids)))
    columns = [
        ("Probes", ""),
        *((str(place), "s") for place in range(1, UNIT + 1)),
        *[("Liquid", "")] * bool(liquids),
    ]
    flagged = [(index // UNIT, 1 + index % UNIT) for index, text in cells.items() if text.isalpha()]
    return Table(title, columns, rows, note, flagged=flagged, leads=True)
