"""`python -m studies.faults`. It exits with 1 if any verdict fails."""

import argparse
import math
import random
import shutil
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from studies.faults.mishaps import Attempt, Mishaps
from studies.faults.site import EMBEDDED, SERVICES, Site, opened
from studies.faults.verdicts import judge
from studies.faults.work import PATIENCE, People
from studies.live.servers import until
from studies.live.staff import Staff

PEOPLE = 3


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m studies.faults")
    parser.add_argument("--kills", type=int, default=100, help="on each set-up")
    parser.add_argument("--seed", type=int, default=1, help="of the order, victims and delays")
    parser.add_argument("--minutes", type=float, default=math.inf, help="after which no more are made")
    parser.add_argument("--only", choices=(EMBEDDED, SERVICES))
    arguments = parser.parse_args()
    kinds, ending = [arguments.only] if arguments.only else [EMBEDDED, SERVICES], threading.Event()
    with ThreadPoolExecutor() as pool:
        try:
            return 0 if all([*pool.map(lambda kind: _study(kind, arguments, ending), kinds)]) else 1
        finally:
            ending.set()  # after Ctrl+C, each still stops its servers


def _study(kind: str, arguments: argparse.Namespace, ending: threading.Event) -> bool:
    started, folder = time.monotonic(), Path(tempfile.mkdtemp(prefix=f"metrology-faults-{kind}-"))
    with opened(kind, folder) as site:
        people = People(Staff.hired([server.address for server in site.servers]))
        threads = [threading.Thread(target=people.work, daemon=True) for _ in range(PEOPLE)]
        for thread in threads:
            thread.start()
        mishaps = Mishaps(site, people, random.Random(arguments.seed))
        until(lambda: any(order.run for order in people.orders), PATIENCE)
        for done, mishap in enumerate(plan := mishaps.plan(arguments.kills), 1):
            if ending.is_set():
                return False
            if time.monotonic() - started > 60 * arguments.minutes:
                break
            mishap()
            if done % 10 == 0:
                print(f"{kind}: {done} of {len(plan)} mishaps", file=sys.stderr)
        people.closing.set()
        for thread in threads:
            thread.join()
        lines = _figures(site, people, mishaps)
        verdicts = judge(site, people.orders) | {
            "each outage and its end were told": mishaps.unreported,
            "no process ended by itself": [
                one.log.name for one in site.laboratory.processes if not one.lives()
            ],
            "no request got 500": [
                f"{count} did." for (status, _), count in people.refusals.items() if status == 500
            ],
        }
    for name, faults in verdicts.items():
        lines += [f"{'FAILED' if faults else 'held'}: {name}", *(f"  {fault}" for fault in faults[:10])]
    if held := not any(verdicts.values()):
        shutil.rmtree(folder)
    else:
        lines.append(f"The laboratory and its logs are kept in {folder}")
    print(
        "\n  ".join(
            [f"{kind}, seed {arguments.seed}, simulated readings, {time.monotonic() - started:.0f} s", *lines]
        )
    )
    return held


def _figures(site: Site, people: People, mishaps: Mishaps) -> list[str]:
    with site.connection() as database:
        jobs = list(database.execute("SELECT id, attempts, state FROM jobs_job"))
    lost: set[Attempt] = {
        (job, attempt) for job, last, state in jobs for attempt in range(1, last + (state == "failed"))
    }
    attempts, in_evaluation, in_approval, in_either = len(lost), 0, 0, 0
    for kill in mishaps.kills:
        evaluation, approval = bool(kill.running & lost), any(one.cut for one in kill.approving)
        lost -= kill.running
        in_evaluation, in_approval = in_evaluation + evaluation, in_approval + approval
        in_either += evaluation or approval
    given_up = sum(state == "failed" for *_, state in jobs)
    outages = ", ".join(f"{name} ({count})" for name, count in sorted(Counter(mishaps.outages).items()))
    return [
        f"kills: {len(mishaps.kills)}, of which {in_either} cut work short",
        f"kills that cut an evaluation: {in_evaluation}; an approval: {in_approval}",
        f"outages: {outages}",
        f"runs: {len(people.orders)}; certificates issued without an answer: {len(people.unannounced)}",
        f"attempts at jobs lost: {attempts}; jobs given up after three: {given_up}",
        *(
            f"answered {status}, {count} times: {text}"
            for (status, text), count in people.refusals.most_common()
        ),
    ]


if __name__ == "__main__":
    sys.exit(main())
