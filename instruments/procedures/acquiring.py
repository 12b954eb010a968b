"""One acquisition from end to end. However it ends, every instrument is then switched off."""

import threading
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any

from instruments.drivers.connection import Connection
from instruments.drivers.driver import Driver, Identity
from instruments.procedures.recording import FORMAT, Recording
from instruments.procedures.work import Procedure, Work
from instruments.simulators.bench.cell import Cell
from methods.refusal import Refusal


@dataclass
class Acquiring:
    procedure: Procedure
    connections: Mapping[str, Connection]
    settings: Mapping[str, Any]
    cell: Cell = field(default_factory=Cell)
    """What simulators are to pretend. No real instrument hears of it."""
    about: list[str] = field(default_factory=list)
    recording: Recording = field(default_factory=Recording)
    stop: threading.Event = field(default_factory=threading.Event)
    doubts: dict[str, str] = field(default_factory=dict)
    """Afterwards, by slot: why an output is not known to be off."""

    def run(self, identified: Callable[[dict[str, Identity]], None] = lambda identities: None) -> None:
        """`identified` is called before anything is set or switched on, and may refuse."""
        driven: Mapping[str, Driver] = {}
        try:
            with ExitStack() as links:
                work = self._connect(links)
                identified({key: driver.identity for key, driver in work.instruments.items()})
                work.heed_stop()
                driven = work.instruments
                for driver in work.instruments.values():
                    if driver.identity.simulated:
                        driver.link.ask(self.cell.command())
                self.procedure.run(work)
        finally:
            for key in sorted(driven, key=lambda key: (not self.connections[key].has_output, key == "bath")):
                if doubt := self.connections[key].switch_off(driven[key].restoring):
                    self.doubts[key] = doubt

    def _connect(self, links: ExitStack) -> Work:
        drivers = {}
        for key in (slot.key for slot in self.procedure.slots if slot.key in self.connections):
            drivers[key] = self.connections[key].open()
            links.callback(drivers[key].link.close)
        if len(simulated := {driver.identity.simulated for driver in drivers.values()}) > 1:
            raise Refusal("Some of these instruments are simulators and some are not. Choose one kind.")
        about = ["Simulated readings"] * simulated.pop()
        about += [
            f"{self.procedure.title}, in format {FORMAT}. Settings are in SI units and °C.",
            *self.about,
        ]
        work = Work(drivers, self.settings, self.recording, self.stop, about)
        for driver in drivers.values():
            driver.link.waiting = work.heed_stop
        return work
