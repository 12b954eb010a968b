"""A list of records, such as assets, as text under known headings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from instruments.readers.grid import Grid, grids
from methods.refusal import Refusal

MAX_RECORDS = 2000


@dataclass(frozen=True)
class Records:
    rows: list[tuple[int, dict[str, list[str]]]]
    """Each one's line, and its cells by key. Numbered columns, such as Titration 1 and 2, share a key."""
    ignored: list[str]
    """The headings that mean nothing here."""


def read_records(data: bytes, names: Mapping[str, str], legacy: str | None) -> Records:
    """`names` leads from each heading that is understood, in the form of `plain_name`, to its key."""

    def key_of(cell: str) -> str | None:
        name = plain_name(cell)
        return names.get(name) or names.get(re.sub(r" ?\d+", " #", name))

    headers: list[tuple[int, Grid, int, list[str]]] = [
        (len(set(filter(None, map(key_of, cells)))), grid, line, cells)
        for grid in grids(data, legacy, as_shown=True)
        if not grid.is_aligned
        for line, cells in grid.top[:50]
    ]
    score, grid, line, cells = max(headers, key=lambda header: header[0], default=(0, None, 0, []))
    if score < 2 or grid is None:
        raise Refusal("its first 50 lines hold no header that is understood. Compare it with the example.")
    if other := next((one for own, one, *_ in headers if own == score and one.sheet != grid.sheet), None):
        raise Refusal(f"the sheets {grid.sheet!r} and {other.sheet!r} both hold such a list. Keep one.")
    keys = [key_of(cell) for cell in cells]
    single = [key for key, cell in zip(keys, cells, strict=True) if plain_name(cell) in names]
    if twice := [cell for key, cell in zip(keys, cells, strict=True) if key and single.count(key) > 1]:
        raise Refusal(f"line {line}: {twice[0]!r} and {twice[1]!r} mean the same. Keep one.")

    rows: list[tuple[int, dict[str, list[str]]]] = []
    for number, row in (row for row in grid.rows(line + 1) if any(row[1])):
        if len(rows) == MAX_RECORDS:
            raise Refusal(f"it has more than {MAX_RECORDS} rows. Split it.")
        if any(row[len(cells) :]):
            raise Refusal(f"line {number} has more cells than the header. Save the list as xlsx.")
        rows.append((number, {}))
        for key, cell in zip(keys, row, strict=False):
            if key and re.fullmatch(r"#(N/A|NV|#+|[A-Z/0]+[!?])", cell):
                raise Refusal(f"line {number} holds a spreadsheet's error, {cell}.")
            if key and cell:
                rows[-1][1].setdefault(key, []).append(cell)
    if not rows:
        raise Refusal("there are no rows below the header.")
    return Records(rows, [cell for key, cell in zip(keys, cells, strict=True) if cell and not key])


def plain_name(heading: str) -> str:
    """In lower case, but for U, which is not u. Its unit stays part of it."""
    words = re.sub(r"[\s_.:*()\[\]/-]+", " ", heading[:200].replace("%", " % ")).split()
    return " ".join(word if word == "U" else word.lower() for word in words)
