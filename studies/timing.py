"""Times contestants against each other. Needs Linux or macOS, for the peak memory."""

import resource
import statistics
import subprocess
import sys
import timeit
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

ROUNDS = 5
Contestant = Callable[[], Callable[[], float]]
"""Prepares, untimed, and gives the work to time. That gives a figure by which to see that it was done."""


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    figure: float


def contest(
    title: str, figure: str, contestants: Mapping[str, Contestant], baseline: str
) -> dict[str, Measured]:
    """The contestants take turns, each time in a new process."""
    rounds: dict[str, list[Measured]] = {name: [] for name in contestants}
    for _ in range(ROUNDS):
        for name, contestant in contestants.items():
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                rounds[name].append(pool.submit(_measure, contestant).result())
    found = {name: Measured(*map(statistics.median, zip(*own, strict=True))) for name, own in rounds.items()}
    print(f"\n| {title} | Time (ms) | Over {baseline} | Peak memory (MB) | {figure} |\n|---|---|---|---|---|")
    for name, one in found.items():
        ratio = one.seconds / found[baseline].seconds
        print(f"| {name} | {1e3 * one.seconds:.4g} | {ratio:.2f} | {one.megabytes:.0f} | {one.figure:.4g} |")
    return found


def processes(commands: Mapping[str, list[str]]) -> dict[str, float]:
    """Python with these arguments, from start to end."""
    rounds: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(ROUNDS):
        for name, arguments in commands.items():
            run = partial(
                subprocess.check_output, [sys.executable, *arguments], cwd=Path(__file__).parent.parent
            )
            rounds[name].append(timeit.timeit(run, number=1))
    found = {name: statistics.median(own) for name, own in rounds.items()}
    print("\n| Whole process | Time (ms) |\n|---|---|")
    print(*(f"| `{name}` | {1e3 * seconds:.0f} |" for name, seconds in found.items()), sep="\n")
    return found


def _measure(contestant: Contestant) -> Measured:
    work, figures = contestant(), []
    calls, total = timeit.Timer(lambda: figures.append(work())).autorange()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Measured(total / calls, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, figures[0])
