"""What all drivers share: the identity, the record of their settings, and numbers that are readings."""

import re
from dataclasses import dataclass
from typing import ClassVar, NoReturn

from instruments.drivers.clocks import Clock, SimulatorsClock
from instruments.drivers.link import Fault, Link, Stranger, Wiring
from instruments.readers.numbers import OVERLOAD

SIMULATED = "SIMULATED"
"""Ends a simulator's identity."""
MAX_STALE_LINES = 20
_SCPI_NUMBER = re.compile(r"[+-]\d\.\d{5,}E[+-]\d\d")  # the tail of a split reply has not this shape


@dataclass(frozen=True)
class Identity:
    reply: str
    model: str
    serial: str
    """Empty where the instrument does not tell."""

    @property
    def simulated(self) -> bool:
        return self.reply.endswith(SIMULATED)


class Driver:
    title: ClassVar[str]
    answers_as: ClassVar[str]
    """A pattern for the identity, with the groups `model` and, if it has one, `serial`."""
    wiring: ClassVar[Wiring] = Wiring()
    greeting: ClassVar[tuple[str, ...]] = ("*IDN?",)
    """Ends with the query of the identity."""
    switching_off: ClassVar[tuple[str, ...]] = ()
    has_output: ClassVar[bool] = False
    """It heats or drives something, which `is_off` must then confirm."""
    pause: ClassVar[float] = 0.0
    """Seconds that it needs between commands."""

    def __init__(self, link: Link) -> None:
        self.link, self.clock = link, Clock()
        self.settings: list[str] = []
        self.restoring: list[str] = []
        """Commands that give the laboratory its own settings back."""

    def identify(self) -> Identity:
        """Skips what is left from earlier: echoes, unprompted readings, a late reply behind a gateway."""
        self.send(*self.greeting)
        heard = ""
        try:
            for _ in range(MAX_STALE_LINES):
                heard = "".join(filter(str.isprintable, self.link.line().rpartition("\r")[2]))[:200]
                if match := re.match(self.answers_as, heard, re.IGNORECASE):
                    serial = match.groupdict().get("serial", "").strip()
                    self.identity = Identity(heard, match["model"], "" if serial == "0" else serial)
                    self.clock = SimulatorsClock(self.link) if self.identity.simulated else Clock()
                    return self.identity
        except Fault:
            if not heard:
                raise
        raise Stranger(
            f"{self.link.name} is registered as a {self.title}, and {heard!r} answers at its address."
        )

    def is_off(self) -> bool:
        raise NotImplementedError

    def send(self, *commands: str) -> None:
        for command in commands:
            if self.pause:
                self.clock.sleep(self.pause)
            self.link.write(command)

    def ask(self, command: str, seconds: float = 0.0) -> str:
        self.send(command)
        return self.link.line(seconds)

    def set(self, *commands: str) -> None:
        """Sends settings, which go on record, and makes sure that they were taken."""
        self.send(*commands)
        self.settings += [command for command in commands if command not in self.settings]
        self.check()

    def check(self) -> None:
        if not re.match(r"\+?0,", error := self.ask("SYST:ERR?")):
            self.fail(f"reports the error {error[:200]}.")

    def number(self, text: str, what: str) -> float:
        if not _SCPI_NUMBER.fullmatch(text):
            self.misunderstood(text, what)
        if abs(float(text)) >= OVERLOAD:
            self.fail(f"reports an overload in the {what}. Check its leads and range.")
        return float(text)

    def misunderstood(self, text: str, what: str) -> NoReturn:
        self.fail(f"sent {text[:60]!a}, which is no {what}.")

    def fail(self, cause: str) -> NoReturn:
        self.link.close()
        raise Fault(f"{self.link.name} {cause}")
