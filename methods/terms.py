"""The laboratory's own budget rows."""

from dataclasses import dataclass
from typing import Any

from methods.uncertainty.quantity import Quantity


@dataclass(frozen=True)
class Term:
    name: str
    result: str
    error: Quantity
    """Zero, with the row's uncertainty: one input, common to all samples."""
    relative: bool


@dataclass(frozen=True)
class Terms:
    rows: tuple[Term, ...] = ()

    def apply(self, result: str, value: Quantity) -> Quantity:
        for term in self.rows:
            if term.result == result:
                value = value * (1 + term.error) if term.relative else value + term.error
        return value

    def over(self, inherited: "Terms") -> "Terms":
        """A row that is stated again replaces the inherited one, and so counts once."""
        rows = {(term.name, term.result): term for term in (*inherited.rows, *self.rows)}
        return Terms(tuple(rows.values()))

    def to_tree(self) -> list[dict[str, Any]]:
        return [vars(term) for term in self.rows]

    @classmethod
    def from_tree(cls, tree: list[dict[str, Any]]) -> "Terms":
        return cls(tuple(Term(**row) for row in tree))
