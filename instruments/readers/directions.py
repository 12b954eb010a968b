"""What a person says about a file, where it is ambiguous or was misunderstood."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Take:
    key: str
    """Of a layout's column."""
    column: int | None = None
    """Counted from 1. Zero leaves it out."""
    unit: str = ""
    negated: bool | None = None


@dataclass(frozen=True)
class Directions:
    columns: tuple[str, ...] = ()
    """Headings for the leading columns of a file without a header."""
    take: tuple[Take, ...] = ()
    decimal_mark: str = ""
    sheet: str = ""

    def of(self, key: str) -> Take:
        return next((take for take in self.take if take.key == key), Take(key))

    def sentences(self) -> Iterator[str]:
        if self.columns:
            yield f"Its columns were named {', '.join(self.columns)}."
        for take in self.take:
            parts = [
                {None: "", 0: "left out"}.get(take.column, f"column {take.column}"),
                take.unit and f"in {take.unit}",
                {None: "", True: "negated", False: "not negated"}[take.negated],
            ]
            yield f"As directed, the {take.key} is {', '.join(filter(None, parts))}."
        if self.decimal_mark:
            yield f"As directed, the decimal mark is the {'comma' if self.decimal_mark == ',' else 'point'}."
        if self.sheet:
            yield f"As directed, the sheet is {self.sheet!r}."


NO_DIRECTIONS = Directions()
