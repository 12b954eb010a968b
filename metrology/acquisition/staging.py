"""What simulators pretend: the truth that is proposed for a place in a run."""

import math
from contextlib import suppress
from typing import Any

from instruments.simulators.bench.cell import Cell, Contents
from methods.case import Entry
from methods.liquids import reference
from methods.refusal import Refusal
from methods.uncertainty.inputs import type_a
from methods.uncertainty.quantity import Quantity
from metrology.acquisition.targets import Target
from metrology.runs import lot_values
from metrology.runs.models import Run

USUAL = {"density": 1000.0, "specific_heat": 3500.0}
"""Of a liquid of which nothing is known, in SI units."""
_DRY: dict[str, Contents] = {"blank": "air", "mounted": "air", "suspended": "vacuum", "points": "air"}


def celsius(run: Run, target: Target | None) -> float | None:
    own = number(target.row.get("temperature")) if target else None
    return number(run.entries.get("temperature")) if own is None else own


def proposed(run: Run, target: Target | None) -> Cell:
    """The lot's values where it or the literature has them."""
    at = celsius(run, target)
    at = Cell.celsius if at is None else at
    if target is None or target.field.key in _DRY:
        return Cell(_DRY[target.field.key] if target else "air", at)
    known, conductivity = properties(run, target, at), Cell.conductivity
    if target.lot:
        with suppress(Refusal):
            conductivity = lot_values.conductivity(target.lot, run.work_date, at)
    capacity = math.prod(known[key] or usual for key, usual in USUAL.items())
    solid = run.declaration.matter == "solids"
    diffusivity = known["diffusivity"] or (2e-5 if solid else conductivity / capacity)
    depth = known["depth"] or known["thickness"] or Cell.depth
    return Cell(
        "solid" if solid else "liquid", at, float(f"{conductivity:.5g}"), float(f"{diffusivity:.5g}"), depth
    )


def properties(run: Run, target: Target, at: float) -> dict[str, float | None]:
    """As typed, or else the lot's own, or else the literature's."""
    keys = ("density", "specific_heat", "diffusivity", "depth", "thickness")
    known = {key: number(target.row.get(key)) for key in keys}
    if lot := target.lot:
        for key in keys:
            own = lot_values.own_value(lot, key, run.work_date, at, reference.CARRY_KELVIN)
            known[key] = known[key] or (own.as_input().value if own else None)
            with suppress(Refusal):
                known[key] = known[key] or _in_literature(lot.liquid, key, at)
    return known


def _in_literature(liquid: str, key: str, at: float) -> float | None:
    stated = Entry("", {"liquid": liquid, "literature_relative_u": 0.01})
    found = reference.lots_property(stated, key, Quantity.exact(at))
    return found.value if found else None


def number(statement: Any) -> float | None:
    if not isinstance(statement, dict):
        return statement
    return type_a(statement["readings"])[0] if "readings" in statement else statement.get("value")
