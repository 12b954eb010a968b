"""A stored calibration: all that a later case needs of an earlier one."""

from dataclasses import dataclass
from typing import Any

from methods.outcome import ResultWarning
from methods.refusal import Refusal
from methods.terms import Terms
from methods.uncertainty.archive import unpack, unpack_inputs
from methods.uncertainty.inputs import Input


@dataclass(frozen=True)
class Calibration:
    name: str
    method: str
    state: Any
    """The method's own tree of numbers and quantities."""
    terms: Terms
    warnings: tuple[ResultWarning, ...]
    simulated: bool
    inputs: dict[str, Input]
    settled: dict[str, dict[str, Any]]
    """The options and inputs that belong to the calibration."""
    gives: str
    temperature: float | None
    comparisons: int
    failed_comparisons: tuple[str, ...]

    @classmethod
    def from_result(cls, result: dict[str, Any], name: str) -> "Calibration":
        tree = unpack(result["stored"], f"the stored calibration of {name}")
        if tree["calibration"] is None:
            raise Refusal(f"{name} holds no calibration.")
        return cls(
            name=name,
            method=result["method"],
            state=tree["calibration"],
            terms=Terms.from_tree(tree["terms"]),
            warnings=tuple(ResultWarning(**row) for row in result["warnings"] if row["sample"] is None),
            simulated=result["simulated"],
            inputs=unpack_inputs(result["stored"]),
            settled=tree["settled"],
            temperature=result["temperature"],
            gives=result["calibration"].get("gives", ""),
            comparisons=sum("en" in entry for one in result["samples"].values() for entry in one.values()),
            failed_comparisons=tuple(w["message"] for w in result["warnings"] if w["code"] == "en-exceeded"),
        )
