"""Quantities as JSON and back, with the identity of every input."""

import math
from dataclasses import fields
from typing import Any

from methods.refusal import Refusal
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity, inputs_of, linearised

FORMAT = 1
_FIELDS = [field.name for field in fields(Input)]


def pack(tree: Any) -> dict[str, Any]:
    """`tree` is JSON in which quantities may stand."""
    found: list[Quantity] = []

    def plain(node: Any) -> Any:
        if isinstance(node, Quantity):
            found.append(node)
            # Pairs, because a database may reorder the keys of an object, and with them a sum's last digit.
            return {"$quantity": [node.value, [list(pair) for pair in node.sensitivities.items()]]}
        if isinstance(node, dict):
            return {key: plain(child) for key, child in node.items()}
        return [plain(child) for child in node] if isinstance(node, list | tuple) else node

    packed = plain(tree)
    inputs = [
        {name: getattr(stated, name) for name in _FIELDS}
        | {"dof": stated.dof if stated.dof < math.inf else None, "correlations": dict(stated.correlations)}
        for stated in inputs_of(found).values()
    ]
    return {"format": FORMAT, "inputs": inputs, "tree": packed}


def unpack_inputs(archive: dict[str, Any]) -> dict[str, Input]:
    if archive["format"] > FORMAT:
        raise Refusal("this result was stored by a newer version of the software. Upgrade to open it.")
    return {
        row["id"]: Input(**row | {"dof": row["dof"] or math.inf, "correlations": dict(row["correlations"])})
        for row in archive["inputs"]
    }


def unpack(archive: dict[str, Any], name: str = "a stored result") -> Any:
    """Only sensitivities are stored, so Monte Carlo samples the linearisation and cites `name`."""
    inputs = {key: Quantity.of(stated) for key, stated in unpack_inputs(archive).items()}

    def rich(node: Any) -> Any:
        if isinstance(node, list):
            return [rich(child) for child in node]
        if not isinstance(node, dict):
            return node
        if set(node) != {"$quantity"} or not isinstance(node["$quantity"], list):
            return {key: rich(child) for key, child in node.items()}
        value, sensitivities = node["$quantity"]
        if not sensitivities:
            return Quantity.exact(value)
        if (
            len(sensitivities) == 1
            and sensitivities[0][1] == 1
            and inputs[sensitivities[0][0]].value == value
        ):
            return inputs[sensitivities[0][0]]
        return linearised(value, [(inputs[key], slope) for key, slope in sensitivities], name)

    return rich(archive["tree"])
