"""A published example, and each of its figures beside ours."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from methods.refusal import Refusal
from metrology.cases.in_memory import evaluate_stated


@dataclass(frozen=True)
class Figure:
    what: str
    printed: float
    ours: float
    tolerance: float

    @property
    def agrees(self) -> bool:
        return bool(abs(self.ours - self.printed) <= self.tolerance)


@dataclass(frozen=True)
class Example:
    source: str
    title: str
    figures: Callable[[], Iterable[Figure]]
    note: str = ""
    """Why a tolerance is wider than half the last printed digit, and what is simulated."""


@dataclass(frozen=True)
class Trial:
    example: Example
    figures: Sequence[Figure]
    refusal: str = ""

    @property
    def passed(self) -> bool:
        return bool(self.figures) and all(figure.agrees for figure in self.figures)

    @classmethod
    def of(cls, example: Example) -> "Trial":
        try:
            return cls(example, list(example.figures()))
        except Refusal as refusal:
            return cls(example, [], str(refusal))


def formula(
    text: str, inputs: Mapping[str, Any], sample: Mapping[str, Any] | None = None, **more: Any
) -> Any:
    """The result of one formula."""
    stated = {"method": "formula", "model": {"y": {"formula": text}}, "inputs": inputs}
    return evaluate_stated(stated | {"samples": [{"name": "A", **(sample or {})}], **more})["samples"]["A"][
        "y"
    ]


def data_file(heading: str, rows: Iterable[Iterable[Any]]) -> bytes:
    return "\n".join([heading, *(",".join(map(str, row)) for row in rows), ""]).encode()


def rows_of(result: Mapping[str, Any], title: str) -> list[dict[str, Any]]:
    """Of one of a result's tables, by heading."""
    (found,) = (one for one in result["tables"] if one["title"] == title)
    return [
        dict(zip((heading for heading, _ in found["columns"]), row, strict=True)) for row in found["rows"]
    ]


def contributions(entry: Mapping[str, Any]) -> dict[str, float]:
    return {row["source"]: row["contribution"] for row in entry["budget"]}
