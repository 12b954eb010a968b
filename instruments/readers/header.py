"""Finds the table in a file: its sheet or delimiter, its header, and the rows below."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, pairwise

from instruments.readers import numbers, text, units, workbook
from instruments.readers.headings import Heading, candidates, heading
from instruments.readers.text import Row
from methods.declaration import Layout
from methods.refusal import Refusal

MAX_PREAMBLE, MAX_ROWS, MAX_COLUMNS = 200, 500_000, 1000


@dataclass(frozen=True)
class Table:
    headings: list[Heading]
    line: int
    """Of the header; 0 where the case names the columns."""
    delimiter: str
    preamble: str
    rows: list[Row]


def find_table(data: bytes, layout: Layout, names: Sequence[str] | None) -> Table:
    views: dict[str, Callable[[], Iterable[Row]]]
    if in_sheets := workbook.is_workbook(data):
        views = {f"sheet {name!r}": partial(iter, rows) for name, rows in workbook.sheets(data).items()}
    else:
        content = text.decode(data)
        if not content.strip():
            raise Refusal("the file is empty.")
        if content.count("\n") > MAX_ROWS:
            raise Refusal(f"it has more than {MAX_ROWS} lines.")
        views = {mark: partial(text.rows, content.split("\n"), mark) for mark in text.DELIMITERS}

    found = []
    for view, rows in views.items():
        top = [(line, cells[:MAX_COLUMNS]) for line, cells in islice(rows(), MAX_PREAMBLE)]
        if start := _first_numbers(top, names) if names else _header(top, layout):
            found.append((view, top, *start))
    if not found:
        wanted = f"{len(names)} numbers in a row" if names else f"a header such as {layout.example}"
        raise Refusal(f"it has no table that can be read. Its first {MAX_PREAMBLE} lines need {wanted}.")
    best = max(score for *_, score in found)
    found = [one for one in found if one[-1] == best]
    if in_sheets and len(found) > 1:
        raise Refusal(f"{found[0][0]} and {found[1][0]} both hold readings. Save each as a file of its own.")

    view, top, headings, line, first, _ = found[0]
    preamble = " ".join(cell for number, cells in top if number < first for cell in cells)
    body = [row for row in views[view]() if row[0] >= first and any(row[1]) and not row[1][0].startswith("#")]
    return Table(headings, line, view, preamble, body)


def _header(top: list[Row], layout: Layout) -> tuple[list[Heading], int, int, int] | None:
    """The headings, their line, the first line of data, and how well they match."""
    best = None
    for (line, cells), (_, below) in pairwise([*top, (0, [])]):
        if sum(map(bool, cells)) < 2 or any(numbers.plain(cell) for cell in cells):
            continue
        headings, first = [heading(index, cell) for index, cell in enumerate(cells)], line + 1
        stated = [cell.strip("()[] ") for cell in below]
        if any(map(units.known, stated)) and not any(map(numbers.plain, stated)):  # a row of units
            stated += [""] * len(headings)
            headings, first = [replace(h, unit=h.unit or stated[h.index]) for h in headings], line + 2
        matched = candidates(headings, layout)
        score = sum(1 + bool(matches[0].unit) for matches in matched.values())
        if matched and (best is None or score > best[-1]):
            best = headings, line, first, score
    return best


def _first_numbers(top: list[Row], names: Sequence[str]) -> tuple[list[Heading], int, int, int] | None:
    def numeric(cells: list[str]) -> bool:
        return len(cells) >= len(names) and all(map(numbers.plain, cells[: len(names)]))

    lines = [line for line, cells in top if numeric(cells)]
    return ([heading(*named) for named in enumerate(names)], 0, lines[0], len(lines)) if lines else None
