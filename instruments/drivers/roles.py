"""What procedures ask of instruments. A driver takes one role or several."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from instruments.drivers.driver import Driver
from methods.arrays import Array


class Thermometer(Driver, ABC):
    unit: str
    """°C, or Ω where it reads a sensor's resistance."""

    @abstractmethod
    def prepare_thermometer(self) -> None: ...

    @abstractmethod
    def temperature(self) -> float:
        """A new reading, if a second has passed since the last."""


class Meter(Driver, ABC):
    @abstractmethod
    def prepare_volts(self) -> None: ...

    @abstractmethod
    def prepare_amperes(self) -> None: ...

    @abstractmethod
    def reading(self) -> float: ...


class Source(Driver, ABC):
    """Each limit is set on the instrument, so that it holds when the computer is gone."""

    has_output = True

    @abstractmethod
    def prepare_current(self, most: float, limit_volts: float, four_wires: bool) -> None: ...

    @abstractmethod
    def prepare_voltage(self, most: float, limit_amperes: float, four_wires: bool) -> None: ...

    @abstractmethod
    def on(self, level: float) -> None: ...

    @abstractmethod
    def off(self) -> None: ...

    @abstractmethod
    def output(self) -> tuple[float, float]:
        """Volts and amperes, both measured. A fault if the limit is reached."""


class Scanner(Driver, ABC):
    @abstractmethod
    def prepare_scans(self, channels: Sequence[int], count: int, interval: float) -> None: ...

    @abstractmethod
    def start_scans(self) -> None: ...

    @abstractmethod
    def readings_waiting(self) -> int: ...

    @abstractmethod
    def collect(self, count: int) -> list[tuple[float, int, float]]:
        """Each reading's seconds from the start, its channel, and its volts."""


@dataclass(frozen=True)
class Capture:
    channel: int
    lowest: float
    highest: float
    trigger_channel: int
    trigger_level: float
    seconds: float
    """A tenth of them lie before the trigger."""
    points: int


class Digitiser(Driver, ABC):
    @abstractmethod
    def prepare_capture(self, capture: Capture) -> None: ...

    @abstractmethod
    def arm(self) -> None: ...

    @abstractmethod
    def is_armed(self) -> bool: ...

    @abstractmethod
    def has_captured(self) -> bool: ...

    @abstractmethod
    def trace(self) -> tuple[Array, Array]:
        """Seconds from the trigger, and volts."""


class Analyser(Driver, ABC):
    has_output = True

    @abstractmethod
    def prepare_sweep(self, volts: float, integration: float) -> None: ...

    @abstractmethod
    def impedance(self, frequency: float) -> tuple[float, complex]:
        """The frequency as the instrument states it, and the impedance there."""


class Bath(Driver, ABC):
    has_output = True

    @abstractmethod
    def prepare_bath(self, lowest: float, highest: float) -> None:
        """For set points in this span. It sets the bath's own warnings around its way there."""

    @abstractmethod
    def regulate(self, celsius: float) -> None: ...

    @abstractmethod
    def bath_temperature(self) -> float:
        """A fault if it no longer regulates as it was told."""
