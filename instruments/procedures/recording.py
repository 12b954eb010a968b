"""The readings of an acquisition as they come. Another thread stores them and shows them."""

from collections.abc import Iterable
from dataclasses import dataclass

FORMAT = 1
PLOTTED = 600


@dataclass(frozen=True)
class Piece:
    """Some lines of one file."""

    file: str
    text: str
    is_log: bool
    """Evidence beside the method's files."""
    ends: bool = False


@dataclass(frozen=True)
class Progress:
    done: float = 0.0
    step: str = "Connecting"
    seconds_left: float | None = None


class Recording:
    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self.progress = Progress()
        self.curve: tuple[str, str, list[tuple[float, float]]] = ("", "", [])
        self._stride = self._seen = 1

    def new_curve(self, x_label: str, y_label: str) -> None:
        self.curve, self._stride, self._seen = (x_label, y_label, []), 1, 0

    def plot(self, x: float, y: float) -> None:
        """A long curve keeps ever fewer of its points."""
        points = self.curve[2]
        if self._seen % self._stride == 0:
            points.append((x, y))
        if len(points) > PLOTTED:
            points[:], self._stride = points[::2], 2 * self._stride
        self._seen += 1


class File:
    def __init__(self, recording: Recording, name: str, is_log: bool, about: list[str], header: str) -> None:
        self.recording, self.name, self.is_log = recording, name, is_log
        self._add("".join(map(comment, about)) + header + "\n")

    def row(self, *numbers: float) -> None:
        self.rows([numbers])

    def rows(self, rows: Iterable[Iterable[float]]) -> None:
        self._add("".join(",".join(f"{number:.10g}" for number in row) + "\n" for row in rows))

    def finish(self) -> None:
        self._add("", ends=True)

    def _add(self, text: str, ends: bool = False) -> None:
        self.recording.pieces.append(Piece(self.name, text, self.is_log, ends))


def comment(text: str) -> str:
    """One line and one cell, so that no name in it becomes a row or a spreadsheet's formula."""
    line = "# " + " ".join(text.split()).replace('"', "'")
    return f'"{line}"\n' if {",", ";"} & set(line) else f"{line}\n"
