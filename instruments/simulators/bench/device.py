"""What all simulated instruments share: parsing a command, the error queue, and the simulators' own two."""

import json
import re
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

from instruments.drivers.clocks import SimulatorsClock
from instruments.drivers.driver import SIMULATED
from instruments.simulators.bench.cell import Cell
from instruments.simulators.bench.rigs import Rig

Reply = str | bytes | None
F = TypeVar("F", bound=Callable[..., Reply])
NUMBER = r"([+-]?[\d.]+(?:E[+-]?\d+)?)"
OVERLOAD = 9.9e37


def command(pattern: str, reading: bool = False) -> Callable[[F], F]:
    """`reading` marks the replies that a fault may strike."""

    def marked(method: F) -> F:
        method.command = re.compile(pattern), reading  # type: ignore[attr-defined]
        return method

    return marked


class Device:
    driver: ClassVar[str]
    ending: ClassVar[str] = "\n"
    accepted: ClassVar[str] = "(?!)"
    """The settings that change nothing here."""

    def __init__(self, name: str, rig: Rig, model: str, serial: str = "") -> None:
        self.name, self.rig, self.model, self.serial = name, rig, model, serial
        self.errors: list[str] = []
        self.failing = ""
        """A fault of the instrument itself, such as "overload"."""
        methods = (getattr(self, name) for name in dir(type(self)) if callable(getattr(type(self), name)))
        self._commands = [(*method.command, method) for method in methods if hasattr(method, "command")]
        self.reset()

    def identity(self) -> str:
        raise NotImplementedError

    def respond(self, line: str) -> Reply:
        """An unknown query gets no answer, as from the real ones."""
        if line.startswith("SIM:"):
            return self._own(*line.partition(" ")[::2])
        text = self.normal(line)
        for pattern, _, method in self._commands:
            if match := pattern.fullmatch(text):
                return method(*match.groups())
        if not re.fullmatch(self.accepted, text):
            self.unknown()
        return None

    def is_reading(self, line: str) -> bool:
        return any(reading and pattern.fullmatch(self.normal(line)) for pattern, reading, _ in self._commands)

    def normal(self, line: str) -> str:
        """In SCPI's short form: four letters, or three where the fourth is a vowel."""
        head, _, rest = line.strip().lstrip(":").upper().partition(" ")
        short = re.sub(r"([A-Z]{3})(?:[AEIOU]|([A-Z]))[A-Z]+", r"\1\2", head)
        return f"{short} {rest}".strip()

    def unknown(self) -> None:
        self.errors.append('-113,"Undefined header"')

    def measured(self, value: float, digits: int = 8) -> str:
        return f"{OVERLOAD if self.failing == 'overload' else value:+.{digits}E}"

    @command(r"\*IDN\?")
    def identify(self) -> Reply:
        return f"{self.identity()} {SIMULATED}"

    @command(r"\*RST")
    def reset(self) -> None:
        pass

    @command(r"\*CLS")
    def clear(self) -> None:
        self.errors.clear()

    @command(r"SYST:ERR\?")
    def error(self) -> Reply:
        return self.errors.pop(0) if self.errors else '+0,"No error"'

    def _own(self, name: str, argument: str) -> Reply:
        if name == "SIM:WAIT?":
            self.rig.advance(min(max(float(argument) - self.rig.time, 0.0), SimulatorsClock.STEP))
            return f"time {self.rig.time:.6f}"
        stated: Any = json.loads(argument)
        self.rig.fill(Cell(**stated))
        return "filled"
