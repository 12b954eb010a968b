from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Document = Mapping[str, Any]
"""A result document, or a part of one."""


@dataclass(frozen=True)
class Sheet:
    """A table whose cells are final text."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    note: str = ""
    groups: frozenset[int] = field(default_factory=frozenset)
    """The rows that head a group."""
    flagged: frozenset[tuple[int, int]] = field(default_factory=frozenset)
    """The row and column of each cell that must stand out."""

    @classmethod
    def of(cls, table: Document) -> "Sheet":
        """From a method's table of numbers."""
        headings, formats = zip(*table["columns"], strict=True)
        rows = [[cell(*pair) for pair in zip(row, formats, strict=True)] for row in table["rows"]]
        numeric, flagged = [bool(spec) for spec in formats], frozenset((r, c) for r, c in table["flagged"])
        return cls(table["title"], headings, rows, numeric, table["note"], flagged=flagged)


def cell(value: Any, spec: str = "") -> str:
    return "–" if value is None else format(value, spec)


def sheet(title: str, headings: str, rows: Sequence[Sequence[str]], note: str = "", **more: Any) -> Sheet:
    """`headings` are parted by "|"; one that starts with ">" is over numbers."""
    parts = headings.split("|")
    return Sheet(
        title, [part.lstrip(">") for part in parts], rows, [part[:1] == ">" for part in parts], note, **more
    )


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def dof_text(of: Document) -> str:
    dof = of["dof"]
    return "∞" if dof is None else "> 9999" if dof > 9999 else f"{dof:.3g}" if dof < 100 else f"{dof:.0f}"


def percent(fraction: float) -> str:
    return f"{100 * fraction:z.1f} %"
