"""What simulators pretend: the truth that is proposed for a place in a run."""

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

HEAT_CAPACITY = 3.5e6  # J/(m³ K), as of most liquids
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
    keys = ("density", "specific_heat", "diffusivity", "depth", "thickness")
    known = {key: number(target.row.get(key)) for key in keys}
    conductivity = Cell.conductivity
    if lot := target.lot:
        for key in keys:
            own = lot_values.own_value(lot, key, run.work_date, at, reference.CARRY_KELVIN)
            known[key] = known[key] or (own.as_input().value if own else None)
        with suppress(Refusal):
            conductivity = _conductivity(lot_values.as_reference(lot, run.work_date, at, False)[0], at)
        for key in ("density", "specific_heat"):
            with suppress(Refusal):
                known[key] = known[key] or _in_literature(lot.liquid, key, at)
    capacity = (known["density"] or 0) * (known["specific_heat"] or 0) or HEAT_CAPACITY
    solid = run.declaration.matter == "solids"
    diffusivity = known["diffusivity"] or (2e-5 if solid else conductivity / capacity)
    depth = known["depth"] or known["thickness"] or Cell.depth
    return Cell(
        "solid" if solid else "liquid", at, float(f"{conductivity:.5g}"), float(f"{diffusivity:.5g}"), depth
    )


def _conductivity(stated: dict[str, Any], at: float) -> float:
    values = {"literature_relative_u": 0.01} | stated
    values |= {
        key: Quantity.exact(number(stated[key]) or 0)
        for key in stated.keys() & {"conductivity", "water_content"}
    }
    return reference.conductivity(Entry("", values), Quantity.exact(at)).value


def _in_literature(liquid: str, key: str, at: float) -> float | None:
    stated = Entry("", {"liquid": liquid, "literature_relative_u": 0.01})
    found = reference.lots_property(stated, key, Quantity.exact(at))
    return found.value if found else None


def number(statement: Any) -> float | None:
    if not isinstance(statement, dict):
        return statement
    return type_a(statement["readings"])[0] if "readings" in statement else statement.get("value")
