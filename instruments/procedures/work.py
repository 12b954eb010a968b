"""What a procedure declares, and what it is given to work with."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from instruments.drivers.clocks import Clock
from instruments.drivers.driver import Driver
from instruments.procedures.recording import File, Progress, Recording
from methods.declaration import Field
from methods.refusal import Refusal

R = TypeVar("R", bound=Driver)


class Stopped(Refusal):
    pass


@dataclass(frozen=True)
class Slot:
    key: str
    label: str
    role: type[Driver]
    required: bool = True
    is_standard: bool = True
    """Its readings enter the result as they are, so it needs a valid calibration."""
    unit: str = ""
    """That a thermometer must read in."""

    def takes(self, driver: type[Driver]) -> bool:
        return issubclass(driver, self.role) and self.unit in ("", getattr(driver, "unit", ""))


@dataclass(frozen=True)
class Procedure:
    name: str
    title: str
    summary: str
    gives: str
    """The layout of its files. Empty where it only keeps a log."""
    slots: tuple[Slot, ...]
    """The first keeps the time."""
    settings: tuple[Field, ...]
    run: Callable[["Work"], None]
    check: Callable[[Mapping[str, Any]], None] = lambda settings: None
    """Refuses settings that do not go together."""
    of_item: Mapping[str, str] = field(default_factory=dict)
    """What it takes from the register's record of the run's item, and what that is called."""
    of_run: tuple[str, ...] = ()
    """The inputs that it takes from the run, or from the calibration that the run uses."""
    settled: tuple[str, ...] = ()
    """The settings that shape the readings, and so must be the same in a calibration and all its uses."""

    @property
    def tested(self) -> Slot | None:
        """In a comparison, whose readings are compared."""
        return next((slot for slot in self.slots if not (slot.is_standard or slot.key == "bath")), None)


@dataclass
class Work:
    instruments: Mapping[str, Driver]
    settings: Mapping[str, Any]
    recording: Recording
    stop: threading.Event
    about: list[str]
    """For the head of each file."""

    def __getitem__(self, key: str) -> Any:
        return self.settings[key]

    @property
    def clock(self) -> Clock:
        return next(iter(self.instruments.values())).clock

    def instrument(self, key: str, role: Callable[..., R]) -> R:
        found: Any = self.instruments[key]
        return found

    def file(self, name: str, header: str, is_log: bool = False) -> File:
        """Start it once the instruments are set up, since it states their settings."""
        about = self.about + [f"Setting: {key} = {value}" for key, value in self.settings.items()]
        for key, driver in self.instruments.items():
            about.append(f"Instrument, {key}: {driver.link.name}, answering {driver.identity.reply}")
            about += [f"Sent to the {key}: {' | '.join(driver.settings)}"] if driver.settings else []
        return File(self.recording, name, is_log, about, header)

    def report(self, done: float, step: str, seconds_left: float | None = None) -> None:
        self.heed_stop()
        self.recording.progress = Progress(min(done, 1.0), step, seconds_left)

    def heed_stop(self) -> None:
        if self.stop.is_set():
            raise Stopped("It was stopped.")

    def wait(self, seconds: float, clock: Clock | None = None) -> None:
        self.wait_until((clock or self.clock).now() + seconds, clock)

    def wait_until(self, moment: float, clock: Clock | None = None) -> float:
        """Gives the time then."""
        while True:
            now = (clock or self.clock).towards(moment)
            self.heed_stop()
            if now >= moment - 1e-5:
                return now
