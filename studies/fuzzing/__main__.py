"""Any outcome but a finite result or a refusal is a finding. Exits with 1 if there is one."""

import argparse
import os
import sys
import warnings
from collections import Counter, defaultdict
from pathlib import Path

from methods.refusal import Refusal
from studies.fuzzing import cases, dcc, formulas, lists, readings
from studies.fuzzing.specimen import write
from studies.fuzzing.trials import REFUSAL, RESULT, WARNINGS, Maker, outcomes, specimen

TARGETS: dict[str, tuple[Maker, int]] = {
    "data-files": (readings.text_file, 35),
    "workbooks": (readings.workbook, 4),
    "lists": (lists.records, 6),
    "dcc": (dcc.certificate, 15),
    "formulas": (formulas.formula, 30),
    "cases": (cases.edited, 8),
    "case-readings": (cases.with_odd_readings, 2),
}
"""Each with its percentage of the trials."""


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m studies.fuzzing", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=40_000, help="trials in all")
    parser.add_argument("--only", choices=TARGETS, help="give all trials to one target")
    parser.add_argument("--trial", type=int, help="repeat this one of --only, with its traceback")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="write that trial's files there")
    arguments = parser.parse_args()
    if arguments.trial is not None:
        if not arguments.only:
            parser.error("--trial needs --only.")
        return repeat(arguments.only, arguments.seed, arguments.trial, arguments.keep)
    shares = {arguments.only: 100} if arguments.only else {name: one[1] for name, one in TARGETS.items()}
    return study(
        [(name, n) for name in shares for n in range(arguments.count * shares[name] // 100)], arguments.seed
    )


def study(trials: list[tuple[str, int]], seed: int) -> int:
    os.environ["OMP_NUM_THREADS"] = "1"
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    work = [(TARGETS[name][0], number) for name, number in trials]
    for (name, number), found in zip(trials, outcomes(work, seed), strict=True):
        counts[name][found if found in (RESULT, REFUSAL) else "finding"] += 1
        if found not in (RESULT, REFUSAL):
            print(f"{found}\n  python -m studies.fuzzing --seed {seed} --only {name} --trial {number}")
    print("| Target | Trials | Results | Refusals | Findings |\n|---|---|---|---|---|")
    for name, own in counts.items():
        print(f"| {name} | {own.total()} | {own[RESULT]} | {own[REFUSAL]} | {own['finding']} |")
    shallow = [name for name, own in counts.items() if not (own[RESULT] and own[REFUSAL])]
    if shallow or not counts:
        print(f"Too few trials, or too shallow, to reach both a result and a refusal: {', '.join(shallow)}")
    return int(bool(shallow) or not counts or any(own["finding"] for own in counts.values()))


def repeat(name: str, seed: int, number: int, folder: Path | None) -> int:
    one = specimen(TARGETS[name][0], seed, number)
    print(one.about)
    if folder:
        write(one.files, folder)
    for category in WARNINGS:
        warnings.simplefilter("error", category)
    try:
        one.result()
    except Refusal as refusal:
        print(f"Refused: {refusal}")
    else:
        print("It gives a result.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
