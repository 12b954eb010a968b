"""The tables of a case whose keys a method declares: options, inputs, references and samples."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from instruments.readers.directions import Directions
from instruments.readers.table import read, repeats
from methods.case import Readings
from methods.declaration import Field, Layout
from methods.refusal import Refusal, at
from methods.uncertainty.quantity import Quantity
from metrology.cases import keys
from metrology.cases.directions import stated_file
from metrology.cases.ledger import Ledger

MAX_FILES, MAX_BYTES, MAX_PROBES = 100, 1_000_000_000, 990
OpenFile = Callable[[str], tuple[str, bytes]]
"""From a path in a case to the name that messages use, and the file's bytes."""


@dataclass(frozen=True)
class Owner:
    """Where in the case a table stands."""

    path: str
    name: str = ""
    sample: str | None = None
    prefix: str = ""
    """Before each key, in the name by which a correlation finds the input."""


class Entries:
    def __init__(self, ledger: Ledger, open_file: OpenFile) -> None:
        self.ledger, self.open_file = ledger, open_file
        self._bytes_read = 0
        self._read: dict[tuple[str, Directions, Layout], Readings] = {}

    @property
    def files(self) -> list[Readings]:
        return list(self._read.values())

    def values(self, stated: Any, fields: Sequence[Field], owner: Owner) -> dict[str, Any]:
        declared = {field.key: field for field in fields}
        keys.table(stated, declared, [field.key for field in fields if field.required])
        values = {
            field.key: Quantity.exact(field.default) if field.kind == "quantity" else field.default
            for field in fields
            if field.default is not None
        }
        for key, value in stated.items():
            with at(key):
                values[key] = self.value(value, declared[key], owner)
        return values

    def value(self, stated: Any, field: Field, owner: Owner) -> Any:
        if field.layout:
            if not keys.items(stated, MAX_FILES):
                raise Refusal("the list is empty.")
            return [
                one for file in stated for one in repeats(self._readings(file, field.layout), field.layout)
            ]
        if field.kind == "probes":
            return probe_numbers(stated)
        if field.kind == "choice":
            return keys.choice(stated, field.choices)
        if field.kind in ("text", "flag"):
            return keys.text(stated) if field.kind == "text" else keys.flag(stated)
        if field.kind == "quantity":
            label = f"{owner.name}: {field.label}" if owner.name else field.label
            key = owner.prefix + field.key
            names = [key, f"{owner.name}.{key}"] if owner.name else [key]
            path = f"{owner.path}/{field.key}"
            quantity = self.ledger.quantity(stated, path, label, field.unit, names, owner.sample)
            check_size(quantity.value, field)
            return quantity
        number = check_size(keys.number(stated), field)
        if field.kind == "integer" and not number.is_integer():
            raise Refusal(f"it must be a whole number, not {number:g}.")
        return int(number) if field.kind == "integer" else number

    def _readings(self, file: Any, layout: Layout) -> Readings:
        path, directions = stated_file(file, layout)
        if (key := (path, directions, layout)) not in self._read:
            name, data = self.open_file(path)
            self._bytes_read += len(data)
            if self._bytes_read > MAX_BYTES:
                raise Refusal(f"the files of one case may hold {MAX_BYTES // 10**6} MB in all.")
            self._read[key] = read(name, data, layout, directions)
        return self._read[key]


def probe_numbers(stated: Any) -> list[int]:
    numbers = [keys.number(one, 1, MAX_PROBES) for one in keys.items(stated, MAX_PROBES)]
    if not numbers or not all(one.is_integer() for one in numbers) or len(set(numbers)) < len(numbers):
        raise Refusal("it must list whole numbers from 1, each once.")
    return sorted(map(int, numbers))


def check_size(number: float, field: Field) -> float:
    if field.positive and number <= 0:
        raise Refusal(f"it must be above zero, not {number:g}.")
    return keys.number(number, *field.limits or ())
