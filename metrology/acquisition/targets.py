"""The places in a run that a procedure can fill with files."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from instruments.drivers.catalogue import DRIVERS
from instruments.procedures.catalogue import PROCEDURES
from instruments.procedures.work import Procedure
from methods.declaration import Field
from metrology.register.models import Asset, Lot
from metrology.runs.models import Run


@dataclass(frozen=True)
class Target:
    key: str
    label: str
    field: Field
    row: dict[str, Any]
    """The table of the run's entries in which the field stands."""
    lot: Lot | None = None
    item: Asset | None = None

    @property
    def procedures(self) -> list[Procedure]:
        """An item that is itself an instrument must fit the slot that is under test."""
        driver = DRIVERS.get(self.item.driver) if self.item else None
        return [
            one
            for one in PROCEDURES.values()
            if self.field.layout and one.gives == self.field.layout.name
            if not (driver and one.tested) or one.tested.takes(driver)
        ]

    @property
    def count(self) -> int:
        chosen = self.row.get(self.field.key, {})
        return len(chosen.get("ids", [])) + bool(chosen.get("typed"))

    def add(self, ids: list[int]) -> None:
        chosen = self.row.setdefault(self.field.key, {"ids": [], "typed": "", "columns": ""})
        chosen["ids"] = list(dict.fromkeys([*chosen["ids"], *ids]))


def targets(run: Run) -> list[Target]:
    return [target for target in _all(run) if target.procedures and "ratio" not in target.row]


def _all(run: Run) -> Iterator[Target]:
    method, entries = run.declaration, run.entries
    tables = {
        "calibration": method.calibration * (run.purpose == Run.Purpose.CALIBRATION),
        "inputs": method.inputs,
    }
    lists = {"references": ("Reference", method.reference), "samples": ("Sample", method.sample)}
    lots = Lot.objects.in_bulk([row["lot"] for key in lists for row in entries.get(key, []) if "lot" in row])
    shared = next((lots[row["lot"]] for row in entries.get("samples", []) if "lot" in row), None)
    for table, fields in tables.items():
        for field in fields:
            row = entries.setdefault(table, {})
            yield Target(
                f"{table}-{field.key}",
                field.label,
                field,
                row,
                shared if field.per_sample else None,
                run.item,
            )
    for key, (noun, fields) in lists.items():
        for index, row in enumerate(entries.get(key, [])):
            lot = lots.get(row.get("lot"))
            label = f"{noun} {row.get('name') or (lot and lot.code)}"
            label += (
                f" at {stated:g} °C"
                if (stated := row.get("temperature", {}).get("value")) is not None
                else ""
            )
            yield from (Target(f"{key}-{index}-{field.key}", label, field, row, lot) for field in fields)
