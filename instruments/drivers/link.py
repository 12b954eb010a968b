"""One connection to one instrument. After any fault it is closed for good.

So a late or split reply dies with it, and is never taken for the answer to the next query.
"""

import os
import re
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

import pyvisa
from pyvisa.constants import StatusCode

from methods.refusal import Refusal

PATIENCE = 5.0
"""Seconds for a reply, beyond what its measurement takes."""
MAX_REPLY, MAX_BLOCK = 1_000_000, 16_000_000
_SLICE, _CHUNK, _SLOWEST = 0.2, 64, 200  # s, bytes, and bytes a second at 2400 baud
_ADDRESS = re.compile(
    r"TCPIP\d?::[a-z0-9.-]+::\d{1,5}::SOCKET|TCPIP\d?::[a-z0-9.-]+(::[a-z0-9,]+)?::INSTR"
    r"|GPIB\d?::\d\d?(::\d\d?)?::INSTR|ASRL((COM)?\d{1,3}|/dev/(tty|cu\.|serial/by-id/)[\w.-]+)::INSTR"
    r"|USB\d?(::\w+){3,4}::INSTR",
    re.IGNORECASE | re.ASCII,
)


class Fault(Refusal):
    """Of an instrument or its link. The work ends, and what was being read is no reading."""


class Stranger(Fault):
    """Another instrument than the registered one answers."""


@dataclass(frozen=True)
class Wiring:
    ending: str = "\n"
    """Of a command."""
    serial: Mapping[str, Any] = field(default_factory=dict)
    """PyVISA's attributes, for a serial port."""


def canonical(address: str) -> str:
    """The one spelling of an address. No pattern passes, so none can search for instruments."""
    with suppress(ValueError):
        if _ADDRESS.fullmatch(address):
            return re.sub(r"^TCPIP\d", "TCPIP0", pyvisa.rname.to_canonical_name(address))
    raise Refusal("write it like TCPIP::192.168.1.20::5025::SOCKET, GPIB::24::INSTR or ASRL3::INSTR.")


class Link:
    def __init__(self, name: str, address: str, wiring: Wiring, baud: int | None = None) -> None:
        self.name, self._ending, self._command = name, wiring.ending, ""
        self.waiting: Callable[[], None] = lambda: None
        """Is called during a long wait, and may raise to end it."""
        self._resource: Any = None
        serial = {**wiring.serial, **({"baud_rate": baud} if baud else {})} if address[:4] == "ASRL" else {}
        try:
            # The manager is shared by the whole process, so it is never closed.
            manager = pyvisa.ResourceManager(os.environ.get("PYVISA_LIBRARY", "@py"))
            self._resource = manager.open_resource(
                canonical(address), open_timeout=int(1e3 * PATIENCE), read_termination="\n", **serial
            )
        except Exception as error:  # the backends raise all kinds, the bare one included
            raise Fault(f"{name} cannot be opened at {address} ({' '.join(str(error).split())}).") from None

    def close(self) -> None:
        resource, self._resource = self._resource, None
        if resource is not None:
            with suppress(pyvisa.Error, OSError):
                resource.close()

    def write(self, command: str) -> None:
        if not (command.isascii() and command.isprintable()):
            raise ValueError(f"{command!r} is not one command.")
        self._command = command
        with self._guarded(PATIENCE) as resource:
            resource.write_raw((command + self._ending).encode())

    def ask(self, command: str, seconds: float = 0.0) -> str:
        """`seconds` is how long the measurement may take."""
        self.write(command)
        return self.line(seconds)

    def line(self, seconds: float = 0.0) -> str:
        received = self._first_byte(seconds) if seconds else b""
        start = time.monotonic()
        with self._guarded(PATIENCE) as resource:
            while not received.endswith(b"\n"):
                # A time-out starts again with each byte, so it is no deadline.
                if (
                    len(received) > MAX_REPLY
                    or time.monotonic() - start > PATIENCE + len(received) / _SLOWEST
                ):
                    raise Fault(f"{self.name}: its answer to {self._command} does not end.")
                received += resource.read_bytes(_CHUNK, break_on_termchar=True)
        return received.translate(None, b"\x11\x13").decode("latin-1").strip()

    def block(self, command: str) -> bytes:
        """By its stated length, since its bytes may be line ends."""
        self.write(command)
        with self._guarded(PATIENCE) as resource:
            head = resource.read_bytes(2)
            digits = resource.read_bytes(int(head[1:])) if re.fullmatch(rb"#[1-9]", head) else b""
            if not digits.isdigit() or int(digits) > MAX_BLOCK:
                raise Fault(f"{self.name}: its answer to {command} is no block of data.")
            data = resource.read_bytes(int(digits) + 1)
            if data[-1:] != b"\n":
                raise Fault(f"{self.name}: its answer to {command} is not as long as it says.")
        return data[:-1]

    def _first_byte(self, seconds: float) -> bytes:
        """In slices, so that Stop is heard. A time-out cannot lose part of one byte."""
        deadline = time.monotonic() + seconds + PATIENCE
        with self._guarded(_SLICE) as resource:
            while True:
                try:
                    return resource.read_bytes(1)
                except pyvisa.VisaIOError as error:
                    if error.error_code != StatusCode.error_timeout or time.monotonic() > deadline:
                        raise
                self.waiting()

    @contextmanager
    def _guarded(self, seconds: float) -> Iterator[Any]:
        if self._resource is None:
            raise Fault(f"{self.name}: the link is closed.")
        try:
            self._resource.timeout = 1e3 * seconds
            yield self._resource
        except BaseException as error:
            self.close()
            if isinstance(error, pyvisa.VisaIOError) and error.error_code == StatusCode.error_timeout:
                raise Fault(f"{self.name} gave no whole answer to {self._command} in time.") from None
            if isinstance(error, pyvisa.Error | OSError):
                cause = getattr(error, "strerror", None) or error
                raise Fault(f"{self.name}: the link is down ({cause}). Check its cable and power.") from None
            raise
