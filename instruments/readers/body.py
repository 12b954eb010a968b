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
from methods.declaration import Column
from methods.refusal import Refusal, at

Array = NDArray[np.float64]
MAX_FOOTER = 200
_SUMMARY = re.compile(
    r"(?:mean|average|avg|median|sum|total|min(?:imum)?|max(?:imum)?|sd|std(?:ev)?|st\.? ?dev|count)\b", re.I
)


class Body:
    def __init__(self, name: str, table: Table, chosen: columns.Chosen, mark: str, idle: str) -> None:
        """`mark` is the decimal mark, if someone gave it. A row whose column `idle` is 0 holds no reading."""
        self.name, self.table, self.mark = name, table, mark
        self.wanted = [(column, found) for column, several in chosen.items() for found in several]
        self.stamps = {
            found: clock.Stamps() for one, found in self.wanted if columns.is_clock(table, one, found)
        }
        self.idle = next((found.index for column, found in self.wanted if column.key == idle), None)
        self.marks = Marks(bool(mark or table.maker) or table.grid.delimiter == ";")
        self.footer: list[Row] = []
        self.left_out = 0
        self._lines: list[NDArray[np.int64]] = []
        self._values: dict[Heading, list[Array]] = {found: [] for _, found in self.wanted}
        first = next(iter(table.leading_rows(1)), [])
        self._numeric = {index for index, cell in enumerate(first) if cell and numbers.is_meant(cell)}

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
        self.marks.check(self.name)
        with at(self.name):
            values = {found: stamps.seconds() for found, stamps in self.stamps.items()}
        values |= {found: np.concatenate(parts) for found, parts in self._values.items() if parts}
        return np.concatenate(self._lines), values

    def _at_once(self, block: Block) -> bool:
        if self.stamps or self.footer or self.mark or (cells := block.columns()) is None:
            return False
        if len(cells) <= max(found.index for _, found in self.wanted) or self._has_extra(map("".join, cells)):
            return False
        if 0 not in self._numeric and any(_SUMMARY.match(cell.strip()) for cell in cells[0]):
            return False
        joined = {found: "".join(cells[found.index]) for _, found in self.wanted}
        read = {}
        for found, text in joined.items():
            values = numbers.all_at_once(cells[found.index], text)
            if values is None or (found.index == self.idle and not values.all()):
                return False
            read[found] = values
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
                continue
            cells = cells + [""] * (width - len(cells))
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
            else:
                kept.append((line, cells))
        return kept

    def _has_extra(self, cells: Iterable[str]) -> bool:
        return bool(self.table.line) and any(cell.strip() for cell in list(cells)[len(self.table.headings) :])

    def _is_padding(self, cells: list[str]) -> bool:
        return self.table.padded and not all(cells[found.index] for _, found in self.wanted)

    def _is_words(self, cells: list[str]) -> bool:
        index, first = next(pair for pair in enumerate(cells) if pair[1])
        if numbers.is_meant(first):
            return False
        own = [cells[found.index] for _, found in self.wanted]
        if not any(cell and numbers.is_meant(cell) for cell in own):
            return True
        return index in self._numeric or bool(_SUMMARY.match(first) and not self.table.maker)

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
            return numbers.reading(numbers.under_mark(cell, self.mark) if self.mark else cell, what)
        except Refusal as refusal:
            raise Refusal(f"{self.name}, line {line}: {refusal}") from None

    def _keep(
        self, found: Heading, values: Array, lines: Sequence[int], cells: list[str], joined: str
    ) -> None:
        self._values[found].append(values)
        if not self.mark:
            unit = units.known(found.unit)
            self.marks.see(lines, cells, joined, bool(unit and unit.target == "°C"))
