"""Does the 95.45 % interval hold the truth that often, and is it no wider than it must be?

Exits with 1 where a result misses a target.
"""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np

from methods.refusal import Refusal
from studies import hot_ball, laser_flash, thermistor, thermoelectric

SCENARIOS = {
    "hot ball, typed ratios": hot_ball.typed_ratios,
    "hot ball, raw cycles": hot_ball.raw_cycles,
    "thermistor array": thermistor.three_references,
    "laser flash, liquid": laser_flash.liquid,
    "laser flash, solid": laser_flash.solid,
    "thermoelectric": thermoelectric.three_stages,
}
SLOW = {thermistor.three_references, laser_flash.liquid, laser_flash.solid, thermoelectric.three_stages}
LEAST_COVERAGE, MOST_COVERAGE, MOST_WIDTH = 0.93, 0.98, 1.3


def trial(scenario: str, seed: int, number: int) -> dict[str, tuple[float, float, float]]:
    """By result: the truth, the error and U. Nothing where the product refused."""
    try:
        found = SCENARIOS[scenario](np.random.default_rng([seed, number]))
    except Refusal:
        return {}
    return {key: (truth, entry["value"] - truth, entry["U"]) for key, (truth, entry) in found.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=2000, help="calibrations in each scenario")
    parser.add_argument("--slow-trials", type=int, help="another number for the slow scenarios")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="the scenarios whose name holds this")
    arguments = parser.parse_args()
    scenarios = [name for name in SCENARIOS if arguments.only in name]
    if not scenarios:
        parser.error(f"no scenario's name holds {arguments.only!r}. They are: {'; '.join(SCENARIOS)}")

    print("Simulated data. Width is the mean relative U over the 95.45th percentile of the relative errors.")
    print(f"Targets: coverage {LEAST_COVERAGE:.0%} to {MOST_COVERAGE:.0%}, width at most {MOST_WIDTH}.\n")
    print("| Scenario | Result | Evaluated | Refused | Coverage | Mean relative U | Width | Targets |")
    print("|---|---|---|---|---|---|---|---|")
    verdicts = []
    os.environ["OMP_NUM_THREADS"] = "1"  # the trials already fill every core
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for scenario in scenarios:
            count = arguments.trials
            if arguments.slow_trials and SCENARIOS[scenario] in SLOW:
                count = arguments.slow_trials
            one = partial(trial, scenario, arguments.seed)
            trials = [found for found in pool.map(one, range(count), chunksize=25) if found]
            for key in trials[0]:
                truth, error, expanded = np.abs([found[key] for found in trials]).T
                coverage, relative = np.mean(error <= expanded), np.mean(expanded / truth)
                width = relative / np.percentile(error / truth, 95.45)
                verdicts.append(met := LEAST_COVERAGE <= coverage <= MOST_COVERAGE and width <= MOST_WIDTH)
                print(
                    f"| {scenario} | {key} | {len(trials)} | {count - len(trials)} "
                    f"| {coverage:.1%} | {relative:.2%} | {width:.2f} | {'met' if met else 'MISSED'} |"
                )
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
