"""One evaluation, stated in full: what a method is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from methods.arrays import Array
from methods.calibration import Calibration
from methods.outcome import Findings
from methods.refusal import Refusal
from methods.terms import Terms
from methods.uncertainty.decisions import Specification
from methods.uncertainty.estimate import Capability
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity


@dataclass(frozen=True)
class Readings:
    """The numbers of one data file, in SI units and °C."""

    name: str
    digest: str
    """Of the numbers, so that the same readings are known however they were saved."""
    columns: Mapping[str, Array]
    units: Mapping[str, str]
    lines: NDArray[np.int64]
    simulated: bool = False
    incomplete: bool = False
    """Its acquisition was cut short."""
    notes: tuple[str, ...] = ()
    """What was assumed, directed or left out in reading it."""

    @property
    def identity(self) -> str:
        """The same readings are the same input in any run."""
        return f"file:{self.digest[:16]}"

    def rising_time(self) -> Array:
        time = self.columns["time"]
        if (backward := np.flatnonzero(np.diff(time) <= 0)).size:
            raise Refusal(
                f"{self.place(backward[0] + 1)}: the time does not increase. Sort the rows by time."
            )
        return time

    def place(self, row: int) -> str:
        return f"{self.name}, line {self.lines[row]}"


@dataclass(frozen=True)
class Entry:
    """One table of a case, with its values under the keys of the method's fields."""

    name: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    def get(self, key: str) -> Any:
        return self.values.get(key)

    def quantity(self, key: str) -> Quantity | None:
        return self.values.get(key)

    def files(self, key: str = "files") -> list[Readings]:
        return self.values.get(key) or []

    def distinct_files(self, findings: Findings, key: str = "files") -> list[Readings]:
        first: dict[str, Readings] = {}
        for file in self.files(key):
            first.setdefault(file.digest, file)
        if len(first) < len(self.files(key)):
            message = f"{self.name or key}: the same readings are given twice, and count once."
            findings.warn("repeated-file", message, self.name if isinstance(self, Sample) else None)
        return list(first.values())


@dataclass(frozen=True)
class Sample(Entry):
    references: Mapping[str, Quantity] = field(default_factory=dict)
    specifications: Mapping[str, Specification] = field(default_factory=dict)


@dataclass(frozen=True)
class Formula:
    text: str
    unit: str


@dataclass(frozen=True)
class Case:
    method: str
    scope: str
    """Sets the identities of this case's own inputs apart from every other case's."""
    link: str
    """What a budget calls this case."""
    options: Entry
    temperature: Quantity | None = None
    inputs: Entry = field(default_factory=Entry)
    calibration: Entry = field(default_factory=Entry)
    references: tuple[Entry, ...] = ()
    samples: tuple[Sample, ...] = ()
    uses: Mapping[str, Calibration] = field(default_factory=dict)
    terms: Terms = field(default_factory=Terms)
    capability: Mapping[str, list[Capability]] = field(default_factory=dict)
    model: Mapping[str, Formula] = field(default_factory=dict)
    simulated: bool = False
    files: tuple[Readings, ...] = ()

    def error(self, path: str, label: str, unit: str, u: float = 0.0, **more: Any) -> Input:
        """An input of value zero that belongs to this case."""
        return Input(f"{self.scope}/{path}", 0.0, u, label=label, unit=unit, link=self.link, **more)
