"""A file seen as rows of cells: its text under one delimiter, or one sheet of a workbook."""

import csv
import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import dropwhile, islice, takewhile

from instruments.readers import text, workbook
from methods.refusal import Refusal

Row = tuple[int, list[str]]
"""A line's number and its cells."""

MAX_BYTES, MAX_LINES, MAX_LINE_LENGTH, MAX_COLUMNS = 200_000_000, 20_000_000, 100_000, 1000
MAX_PREAMBLE = 500
DELIMITERS = ("\t", ";", ",", "|", "  ", " ")
_BLOCK_CHARACTERS, _BLOCK_ROWS = 100_000, 5000
# A space before a bracket belongs to a heading: "Time (s)".
_SPACES = {"  ": re.compile(r"\s{2,}"), " ": re.compile(r"\s+(?![(\[])")}


@dataclass(frozen=True)
class Block:
    """A stretch of lines. Reading by blocks keeps the memory near the size of the file."""

    first: int
    rows: Callable[[], Iterable[Row]]
    columns: Callable[[], list[list[str]] | None] = lambda: None
    """The quick way, where every line has the same cells and none is quoted."""


class Grid:
    delimiter = ""

    @property
    def is_aligned(self) -> bool:
        """By spaces, so that an empty cell leaves no trace."""
        return self.delimiter in _SPACES

    def __init__(self, rows: Callable[[], Iterable[Row]], sheet: str = "") -> None:
        self._rows, self.sheet = rows, sheet

    @cached_property
    def top(self) -> list[Row]:
        return [(line, cells[:MAX_COLUMNS]) for line, cells in islice(self.rows(), MAX_PREAMBLE)]

    def rows(self, first: int = 1, last: float = math.inf) -> Iterator[Row]:
        return (row for block in self.blocks(first, last) for row in block.rows())

    def blocks(self, first: int, last: float) -> Iterator[Block]:
        rows = takewhile(lambda row: row[0] <= last, dropwhile(lambda row: row[0] < first, self._rows()))
        while some := list(islice(rows, _BLOCK_ROWS)):
            yield Block(some[0][0], some.copy)


class TextGrid(Grid):
    def __init__(self, content: str, delimiter: str) -> None:
        self.content, self.delimiter, self.sheet = content, delimiter, ""

    def blocks(self, first: int, last: float) -> Iterator[Block]:
        content, start, line = self.content, 0, 1
        while start < len(content) and line <= last:
            end = content.find("\n", start + _BLOCK_CHARACTERS) % (len(content) + 1)
            piece = content[start:end]
            count = piece.count("\n") + 1
            if len(piece) > _BLOCK_CHARACTERS + MAX_LINE_LENGTH:
                raise Refusal(f"line {line + count - 1} is longer than {MAX_LINE_LENGTH} characters.")
            if line < first or line + count - 1 > last:
                piece = "\n".join(piece.split("\n")[max(first - line, 0) : int(min(last - line + 1, count))])
            if piece:
                own = max(first, line)
                yield Block(own, partial(self._split, piece, own), partial(self._columns, piece))
            start, line = end + 1, line + count

    def _split(self, piece: str, first: int) -> Iterator[Row]:
        return enumerate(map(self._cells, piece.split("\n")), start=first)

    def _cells(self, line: str) -> list[str]:
        if self.delimiter in _SPACES:
            cells = _SPACES[self.delimiter].split(line.strip())
        elif '"' in line and len(line) < csv.field_size_limit():
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        else:
            cells = line.split(self.delimiter)
        return list(map(str.strip, cells))

    def _columns(self, piece: str) -> list[list[str]] | None:
        """A cell of its own marks each line's end, so one slice shows whether all lines are alike."""
        if '"' in piece or "#" in piece:
            return None
        mark, ends = self.delimiter, piece.count("\n")
        width = len(self._cells(piece.partition("\n")[0]))
        cells = piece.replace("\n", f"{mark}\0{mark}").split(None if mark in _SPACES else mark)
        if len(cells) != ends * (width + 1) + width or cells[width :: width + 1].count("\0") != ends:
            return None
        return [cells[index :: width + 1] for index in range(width)]


def grids(data: bytes, legacy: str | None = "cp1252", as_shown: bool = False) -> list[Grid]:
    """Every way in which the file may be meant. `as_shown` heeds the formats of a workbook's cells."""
    if len(data) > MAX_BYTES:
        raise Refusal(f"it is larger than {MAX_BYTES // 10**6} MB.")
    if workbook.is_workbook(data):
        return [Grid(rows, name) for name, rows in workbook.sheets(data, as_shown).items()]
    content = text.decode(data, legacy).rstrip("\n")
    if not content or content.isspace():
        raise Refusal("the file is empty.")
    if content.count("\n") >= MAX_LINES:
        raise Refusal(f"it has more than {MAX_LINES} lines.")
    return [TextGrid(content, mark) for mark in DELIMITERS if mark in content or mark == " "]
