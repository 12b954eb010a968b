"""Whether a file's commas and points are decimal marks beyond doubt."""

from collections.abc import Sequence

from instruments.readers import numbers
from methods.refusal import Refusal


class Marks:
    def __init__(self, certain: bool) -> None:
        """`certain`: whatever wrote the file would not part thousands by commas."""
        self.certain = certain
        self.first: dict[str, tuple[int, str]] = {}

    def see(self, lines: Sequence[int], cells: list[str], joined: str, celsius: bool) -> None:
        for mark in ",.":
            if mark in joined and mark not in self.first:
                self.first[mark] = next(pair for pair in zip(lines, cells, strict=True) if mark in pair[1])
        if "," in joined and not self.certain:
            self.certain = celsius or not all(numbers.could_be_thousands(one) for one in cells if "," in one)

    def check(self, name: str) -> None:
        if "," not in self.first:
            return
        line, example = self.first[","][0], self.first[","][1].strip()
        if point := self.first.get("."):
            raise Refusal(
                f"{name}: line {line} has {example!r} and line {point[0]} has {point[1].strip()!r}. "
                "Use one decimal mark, and no mark between thousands."
            )
        if not self.certain:
            raise Refusal(
                f"{name}, line {line}: {example!r} may be {example.replace(',', '.')} or "
                f"{example.replace(',', '')}. Say which decimal mark the file has, or save it with points."
            )
