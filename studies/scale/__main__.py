"""`python -m studies.scale`: fills two laboratories, measures them, and exits with 1 on a miss."""

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from studies.scale.crowd import Crowd
from studies.scale.laboratory import Laboratory, Server
from studies.scale.people import CHIEF
from studies.scale.timing import percentile, timings
from studies.scale.visitor import Visitor

MEGABYTES = 400
QUICK = {"runs": 1000, "rounds": 0, "people": 3, "seconds": 3}


def main() -> int:
    options = _options()
    with ExitStack() as stack:
        folder = options.keep or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="metrology-")))
        folder = folder.resolve() / ("postgresql" if options.postgresql else "sqlite")
        sizes = [options.runs] if options.quick else [options.runs, options.runs // 10]
        names = ("quick" if options.quick else "originals", *sizes)
        originals, *both = (Laboratory(folder / str(name), options.postgresql) for name in names)
        for laboratory in () if options.keep else (originals, *both):
            stack.callback(laboratory.remove)
        print("Filling the simulated laboratories ...", flush=True)
        _fill(originals, both, every_method=not options.quick)
        servers = [stack.enter_context(one.served()) for one in both]
        with ThreadPoolExecutor() as pool:
            surveys = list(pool.map(lambda one: json.loads(one.step("survey")), both))
        for survey in surveys:
            counts = survey["counts"] | {f"on the {key}": n for key, n in survey["dependents"].items()}
            print(", ".join(f"{key} {count:,}" for key, count in counts.items()))
        are_quick = list(_pages(options, servers, surveys))
        is_sound = _crowd(options, servers[0], surveys[0])
        peak = servers[0].peak_megabytes
        print(f"The server's peak memory: {peak:.0f} MB: {_verdict(peak < MEGABYTES)}")
    if not options.quick:
        print(f"{sum(are_quick)} of {len(are_quick)} pages meet their targets.")
    return int(not (is_sound and (options.quick or (all(are_quick) and peak < MEGABYTES))))


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m studies.scale", description=__doc__)
    parser.add_argument("--runs", type=int, default=100_000, help="in the larger laboratory; 10,000 or more")
    parser.add_argument("--postgresql", default="", metavar="URL", help="a server on which to make databases")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="fill it once, and use it again")
    parser.add_argument("--rounds", type=int, default=20, help="how often each page is timed")
    parser.add_argument("--only", default="", metavar="TEXT", help="time the pages with this in their name")
    parser.add_argument("--people", type=int, default=30, choices=range(3, 31), metavar="3..30")
    parser.add_argument("--seconds", type=float, default=120, help="for which they work at once; 0 for not")
    parser.add_argument("--quick", action="store_true", help="one tiny laboratory; only errors count")
    if parser.parse_args().quick:
        parser.set_defaults(**QUICK)
    options = parser.parse_args()
    if options.runs < QUICK["runs"] * (1 if options.quick else 10):
        parser.error("with so few runs, some pages would have nothing to show")
    return options


def _fill(originals: Laboratory, both: list[Laboratory], every_method: bool) -> None:
    def multiply(laboratory: Laboratory) -> None:
        laboratory.step("multiply", laboratory.folder.name)
        laboratory.mark_filled()

    empty = [one for one in both if not one.is_filled]
    if empty and not originals.is_filled:
        originals.create()
        originals.step("originals", every_method)
        originals.mark_filled()
    for laboratory in empty:
        laboratory.create(like=originals)
    with ThreadPoolExecutor() as pool:
        list(pool.map(multiply, empty))


def _pages(options: argparse.Namespace, servers: list[Server], surveys: list[Any]) -> Iterator[bool]:
    visitors = [Visitor(one.address, CHIEF, of["token"]) for one, of in zip(servers, surveys, strict=True)]
    pages = [[page for page in one["pages"] if options.only in ": ".join(page[:2])] for one in surveys]
    print(f"\n{'In ms':58}{'95 %':>7}{'median':>7}{'tenth':>7}{'growth':>8}")
    for one in timings(visitors, pages, options.rounds):
        figures = f"{1e3 * one.full:7.0f}{1e3 * one.median:7.0f}{1e3 * one.tenth:7.0f}{one.growth:8.2f}"
        print(
            f"{f'{one.group}: {one.name}':58}{figures}  {'' if options.quick else _verdict(one.is_met)}",
            flush=True,
        )
        yield one.is_met


def _crowd(options: argparse.Namespace, server: Server, survey: Any) -> bool:
    if not options.seconds:
        return True
    paths = [path for group, _, path in survey["pages"] if group not in ("form", "impact")]
    crowd = Crowd(server.address, survey["token"], paths, survey["calibration"])
    crowd.work(options.people, options.seconds)
    times, is_sound = crowd.reading_times or [0.0], bool(crowd.approved) and not crowd.errors
    print(
        f"\n{options.people} people for {options.seconds:g} s: {len(crowd.reading_times)} pages read "
        f"(median {percentile(times, 50):.2f} s, 95th percentile {percentile(times, 95):.2f} s), "
        f"{len(crowd.submitted)} runs submitted, {len(crowd.approved)} approved, "
        f"{len(crowd.errors)} errors: {_verdict(is_sound)}",
        *crowd.errors[:20],
        sep="\n",
    )
    return is_sound


def _verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


if __name__ == "__main__":
    sys.exit(main())
