"""People who take simulated runs from upload to certificate, and note all that was acknowledged."""

import hashlib
import itertools
import random
import threading
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from studies.live.client import UNANSWERED, Answer
from studies.live.staff import Staff, approval, calibration, correction_in, readings, thermometer

PATIENCE, PAUSE = 600, 0.4  # s
TRIALS = 200_000  # of Monte Carlo, so that an evaluation lasts long enough to be hit


@dataclass
class Order:
    """One run, and what the laboratory has said of it so far."""

    name: str
    correction: float
    file: int = 0
    run: int = 0
    result: int = 0
    found: float | None = None
    number: str = ""
    pdf_sha256: str = ""
    trouble: str = ""
    """Why it was not finished."""


@dataclass
class Approving:
    address: str
    cut: bool = False


@dataclass
class People:
    staff: Staff
    orders: list[Order] = field(default_factory=list)
    closing: threading.Event = field(default_factory=threading.Event)
    pause: threading.Lock = field(default_factory=threading.Lock)
    """While it is held, nobody begins a new run."""
    approving: dict[str, Approving] = field(default_factory=dict)
    """By order: the approvals that are on their way."""
    approval_seconds: float = 1.0
    """Of the latest."""
    refusals: Counter[tuple[int, str]] = field(default_factory=Counter)
    """The answers of 500 and above, by status and text."""
    unannounced: list[str] = field(default_factory=list)
    """Certificates that were issued although their request got no good answer."""
    _numbers: "itertools.count[int]" = field(default_factory=lambda: itertools.count(1))

    def work(self) -> None:
        while True:
            with self.pause:
                if self.closing.is_set():
                    return
                number = next(self._numbers)
            self.orders.append(order := Order(f"Simulated customer {number}", number / 1000))
            try:
                self._record(order)
                self._evaluate(order)
                self._certify(order)
            except Exception as error:
                order.trouble = repr(error)

    def _record(self, order: Order) -> None:
        technician = self.staff.technician
        order.file = self._insist(
            lambda: technician.upload("points.csv", readings(order.correction))
        ).accepted()["id"]
        key = order.name.replace(" ", "-")
        item = self._insist(lambda: technician.post("assets/", thermometer(key), f"item-{key}")).accepted()
        stated = calibration(item["id"], [order.file], monte_carlo=TRIALS) | {"customer": order.name}
        order.run = self._insist(lambda: technician.post("runs/", stated, key)).accepted()["id"]

    def _evaluate(self, order: Order) -> None:
        deadline = time.monotonic() + PATIENCE
        while (run := self._read(f"runs/{order.run}/"))["state"] != "evaluated":
            if time.monotonic() > deadline:
                raise TimeoutError(f"It is still {run['state']}.")
            if run["state"] == "failed":
                if not run["failure"].startswith("The worker stopped"):
                    raise RuntimeError(run["failure"])
                self.staff.technician.post(f"runs/{order.run}/evaluate/")
            time.sleep(PAUSE)
        order.result = run["result"]
        order.found = correction_in(self._read(f"results/{order.result}/"))

    def _certify(self, order: Order) -> None:
        """A deed that is sent again is refused if its first sending counted, so the run's state decides."""
        path, manager = f"runs/{order.run}/", self.staff.manager
        submitted = self._insist(lambda: self.staff.technician.post(f"{path}submit/"))
        if self._read(path)["state"] != "submitted":
            raise RuntimeError(f"It is not submitted: {submitted}")
        stated = approval(self._insist(lambda: manager.get(f"{path}review/")).accepted())
        answer = self._insist(lambda: self._approve(order, stated))
        if answer.status == 409 and (number := self._read(path)["certificate"]):
            self.unannounced.append(number)
            order.number = number
        else:
            order.number = answer.accepted()["number"]
        pdf = self._read(f"certificates/{order.number}/pdf/")
        order.pdf_sha256 = hashlib.sha256(pdf).hexdigest()

    def _approve(self, order: Order, stated: dict[str, str]) -> Answer:
        address, started = random.choice(self.staff.manager.addresses), time.monotonic()
        self.approving[order.name] = approving = Approving(address)
        answer = replace(self.staff.manager, addresses=[address]).post(f"runs/{order.run}/approve/", stated)
        approving.cut = answer.status == UNANSWERED and not isinstance(answer.body, ConnectionRefusedError)
        del self.approving[order.name]
        if answer.status == 201:
            self.approval_seconds = time.monotonic() - started
        return answer

    def _read(self, path: str) -> Any:
        return self._insist(lambda: self.staff.technician.get(path)).accepted()

    def _insist(self, send: Callable[[], Answer]) -> Answer:
        deadline = time.monotonic() + PATIENCE
        while (
            (answer := send()).status == UNANSWERED or answer.status >= 500
        ) and time.monotonic() < deadline:
            if answer.status:
                self.refusals[
                    answer.status, answer.body["detail"] if isinstance(answer.body, dict) else ""
                ] += 1
            time.sleep(PAUSE)
        return answer
