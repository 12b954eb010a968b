"""Finds a file's table: by its maker's layout, by its header, or as someone directs."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from instruments.readers import analysers, header, recorders
from instruments.readers.directions import Directions
from instruments.readers.grid import MAX_PREAMBLE, Grid
from instruments.readers.header import Table
from instruments.readers.headings import heading
from instruments.readers.labview import labview
from methods.declaration import Layout
from methods.refusal import Refusal

Finder = Callable[[Grid], Table | None]
EXPORTS: tuple[Finder, ...] = (
    analysers.gamry,
    analysers.versastudio,
    analysers.zplot,
    labview,
    recorders.keysight_scope,
    recorders.rigol,
    recorders.tektronix_beside,
    recorders.tektronix_above,
    recorders.benchlink,
)


def find_table(grids: list[Grid], layout: Layout, directions: Directions) -> Table:
    if directions.sheet:
        grids = [grid for grid in grids if grid.sheet == directions.sheet]
        if not grids:
            raise Refusal(f"it has no sheet {directions.sheet!r}.")
    if names := directions.columns:
        if export := _best(grids, EXPORTS):
            raise Refusal(f"it is an export of {export.maker}, so its columns must not be named.")
        if (table := _best(grids, [partial(header.named, names=names)])) is None:
            raise _no_table(f"{len(names)} numbers in a row")
        header.check_named(table, layout)
        return table
    finders: list[Finder] = [*EXPORTS, partial(header.headed, layout=layout), header.unknown]
    if (table := _best(grids, finders)) is None:
        raise _no_table(f"a header such as {layout.example}")
    if not (table.line or table.maker) and len(table.headings) == len(layout.unheaded):
        return replace(table, headings=[heading(*pair) for pair in enumerate(layout.unheaded)])
    return table


def _best(grids: list[Grid], finders: Iterable[Finder]) -> Table | None:
    for finder in finders:
        found = (table for table in map(finder, grids) if table)
        if (best := next(found, None)) is None:
            continue
        if best.maker and not best.grid.sheet:
            return best
        best, *others = sorted([best, *found], key=lambda table: -table.score)
        if best.grid.sheet and others and others[0].score >= best.score - 1:
            raise Refusal(
                f"the sheets {best.grid.sheet!r} and {others[0].grid.sheet!r} both hold readings. Say which "
                "is meant, or save each as a file of its own."
            )
        return best
    return None


def _no_table(wanted: str) -> Refusal:
    return Refusal(f"it has no table that can be read. Its first {MAX_PREAMBLE} lines need {wanted}.")
