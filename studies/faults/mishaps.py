"""What goes wrong, and when."""

import random
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import partial

from studies.faults.site import LEASE, Site
from studies.faults.work import PATIENCE, Approving, People
from studies.live.client import Client
from studies.live.processes import Process
from studies.live.servers import PostgreSQL, Redis, until

AIM_SECONDS = 60
_RUNNING = "SELECT id, attempts FROM jobs_job WHERE state = 'running'"
Attempt = tuple[int, int]
"""A job, and which attempt at it."""


@dataclass(frozen=True)
class Kill:
    running: set[Attempt]
    """Just after it, if the victim was a worker. Another worker may have finished them."""
    approving: list[Approving]


@dataclass
class Mishaps:
    site: Site
    people: People
    chance: random.Random
    kills: list[Kill] = field(default_factory=list)
    outages: list[str] = field(default_factory=list)
    unreported: list[str] = field(default_factory=list)
    """Where /healthz or an upload did not tell the truth."""

    def plan(self, kills: int) -> list[Callable[[], None]]:
        """Each outage comes once for every 50 kills, or part of 50."""
        outages = [
            partial(self._outage, "empty mount point", "files", self._unmounted, self._await_job),
            partial(self._outage, "store refuses writes", "files", self._unwritable, self._await_approval),
        ]
        for key, service in (("broker", self.site.broker), ("database", self.site.database)):
            if service:
                outages.append(
                    partial(self._outage, f"{key} crash", key, partial(_crashed, service), self._await_job)
                )
        aims = [(self._in_evaluation, self._in_approval)[number % 2] for number in range(kills)]
        plan: list[Callable[[], None]] = [*aims, *outages * max(1, -(-kills // 50))]
        self.chance.shuffle(plan)
        return plan

    def _await_job(self) -> None:
        with self.site.connection() as database:
            until(lambda: database.execute(_RUNNING).fetchall(), AIM_SECONDS, 0.02)

    def _await_approval(self) -> None:
        until(lambda: self.people.approving, AIM_SECONDS, 0.02)

    def _in_evaluation(self) -> None:
        self._await_job()
        busy = self.site.busy_workers()
        time.sleep(self.chance.uniform(0, 0.5))
        self._kill(self.chance.choice(busy or self.site.workers))

    def _in_approval(self) -> None:
        self._await_approval()
        busy = {one.address for one in list(self.people.approving.values())}
        time.sleep(self.chance.uniform(0, 1.1) * self.people.approval_seconds)
        self._kill(
            self.chance.choice([one for one in self.site.servers if one.address in busy] or self.site.servers)
        )

    def _kill(self, victim: Process) -> None:
        approving = [one for one in list(self.people.approving.values()) if one.address == victim.address]
        if not victim.lives():
            raise RuntimeError(
                f"A process ended by itself:\n{victim.log.read_text(errors='replace')[-3000:]}"
            )
        victim.kill()
        with self.site.connection() as database:
            running = set(database.execute(_RUNNING)) if victim in self.site.workers else set()
        self.kills.append(Kill(running, approving))
        with self.people.pause:  # work that no kill can hit would only slow the start
            victim.start()
            victim.wait_until_ready()

    def _outage(
        self, name: str, key: str, away: Callable[[], AbstractContextManager[None]], cue: Callable[[], None]
    ) -> None:
        """It outlasts a lease."""
        client = Client([server.address for server in self.site.servers])
        cue()
        with away():
            ends = time.monotonic() + LEASE + 0.5
            answer = client.get("/healthz")
            if answer.status != 503 or answer.body[key] != "down":
                self.unreported.append(f"During the {name}, /healthz gave {answer}.")
            if key == "files":
                answer = self.people.staff.technician.upload("new.txt", self.chance.randbytes(16))
                if answer.status != 503:
                    self.unreported.append(f"During the {name}, an upload got {answer}.")
            time.sleep(max(0, ends - time.monotonic()))
        if not until(lambda: client.get("/healthz").status == 200, PATIENCE / 10, 0.3):
            self.unreported.append(f"After the {name}, /healthz gave {client.get('/healthz')}.")
        self.outages.append(name)

    @contextmanager
    def _unmounted(self) -> Iterator[None]:
        folder = self.site.laboratory.files
        share = folder.rename(folder.with_name("share"))
        folder.mkdir()
        yield
        folder.rename(folder.with_name(f"mount-point-{len(self.outages)}"))
        share.rename(folder)

    @contextmanager
    def _unwritable(self) -> Iterator[None]:
        """A file stands where new files are written. Permissions would not stop the superuser."""
        place = self.site.laboratory.files / "partial"
        for attempt in range(100):  # a process may make the folder again in between
            place.rename(self.site.laboratory.folder / f"partial-{len(self.outages)}-{attempt}")
            try:
                place.touch(exist_ok=False)
                break
            except FileExistsError:
                continue
        yield
        place.unlink()
        place.mkdir(exist_ok=True)


@contextmanager
def _crashed(service: PostgreSQL | Redis) -> Iterator[None]:
    service.stop()
    yield
    service.start()
