"""Finds the table in a file: its sheet or delimiter, its header, and the rows below."""

import re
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
_COMMENT = re.compile(r"#(?!#+$|N/[AV]$|NV$|[A-Z/0]+[!?]$)")  # a spreadsheet's #DIV/0! is none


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
    body = [row for row in views[view]() if row[0] >= first and any(row[1]) and not _COMMENT.match(row[1][0])]
    if names:
        _check_unheaded(top, first, headings, layout, view, body)
    return Table(headings, line, view, preamble, body)


def _check_unheaded(
    top: list[Row], first: int, named: list[Heading], layout: Layout, delimiter: str, body: list[Row]
) -> None:
    """Columns are taken by position here, so whatever speaks against that is refused."""
    if own := _header([row for row in top if row[0] <= first], layout):
        said, found = (candidates(headings, layout) for headings in (named, own[0]))
        for key in said.keys() & found.keys():
            if len(found[key]) == 1 and (found[key][0].index, units.known(found[key][0].unit)) != (
                said[key][0].index,
                units.known(said[key][0].unit) if found[key][0].unit else None,
            ):
                raise Refusal(
                    f"line {own[1]} is a header, and its {found[key][0].text!r} contradicts the "
                    "named columns."
                )
    extra = any(any(cells[len(named) :]) for _, cells in body)
    if delimiter == "," and extra and not any("." in cell for _, cells in body for cell in cells):
        raise Refusal(
            f"line {first}: its commas may be decimal marks. Use decimal points, or name every column."
        )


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
        score += 10 * any(
            numbers.plain(cell) for number, row in top if 0 <= number - first < 3 for cell in row
        )
        if matched and (best is None or score > best[-1]):
            best = headings, line, first, score
    return best


def _first_numbers(top: list[Row], names: Sequence[str]) -> tuple[list[Heading], int, int, int] | None:
    def numeric(cells: list[str]) -> bool:
        return len(cells) >= len(names) and all(map(numbers.plain, cells[: len(names)]))

    def damaged(cells: list[str]) -> bool:
        """A row of readings with a bad cell, which must not pass for a title."""
        leading = cells[: len(names)]
        return (
            len(leading) == len(names)
            and any(map(numbers.plain, leading))
            and all(map(numbers.is_meant, leading))
        )

    lines = [line for line, cells in top if numeric(cells)]
    if not lines:
        return None
    first, rows = lines[0], dict(top)
    while damaged(rows.get(first - 1, [])):
        first -= 1
    return [heading(*named) for named in enumerate(names)], 0, first, len(lines)
