"""The time of a procedure: the computer's, or a simulator's faster one."""

import time

from instruments.drivers.link import Fault, Link


class Clock:
    longest_sleep = 0.2
    """Between two looks at the Stop button."""

    def now(self) -> float:
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)


class SimulatorsClock(Clock):
    """It moves only when asked to, so a busy computer cannot spoil a simulated timing."""

    longest_sleep = 10.0

    def __init__(self, link: Link) -> None:
        self.link = link

    def now(self) -> float:
        return self._after(0)

    def sleep(self, seconds: float) -> None:
        self._after(seconds)

    def _after(self, seconds: float) -> float:
        reply = self.link.ask(f"SIM:WAIT? {seconds:.6f}", seconds)
        if not reply.startswith("time "):
            raise Fault(f"{self.link.name} sent {reply[:60]!r} unasked.")
        return float(reply.removeprefix("time "))
