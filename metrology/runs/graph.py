"""A chain as a drawing: the result on the left, its roots on the right, and each record once."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from metrology.runs.chain import Step

WIDTH, HEIGHT, BETWEEN_COLUMNS, BETWEEN_ROWS = 244, 58, 44, 10
LETTERS = 35
_GRAVITY = ("lapsed", "in doubt", "gap", "literature", "")


@dataclass(eq=False)
class Node:
    steps: list[Step]
    """Each use of the record."""
    below: list["Node"] = field(default_factory=list)
    x: int = 0
    y: int = 0

    @property
    def step(self) -> Step:
        return self.steps[0]

    @property
    def mark(self) -> str:
        """The gravest thing about any of its uses."""
        return min(map(_mark, self.steps), key=_GRAVITY.index)

    @property
    def lines(self) -> list[str]:
        return [
            text if len(text) <= LETTERS else f"{text[: LETTERS - 1]}…"
            for text in (self.step.role, self.step.title)
        ]

    @property
    def bar(self) -> float:
        return round(WIDTH * min(max(self.step.share or 0, 0), 1), 1)


@dataclass(frozen=True)
class Graph:
    nodes: list[Node]
    edges: list[str]
    """As SVG paths."""
    width: int
    height: int
    box: tuple[int, int] = (WIDTH, HEIGHT)


def graph(steps: Sequence[Step]) -> Graph:
    nodes = _merged(steps)
    _shift_right(nodes[0], [])
    _stack(nodes[0], set(), {})
    edges = [_edge(node, child) for node in nodes for child in node.below]
    return Graph(nodes, edges, max(node.x for node in nodes) + WIDTH, max(node.y for node in nodes) + HEIGHT)


def _merged(steps: Sequence[Step]) -> list[Node]:
    nodes: dict[Any, Node] = {}
    path: list[Node] = []
    for step in steps:
        node = nodes.setdefault(step.record or step.title, Node([]))
        node.steps.append(step)
        path[step.depth :] = [node]
        if step.depth and node not in path[-2].below:
            path[-2].below.append(node)
    return list(nodes.values())


def _shift_right(node: Node, above: list[Node]) -> None:
    """Until each record stands right of all that rest on it. Two meters may have calibrated each other."""
    for child in node.below:
        if child is not node and child not in above and child.x <= node.x:
            child.x = node.x + WIDTH + BETWEEN_COLUMNS
            _shift_right(child, [*above, node])


def _stack(node: Node, placed: set[Node], free: dict[int, int], level: int = 0) -> None:
    """Each as high as its column allows, and not above what rests on it."""
    placed.add(node)
    waiting = [child for child in node.below if child not in placed]
    node.y = max(level, free.get(node.x, 0), *(free.get(child.x, 0) for child in waiting[:1]))
    free[node.x] = node.y + HEIGHT + BETWEEN_ROWS
    for child in waiting:
        if child not in placed:
            _stack(child, placed, free, node.y)


def _edge(node: Node, child: Node) -> str:
    """One that spans columns runs between the rows, where it passes no other record."""
    start, end, half = node.y + HEIGHT // 2, child.y + HEIGHT // 2, BETWEEN_COLUMNS // 2
    path = f"M{node.x + WIDTH} {start}"
    if child.x - node.x > WIDTH + BETWEEN_COLUMNS:
        lane = child.y + HEIGHT + BETWEEN_ROWS // 2
        path += f"c{half} 0 {half} {lane - start} {2 * half} {lane - start}H{child.x - 2 * half}"
        start = lane
    return f"{path}c{half} 0 {half} {end - start} {2 * half} {end - start}"


def _mark(step: Step) -> str:
    found = (step.lapse, step.doubt, step.gap, step.kind == "literature", True)
    return next(mark for mark, applies in zip(_GRAVITY, found, strict=True) if applies)
