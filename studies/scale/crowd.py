"""Many people at once. All read, technicians also record and submit, and quality managers approve."""

import html
import re
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from random import Random

from studies.scale.people import PASSWORD, STAFF
from studies.scale.visitor import PATIENCE, Visitor

PAUSE = 10.0
"""The longest time in which someone reads a page before the next step, in seconds."""
WORKING = 0.15
"""The share of a technician's steps that record a run."""
_RESERVED = {"/review/": ("quality_manager",), "/audit/": ("quality_manager", "auditor"), "/people/": ()}
_READING = {
    "conditions-temperature-value": 20,
    "conditions-temperature-kind": "exact",
    "ambient_temperature": 22,
    "samples-0-name": "Simulated batch",
    "samples-0-ratio-value": 6.1,
    "samples-0-ratio-uncertainty": 0.01,
    "samples-0-power": 7,
    "simulated": "on",
}


class Crowd:
    def __init__(self, address: str, token: str, paths: Sequence[str], calibration: int) -> None:
        self.address, self.token, self.paths, self.calibration = address, token, paths, calibration
        self.reading_times: list[float] = []
        self.submitted: list[str] = []
        self.approved: list[str] = []
        self.errors: list[str] = []
        self._waiting: SimpleQueue[str] = SimpleQueue()

    def work(self, people: int, seconds: float) -> None:
        """The clock starts once all have logged in. What was submitted by its end is still approved."""
        names = sorted(STAFF, key=lambda name: int(name.rpartition("-")[2]))[:people]
        with ThreadPoolExecutor(people) as pool:
            visitors = list(pool.map(lambda name: Visitor(self.address, name, self.token), names))
            self._end, self._pause = time.monotonic() + seconds, min(PAUSE, seconds / 4)
            list(pool.map(self._visit, names, visitors))
        manager = next(one for name, one in zip(names, visitors, strict=True) if name.startswith("quality"))
        while not self._waiting.empty():
            self._approve(manager)

    def _visit(self, name: str, visitor: Visitor) -> None:
        role, random = STAFF[name], Random(name)
        paths = [path for path in self.paths if _may(role, path)]
        records = name == "technician-1"
        while (pause := random.uniform(0, self._pause)) < self._end - time.monotonic():
            time.sleep(pause)
            try:
                if records:
                    self._record(visitor)
                elif role == "quality_manager" and not self._waiting.empty():
                    self._approve(visitor)
                else:
                    start = time.perf_counter()
                    visitor.open(random.choice(paths))
                    self.reading_times.append(time.perf_counter() - start)
            except (OSError, ValueError) as error:
                self.errors.append(f"{name}: {error} at {getattr(error, 'url', visitor.path)}")
            records = role == "technician" and random.random() < WORKING

    def _record(self, visitor: Visitor) -> None:
        form = visitor.open(path := "/runs/new/hot-ball/measurement/")
        today = re.findall(r'name="work_date" value="([^"]+)"', form)[0]
        page = visitor.send(path, form, _READING | {"work_date": today, "uses-sensor": self.calibration})
        run, deadline = visitor.path, time.monotonic() + PATIENCE
        while "data-progress" in page and time.monotonic() < deadline:
            time.sleep(0.5)
            if '"running": false' in visitor.open(f"{run}progress/"):
                page = visitor.open(run)
        _expect(page, "evaluated")
        _expect(visitor.send(f"{run}submit/", page, {}), "submitted")
        self.submitted.append(run)
        self._waiting.put(run.replace("/runs/", "/review/"))

    def _approve(self, visitor: Visitor) -> None:
        with suppress(Empty):
            page = visitor.open(path := self._waiting.get_nowait())
            typed = {"approve": "", "password": PASSWORD, "reason": "A simulated decision."}
            _expect(visitor.send(path, page, typed), "issued")
            self.approved.append(visitor.path)


def _may(role: str, path: str) -> bool:
    return all(role in roles for start, roles in _RESERVED.items() if path.startswith(start))


def _expect(page: str, state: str) -> None:
    if not re.search(f'<h1>.*class="badge {state}"', page):
        said = html.unescape(" ".join(re.findall(r'error"[^>]*>(.*)</', page)))
        raise ValueError(f"the run was not {state}. {said}")
