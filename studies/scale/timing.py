"""Each page's time in both laboratories. They take turns, so that a busy moment meets both."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from studies.scale.visitor import Visitor

PAGE_SECONDS, IMPACT_SECONDS, GROWTH = 0.2, 2.0, 2.0


@dataclass(frozen=True)
class Timing:
    group: str
    name: str
    full: float
    """The 95th percentile, in seconds."""
    median: float
    tenth: float
    """The median there. Growth is judged by the medians, which one slow answer does not move."""

    @property
    def growth(self) -> float:
        return self.median / self.tenth

    @property
    def is_met(self) -> bool:
        if self.group == "impact":
            return self.full < IMPACT_SECONDS
        return self.full < PAGE_SECONDS and self.growth < GROWTH


def timings(
    visitors: Sequence[Visitor], pages: Sequence[Sequence[list[str]]], rounds: int
) -> Iterator[Timing]:
    """Both arguments have the full laboratory first. The first answer of each page is not counted."""
    for own in zip(*pages, strict=True):
        (group, name, path), smaller = own[0], own[-1][2]
        full = [_seconds(visitors[0], path)]
        tenth = [_seconds(visitors[-1], smaller)] if own[1:] else full[:]
        for turn in range(math.ceil(rounds / 4) if group == "impact" else rounds):
            full.append(_seconds(visitors[0], path))
            if turn % 4 == 0:  # a median needs fewer
                tenth.append(_seconds(visitors[-1], smaller))
        full, tenth = full[1:] or full, tenth[1:] or tenth
        yield Timing(group, name, percentile(full, 95), percentile(full, 50), percentile(tenth, 50))


def percentile(times: Sequence[float], percent: int) -> float:
    """By the nearest rank."""
    return sorted(times)[math.ceil(len(times) * percent / 100) - 1]


def _seconds(visitor: Visitor, path: str) -> float:
    start = time.perf_counter()
    visitor.open(path)
    taken = time.perf_counter() - start
    if visitor.path != path:
        raise OSError(f"{path} led to {visitor.path}, and so was not measured")
    return taken
