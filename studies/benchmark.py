"""Speed and memory beside GTC, plain NumPy, metrolopy and suncal, in one run. Needs Linux or macOS.

Exits with 1 where a target is missed.
"""

import os
import platform
import resource
import statistics
import subprocess
import sys
import time
import timeit
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from studies import end_gauge

TRIALS, ROUNDS = 10_000_000, 5
MOST_OF_NUMPY, MOST_MEGABYTES = 0.7, 300
Contestant = Callable[[int], float]
PEERS = {"metrolopy": end_gauge.metrolopy, "suncal": end_gauge.suncal}


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    u: float


def measure(contestant: Contestant, trials: int) -> Measured:
    """Imports are not timed. The memory is the peak of the whole process."""
    u = contestant(trials and 10_000)
    if trials:
        started = time.perf_counter()
        u = contestant(trials)
        seconds = time.perf_counter() - started
    else:
        calls, total = timeit.Timer(lambda: contestant(0)).autorange()
        seconds = total / calls
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Measured(seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, u)


def contest(title: str, contestants: Mapping[str, Contestant], trials: int) -> list[Measured]:
    """The contestants take turns, each time in a new process. The second one is the baseline."""
    rounds: dict[str, list[Measured]] = {name: [] for name in contestants}
    for _ in range(ROUNDS):
        for name, contestant in contestants.items():
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                rounds[name].append(pool.submit(measure, contestant, trials).result())
    medians = [Measured(*map(statistics.median, zip(*found, strict=True))) for found in rounds.values()]
    print(f"\n| {title} | Time (ms) | Over {list(contestants)[1]} | Peak memory (MB) | u (nm) |")
    print("|---|---|---|---|---|")
    for name, (seconds, megabytes, u) in zip(contestants, medians, strict=True):
        ratio = seconds / medians[1].seconds
        print(f"| {name} | {1e3 * seconds:.4g} | {ratio:.2f} | {megabytes:.0f} | {u:.2f} |")
    return medians


def start_up() -> None:
    root = Path(__file__).parent.parent
    evaluate = ["-m", "metrology", "evaluate"]
    commands = {
        "`import numpy`": ["-c", "import numpy"],
        "`import scipy.stats`": ["-c", "import scipy.stats"],
        "`metrology evaluate`, sensor 01": [*evaluate, "examples/hot-ball/sensor-01.toml"],
        "`metrology evaluate`, H.1": [*evaluate, "examples/formula/end-gauge.toml"],
    }
    print("\n| Whole process | Time (ms) |\n|---|---|")
    for name, arguments in commands.items():
        run = partial(subprocess.check_output, [sys.executable, *arguments], cwd=root)
        print(f"| {name} | {1e3 * statistics.median(timeit.repeat(run, number=1, repeat=ROUNDS)):.0f} |")


def main() -> int:
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}.")
    print(f"Example H.1 of JCGM 100; medians of {ROUNDS} rounds.")
    first, gtc, *_ = contest("First order", {"metrology": end_gauge.ours, "GTC": end_gauge.gtc, **PEERS}, 0)
    contestants = {"metrology": end_gauge.ours, "plain NumPy": end_gauge.plain_numpy, **PEERS}
    sampled, plain, *_ = contest("10⁷ trials", contestants, TRIALS)
    start_up()
    targets = {
        "first order agrees with GTC": abs(first.u / gtc.u - 1) < 1e-9,
        "first order is no slower than GTC": first.seconds <= gtc.seconds,
        "Monte Carlo agrees with plain NumPy": abs(sampled.u / plain.u - 1) < 0.002,
        f"Monte Carlo takes at most {MOST_OF_NUMPY} of its time": sampled.seconds
        <= MOST_OF_NUMPY * plain.seconds,
        f"Monte Carlo takes under {MOST_MEGABYTES} MB": sampled.megabytes < MOST_MEGABYTES,
    }
    print("", *(f"{'met' if met else 'MISSED'}: {target}" for target, met in targets.items()), sep="\n")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
