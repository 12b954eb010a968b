"""The numbers below a header, block by block: at once where all is regular, and otherwise cell by cell."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from instruments.readers import clock, columns, numbers, units
from instruments.readers.grid import Block, Row
from instruments.readers.header import Table
from instruments.readers.headings import Heading
from instruments.readers.marks import Marks
from methods.arrays import Array
from methods.declaration import Column
from methods.refusal import Refusal, at

MAX_FOOTER = 200
_SUMMARY = re.compile(
    r"^ *(?:mean|average|avg|median|sum|total|min(?:imum)?|max(?:imum)?|range|count|ø|sd|std\w*|st\.? ?dev"
    r"|standard ?(?:dev|abw|err|unc)\w*|mittel\w*|summe|moyenne|écart\w*|m[eé]dia|promedio|průměr|średnia)\b",
    re.IGNORECASE | re.MULTILINE,
)


class Body:
    def __init__(self, name: str, table: Table, chosen: columns.Chosen, mark: str, idle: str) -> None:
        """`mark` is the decimal mark, if someone gave it. A row whose column `idle` is 0 holds no reading."""
        self.name, self.table, self.mark = name, table, mark
        # A workbook's and LabVIEW's numbers arrive with points, whatever their file has.
        self.parts_thousands = bool(mark) and bool(table.grid.delimiter or mark == ".")
        self.wanted = [(column, found) for column, several in chosen.items() for found in several]
        self.stamps = {
            found: clock.Stamps() for one, found in self.wanted if columns.is_clock(table, one, found)
        }
        self.dates = {found: columns.dates_beside(table, found) for found in self.stamps}
        self.idle = next((found.index for column, found in self.wanted if column.key == idle), None)
        self.marks = Marks.of(table, {found.index for _, found in self.wanted})
        self.footer: list[Row] = []
        self.left_out = 0
        self._widths = 0, 0
        """Of the last two rows of readings."""
        self._lines: list[NDArray[np.int64]] = []
        self._values: dict[Heading, list[Array]] = {found: [] for _, found in self.wanted}
        first = next(iter(table.leading_rows(1)), [])
        self._numeric = {index for index, cell in enumerate(first) if cell and numbers.is_meant(cell)}

    def check_cells(self) -> None:
        """Refuses a table whose cells may not stand under their headings."""
        table, taken = self.table, {found.index for _, found in self.wanted}
        rows = table.leading_rows()
        if table.grid.is_aligned and table.line and rows and not all(rows[0]):
            raise Refusal("it has more words than its rows have cells. Part them by tabs or semicolons.")
        spare = any(index > min(taken) for index in self._numeric - taken)
        if spare and table.grid.delimiter == "," and not (self.mark or table.maker or "." in str(rows)):
            raise Refusal("the commas below it may be decimal marks. If not, say that the mark is the point.")

    def read(self) -> tuple[NDArray[np.int64], dict[Heading, Array]]:
        """Each reading's line, and the columns' numbers as they stand."""
        blocks = self.table.grid.blocks(self.table.first, self.table.last)
        while True:
            with at(self.name):
                if (block := next(blocks, None)) is None:
                    break
            if not self._at_once(block):
                self._cell_by_cell(self._readings(block.rows()))
        if not self._lines:
            if self.footer:
                self._cell_by_cell(self.footer)
            raise Refusal(f"{self.name}: there are no readings below the header.")
        before, last = self._widths
        if before > last == 1 + max(found.index for _, found in self.wanted) and last in self._numeric:
            raise Refusal(f"{self.name}, line {self._lines[-1][-1]}: the last row is truncated. Delete it.")
        self.marks.check(self.name)
        with at(self.name):
            values = {found: stamps.seconds() for found, stamps in self.stamps.items()}
        values |= {found: np.concatenate(parts) for found, parts in self._values.items() if parts}
        return np.concatenate(self._lines), values

    def _at_once(self, block: Block) -> bool:
        if self.stamps or self.footer or self.mark or (cells := block.columns()) is None:
            return False
        needed = {found.index for _, found in self.wanted} | (
            self._numeric if self.table.grid.is_aligned else set()
        )
        if len(cells) <= max(needed):
            return False
        words = ("\n".join(column) for index, column in enumerate(cells) if index not in self._numeric)
        if self._has_extra(map("".join, cells)) or any(map(_SUMMARY.search, words)):
            return False
        joined = {found: "".join(cells[found.index]) for _, found in self.wanted}
        read = {}
        for found, text in joined.items():
            values = numbers.all_at_once(cells[found.index], text)
            if values is None or (found.index == self.idle and not values.all()):
                return False
            read[found] = values
        self._widths = (len(cells) if cells[0][1:] else self._widths[1]), len(cells)
        lines = range(block.first, block.first + len(cells[0]))
        self._lines.append(np.arange(lines.start, lines.stop))
        for found, values in read.items():
            self._keep(found, values, lines, cells[found.index], joined[found])
        return True

    def _readings(self, rows: Iterable[Row]) -> list[Row]:
        """Rows of words are a footer, unless readings follow them. Then they are refused as damaged ones."""
        kept: list[Row] = []
        width = len(self.table.headings)
        for line, cells in rows:
            if not numbers.holds_data(cells):
                if sum(map(bool, cells)) >= max(len(self._numeric), 2) and not self.table.grid.is_aligned:
                    raise Refusal(
                        f"{self.name}, line {line}: it may be a comment or a row. Delete it, or its #."
                    )
                continue
            count, cells = len(cells), cells + [""] * (width - len(cells))
            if self.idle is not None and float(numbers.plain(cells[self.idle]) or 1) == 0:
                self.left_out += 1
            elif self._is_padding(cells) and not (kept or self._lines):
                continue
            elif self._is_padding(cells) or self._is_words(cells):
                self.footer.append((line, cells))
                if len(self.footer) > MAX_FOOTER and not self.table.padded:
                    self._refuse_footer(kept)
            elif self.footer:
                self._refuse_footer(kept)
            elif self._has_extra(cells):
                raise Refusal(
                    f"{self.name}, line {line}: it has more cells than the header. A decimal comma needs "
                    "semicolons or tabs between the cells."
                )
            elif self.table.grid.is_aligned and count <= max(self._numeric, default=0):
                raise Refusal(f"{self.name}, line {line}: a cell is missing, and spaces do not show which.")
            else:
                self._widths = self._widths[1], count
                kept.append((line, cells))
        return kept

    def _has_extra(self, cells: Iterable[str]) -> bool:
        return not self.table.open_ended and any(
            cell.strip() for cell in list(cells)[len(self.table.headings) :]
        )

    def _is_padding(self, cells: list[str]) -> bool:
        return self.table.padded and not all(cells[found.index] for _, found in self.wanted)

    def _is_words(self, cells: list[str]) -> bool:
        if not self.table.maker and any(map(_SUMMARY.match, cells)):
            return True
        index, first = next(pair for pair in enumerate(cells) if pair[1])
        if numbers.is_meant(first):
            return False
        own = [cells[found.index] for _, found in self.wanted]
        if not any(cell and numbers.is_meant(cell) for cell in own):
            return True
        return index in self._numeric

    def _refuse_footer(self, before: list[Row]) -> None:
        self._cell_by_cell([*before, self.footer[0]])
        line, cells = self.footer[0]
        words = next(cell for cell in cells if cell)[:60]
        raise Refusal(f"{self.name}, line {line}: {words!r} stands among the readings. Delete the line.")

    def _cell_by_cell(self, rows: list[Row]) -> None:
        if not rows:
            return
        lines = [line for line, _ in rows]
        self._lines.append(np.array(lines))
        for column, found in self.wanted:
            cells = [row[found.index] for _, row in rows]
            if (dates := self.dates.get(found)) is not None:
                cells = [f"{clock.day_of(row[dates])} {row[found.index]}".strip() for _, row in rows]
            joined = "".join(cells)
            values = None if self.mark or found in self.stamps else numbers.all_at_once(cells, joined)
            if values is None:
                values = np.array(
                    [self._number(column, found, *pair) for pair in zip(lines, cells, strict=True)]
                )
            if found not in self.stamps:
                self._keep(found, values, lines, cells, joined)

    def _number(self, column: Column, found: Heading, line: int, cell: str) -> float:
        try:
            if found in self.stamps:
                self.stamps[found].add(cell)
                return 0.0
            what = f"reading of {found.text or found.label}" if column.numbered else column.noun
            return numbers.reading(
                numbers.under_mark(cell, self.mark) if self.parts_thousands else cell, what
            )
        except Refusal as refusal:
            raise Refusal(f"{self.name}, line {line}: {refusal}") from None

    def _keep(
        self, found: Heading, values: Array, lines: Sequence[int], cells: list[str], joined: str
    ) -> None:
        self._values[found].append(values)
        if not self.mark:
            unit = units.known(found.unit)
            self.marks.see(lines, cells, joined, bool(unit and unit.target == "°C"))
