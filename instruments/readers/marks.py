"""Whether a file's commas and points are decimal marks beyond doubt."""

from collections.abc import Collection, Sequence

from instruments.readers import numbers
from instruments.readers.header import Table
from methods.refusal import Refusal


class Marks:
    def __init__(self, doubted: set[str]) -> None:
        """`doubted` are the marks that may part thousands, until a reading shows that they do not."""
        self.doubted = doubted
        self.first: dict[str, tuple[int, str]] = {}

    @classmethod
    def of(cls, table: Table, taken: Collection[int]) -> "Marks":
        """Points are decimal, and commas between semicolons, unless the unread columns say otherwise."""
        if table.maker:
            return cls(set())
        rows = table.leading_rows() if table.grid.delimiter else []  # a workbook's numbers have no marks
        unread = (cell for row in rows for index, cell in enumerate(row) if index not in taken)
        shown = "".join(cell for cell in unread if numbers.plain(cell) and not _may_be_grouped(cell))
        doubts = {",": table.grid.delimiter != ";" or "." in shown, ".": "," in shown}
        return cls({mark for mark, is_doubted in doubts.items() if is_doubted})

    def see(self, lines: Sequence[int], cells: list[str], joined: str, celsius: bool) -> None:
        for mark in (mark for mark in ",." if mark in joined):
            if mark not in self.first:
                self.first[mark] = next(pair for pair in zip(lines, cells, strict=True) if mark in pair[1])
            if mark in self.doubted and (
                celsius or not all(_may_be_grouped(one) for one in cells if mark in one)
            ):
                self.doubted.remove(mark)

    def check(self, name: str) -> None:
        seen = {mark: (line, cell.strip()) for mark, (line, cell) in self.first.items()}
        if len(seen) == 2:
            (line, comma), (other, point) = seen[","], seen["."]
            raise Refusal(
                f"{name}: line {line} has {comma!r} and line {other} has {point!r}. "
                "Use one decimal mark, and no mark between thousands."
            )
        for mark in self.doubted & seen.keys():
            line, example = seen[mark]
            raise Refusal(
                f"{name}, line {line}: {example!r} may be {example.replace(',', '.')} or "
                f"{example.replace(mark, '')}. Say which decimal mark the file has, or save it with decimal "
                "points and no mark between thousands."
            )


def _may_be_grouped(cell: str) -> bool:
    return numbers.could_be_thousands(cell.replace(".", ","))
