"""A registered instrument: how it is reached, known again, and left safe."""

from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass

from instruments.drivers.catalogue import DRIVERS
from instruments.drivers.driver import Driver, Identity
from instruments.drivers.link import Fault, Link, Stranger

ATTEMPTS = 3


@dataclass(frozen=True)
class Connection:
    name: str
    driver: str
    address: str
    serial: str = ""
    baud: int | None = None

    @property
    def has_output(self) -> bool:
        return DRIVERS[self.driver].has_output

    def open(self) -> Driver:
        """Only once the instrument has answered as the registered one. The caller closes its link."""
        driver = self._driver()
        try:
            self._check(driver.identify())
        except BaseException:
            driver.link.close()
            raise
        return driver

    def identity(self) -> Identity:
        with closing((driver := self.open()).link):
            return driver.identity

    def switch_off(self, restoring: Sequence[str] = ()) -> str:
        """Gives why its output is not known to be off, or nothing.

        On a fresh link, since a write to a lost one can seem to succeed.
        """
        doubt = ""
        for _ in range(ATTEMPTS if self.has_output else 1):
            try:
                with closing((driver := self.open()).link):
                    driver.send(*driver.switching_off, *restoring)
                    if not self.has_output or driver.is_off():
                        return ""
                    doubt = f"{self.name} reports that it is still on."
            except Stranger as stranger:  # it may be heating for someone else
                doubt = str(stranger)
            except Fault as fault:
                doubt = str(fault)
                with suppress(Fault), closing((mute := self._driver()).link):  # it may still obey
                    mute.send(*mute.switching_off)
        return doubt if self.has_output else ""

    def _driver(self) -> Driver:
        kind = DRIVERS[self.driver]
        return kind(Link(self.name, self.address, kind.wiring, self.baud))

    def _check(self, found: Identity) -> None:
        if found.serial and found.serial.casefold() != self.serial.strip().casefold():
            registered = f"has {self.serial}" if self.serial else "has none"
            raise Stranger(
                f"{self.name}: the instrument at its address has the serial number {found.serial}, and the "
                f"register {registered}."
            )
