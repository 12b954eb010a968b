"""A case means the same whether it states a default or leaves it out. A form states them all."""

from collections.abc import Mapping, Sequence
from typing import Any

from methods.declaration import COMMON_OPTIONS, Field, Method


def without_defaults(case: Mapping[str, Any], method: Method) -> dict[str, Any]:
    def own(table: Mapping[str, Any], fields: Sequence[Field]) -> dict[str, Any]:
        defaults = {field.key: field.default for field in fields}
        defaults |= {field.key: bool(field.default) for field in fields if field.kind == "flag"}
        return {key: stated for key, stated in table.items() if stated != defaults.get(key)}

    return {
        **case,
        "options": own(case.get("options", {}), (*method.options, *COMMON_OPTIONS)),
        "inputs": own(case.get("inputs", {}), method.inputs),
        "calibration": own(case.get("calibration", {}), method.calibration),
        "references": [own(row, method.reference) for row in case.get("references", [])],
        "samples": [own(row, method.sample) for row in case.get("samples", [])],
    }
