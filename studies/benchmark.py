"""Speed and memory beside peers and baselines, in one run. Exits with 1 where a target is missed."""

import os
import platform
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from studies import end_gauge
from studies.timing import ROUNDS, contest, processes

TRIALS, MOST_MEGABYTES = 10_000_000, 300


def warmed(function: Callable[[int], float], trials: int) -> Callable[[], float]:
    function(trials and 10_000)
    return partial(function, trials)


def propagation() -> dict[str, bool]:
    def of(
        trials: int, baseline: str, function: Callable[[int], float]
    ) -> dict[str, partial[Callable[[], float]]]:
        functions = {"metrology": end_gauge.ours, baseline: function}
        functions |= {"metrolopy": end_gauge.metrolopy, "suncal": end_gauge.suncal}
        return {name: partial(warmed, one, trials) for name, one in functions.items()}

    first, gtc, *_ = contest("H.1, first order", "u (nm)", of(0, "GTC", end_gauge.gtc), "GTC").values()
    contestants = of(TRIALS, "plain NumPy", end_gauge.plain_numpy)
    sampled, plain, *_ = contest("H.1, 10⁷ trials", "u (nm)", contestants, "plain NumPy").values()
    return {
        "first order agrees with GTC": abs(first.figure / gtc.figure - 1) < 1e-9,
        "first order is no slower than GTC": first.seconds <= gtc.seconds,
        "Monte Carlo agrees with plain NumPy": abs(sampled.figure / plain.figure - 1) < 0.002,
        "Monte Carlo takes at most 0.7 of its time": sampled.seconds <= 0.7 * plain.seconds,
        f"Monte Carlo takes under {MOST_MEGABYTES} MB": sampled.megabytes < MOST_MEGABYTES,
    }


def methods() -> dict[str, bool]:
    from studies import workloads  # late, so that the other contestants' processes do not hold it

    fits = {"metrology": workloads.our_spectrum, "impedance.py": workloads.peers_spectrum}
    ours, peer = contest("Five parameters to 50 points", "Residuals (mΩ)", fits, "impedance.py").values()
    targets = {"a spectrum is fitted 3 times faster than by impedance.py": 3 * ours.seconds <= peer.seconds}
    for title, workload in (("Trace length", workloads.flash), ("Probe count", workloads.array)):
        sizes = {"usual": partial(workload, 1), "tenfold": partial(workload, 10)}
        usual, tenfold = contest(title, "Result over truth", sizes, "usual").values()
        targets[f"{title.lower()}: tenfold takes at most 12 times as long"] = (
            tenfold.seconds <= 12 * usual.seconds
        )
        targets[f"{title.lower()}: tenfold takes under {MOST_MEGABYTES} MB"] = (
            tenfold.megabytes < MOST_MEGABYTES
        )
    return targets


def reading() -> dict[str, bool]:
    from studies import reading  # late, as above

    with tempfile.TemporaryDirectory() as folder:
        tenth, whole = (reading.written(Path(folder), rows) for rows in (100_000, 1_000_000))
        contestants = {
            "metrology, a tenth of it": partial(reading.ours, tenth),
            "metrology": partial(reading.ours, whole),
            "metrology, twice as long": partial(reading.ours, reading.written(Path(folder), 2_000_000)),
            "numpy.loadtxt": partial(reading.loadtxt, whole),
        }
        small, ours, large, peer = contest(
            "A million rows", "Mean (V)", contestants, "numpy.loadtxt"
        ).values()
    first, second = (ours.megabytes - small.megabytes) / 0.9, large.megabytes - ours.megabytes
    return {
        "a million rows agree with numpy.loadtxt": ours.figure == peer.figure,
        "a million rows take at most 3 times as long as by it": ours.seconds <= 3 * peer.seconds,
        "the second million takes at most 1.3 times the memory of the first": second <= 1.3 * first,
    }


def certificates() -> dict[str, bool]:
    from studies import issuing  # late, as above

    contestants = {"approved, signed and stored": issuing.approval, "the draft alone": issuing.draft}
    issued, _ = contest("A hot ball's certificate", "Size (kB)", contestants, "the draft alone").values()
    return {"a signed certificate is issued in under 1.5 s": issued.seconds < 1.5}


def start_up() -> dict[str, bool]:
    cases = sys.argv[1:] or ["examples/thermoelectric/glycol.toml"]
    commands = {
        f"import {name}": ["-c", f"import {name}"] for name in ("numpy", "scipy.optimize", "scipy.stats")
    }
    for case in ("examples/hot-ball/sensor-01.toml", *cases):
        commands[f"metrology evaluate {case}"] = ["-m", "metrology", "evaluate", case]
    found = processes(commands)
    most = 3 * found["import scipy.optimize"]
    return {
        f"{case} takes at most 3 imports of scipy.optimize": found[f"metrology evaluate {case}"] <= most
        for case in cases
    }


def main() -> int:
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}; medians of "
        f"{ROUNDS} rounds."
    )
    targets = propagation() | methods() | reading() | certificates() | start_up()
    print("", *(f"{'met' if met else 'MISSED'}: {target}" for target, met in targets.items()), sep="\n")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
