"""The ball's thermometer and power setting, with the corrections that their comparisons gave."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from methods.case import Case, Readings
from methods.comparison.correction import Correction
from methods.hot_ball.cycles import Cycle, find_cycles
from methods.refusal import Refusal
from methods.uncertainty.quantity import Quantity


@dataclass(frozen=True)
class Meters:
    thermometer: Correction | None = None
    power: Correction | None = None

    @classmethod
    def of(cls, case: Case, inherited: "Meters") -> "Meters":
        """A case's own corrections, or else those with which its sensor was calibrated."""
        own = {}
        for role, units in (("thermometer", ("°C", "Ω")), ("power", ("W",))):
            if role not in case.uses:
                continue
            own[role] = found = Correction.from_tree(case.uses[role].state)
            if found.unit not in ("", units[0]) or found.indication_unit not in ("", *units):
                raise Refusal(
                    f"uses.{role}: {found.name} turns {found.indication_unit or 'a number'} into "
                    f"{found.unit or 'a number'}, and a {role} correction must give {units[0]}."
                )
        return cls(own.get("thermometer", inherited.thermometer), own.get("power", inherited.power))

    def temperature(self, indication: Quantity) -> Quantity:
        return self.thermometer.corrected(indication) if self.thermometer else indication

    def watts(self, setting: Quantity) -> Quantity:
        return self.power.corrected(setting) if self.power else setting

    @property
    def indication_unit(self) -> str:
        return "Ω" if self.thermometer and self.thermometer.indication_unit == "Ω" else "K"

    def cycles(self, file: Readings) -> list[Cycle]:
        column, unit = ("resistance", "Ω") if self.indication_unit == "Ω" else ("temperature", "°C")
        if column not in file.columns:
            hint = (
                " A resistance needs the thermometer's calibration." if "resistance" in file.columns else ""
            )
            raise Refusal(f"{file.name}: it has no column {column.capitalize()} ({unit}).{hint}")
        indication = file.columns[column]
        if unit == "Ω" and (bad := np.flatnonzero(indication <= 0)).size:
            raise Refusal(f"{file.place(bad[0])}: the resistance is not positive.")
        return find_cycles(
            file, indication, self.thermometer.values(indication) if self.thermometer else indication
        )

    def to_tree(self) -> dict[str, Any]:
        return {role: correction.to_tree() for role, correction in vars(self).items() if correction}

    @classmethod
    def from_tree(cls, tree: dict[str, Any]) -> "Meters":
        return cls(**{role: Correction.from_tree(correction) for role, correction in tree.items()})
