"""The time of a procedure: the computer's, or a simulator's faster one."""

import time

from instruments.drivers.link import Fault, Link


class Clock:
    def now(self) -> float:
        return time.monotonic()

    def towards(self, moment: float) -> float:
        """Sleeps, but no longer than Stop may go unheard. Gives the time then."""
        time.sleep(min(max(moment - self.now(), 0), 0.2))
        return self.now()

    def sleep(self, seconds: float) -> None:
        moment = self.now() + seconds
        while self.towards(moment) < moment - 1e-5:
            pass


class SimulatorsClock(Clock):
    """It moves only when asked to, so a busy computer cannot spoil a simulated timing."""

    STEP = 10.0

    def __init__(self, link: Link) -> None:
        self.link = link

    def now(self) -> float:
        return self.towards(0)

    def towards(self, moment: float) -> float:
        reply = self.link.ask(f"SIM:WAIT? {moment:.6f}", self.STEP * bool(moment))
        if not reply.startswith("time "):
            raise Fault(f"{self.link.name} sent {reply[:60]!r} unasked.")
        return float(reply.removeprefix("time "))
