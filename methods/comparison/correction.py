"""A fitted comparison, which turns an indication into the value that the reference would have given."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from methods.outcome import Findings
from methods.refusal import Refusal
from methods.terms import Terms
from methods.uncertainty.curve import Curve
from methods.uncertainty.functions import log
from methods.uncertainty.quantity import Quantity
from methods.units import KELVIN


@dataclass(frozen=True)
class Correction:
    name: str
    curve: Curve
    steinhart_hart: bool
    indication_unit: str
    unit: str
    low: float
    high: float
    extrapolate: bool
    terms: Terms

    @property
    def like_units(self) -> bool:
        return self.indication_unit == self.unit and not self.steinhart_hart

    def corrected(self, indication: Quantity) -> Quantity:
        value = 1 / self.curve(log(indication)) - KELVIN if self.steinhart_hart else self.curve(indication)
        value = self.terms.apply("corrected", value)
        if any(term.result == "correction" for term in self.terms.rows):
            value = indication + self.terms.apply("correction", value - indication)
        return value

    def values(self, indications: Any) -> Any:
        if self.steinhart_hart:
            return 1 / self.curve.values(np.log(indications)) - KELVIN
        return self.curve.values(indications)

    def check_range(self, indication: float, subject: str, findings: Findings, sample: str | None) -> None:
        findings.checking("The readings lie within the range of their correction", "extrapolated")
        slack = 1e-9 * (self.high - self.low)
        if self.low - slack <= indication <= self.high + slack:
            return
        unit = f" {self.indication_unit}".rstrip()
        cause = (
            f"{indication:g}{unit} is outside the range of {self.name}, {self.low:g} to {self.high:g}{unit}"
        )
        if not self.extrapolate:
            raise Refusal(f"{cause}. It would be extrapolated: calibrate over a wider range, or allow that.")
        findings.warn("extrapolated", f"{subject}: {cause}.", sample)

    def to_tree(self) -> dict[str, Any]:
        return vars(self) | {"curve": self.curve.to_tree(), "terms": self.terms.to_tree()}

    @classmethod
    def from_tree(cls, tree: dict[str, Any]) -> "Correction":
        return replace(
            cls(**tree), curve=Curve.from_tree(tree["curve"]), terms=Terms.from_tree(tree["terms"])
        )
