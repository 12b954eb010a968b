"""Which of a lot's values a run takes."""

from datetime import date
from typing import Any

from methods.case import Entry
from methods.liquids import reference
from methods.liquids.library import LIQUIDS, MIXTURE, is_ethanol_water
from methods.liquids.reference import CARRY_KELVIN
from methods.liquids.source import TABLE_REACH
from methods.uncertainty.quantity import Quantity
from metrology.cases.statements import stated_input
from metrology.register.models import Lot, ReferenceValue


def karl_fischer(lot: Lot, day: date) -> ReferenceValue | None:
    return _of_the_day(_stated(lot, "water_content", day), day)


def own_value(lot: Lot, quantity: str, day: date, celsius: float, reach: float) -> ReferenceValue | None:
    """The lot's own value nearest in temperature, if one is within reach."""
    stated = _stated(lot, quantity, day)
    distances = {value: abs(value.temperature - celsius) for value in stated if value.temperature is not None}
    nearest = min(distances.values(), default=0.0)
    return _of_the_day(
        [value for value, off in distances.items() if off <= min(reach, nearest + TABLE_REACH)], day
    )


def as_reference(
    lot: Lot, day: date, celsius: float, nominal: bool
) -> tuple[dict[str, Any], list[ReferenceValue]]:
    """The lot as a case's reference, and the values that this rests on."""
    keys: dict[str, Any] = {"name": lot.code, "liquid": lot.liquid}
    used = []
    label = lot.water_content if lot.liquid == MIXTURE else LIQUIDS[lot.liquid].water_content
    titrated = karl_fischer(lot, day) if is_ethanol_water(lot.liquid) and not nominal else None
    if titrated:
        used.append(titrated)
    if label is not None:
        keys["water_content"] = titrated.in_case() if titrated else label

    if own := own_value(lot, "conductivity", day, celsius, CARRY_KELVIN):
        used.append(own)
        keys |= {"conductivity": own.in_case(), "stated_temperature": own.temperature}
        if titrated and own.kind == ReferenceValue.Kind.LITERATURE:
            keys["stated_water_content"] = label
    else:
        keys["basis"] = lot.basis
        if lot.literature_relative_u:
            keys["literature_relative_u"] = lot.literature_relative_u
    return keys, used


def conductivity(lot: Lot, day: date, celsius: float) -> float:
    """As a reference of this lot would have it, without its uncertainty."""
    stated: dict[str, Any] = {"literature_relative_u": 0.01} | as_reference(lot, day, celsius, False)[0]
    for key in stated.keys() & {"conductivity", "water_content"}:
        own = stated[key]
        stated[key] = Quantity.exact(stated_input(own, id=key).value if isinstance(own, dict) else own)
    return reference.conductivity(Entry("", stated), Quantity.exact(celsius)).value


def to_compare_with(lot: Lot, day: date, celsius: float) -> dict[str, ReferenceValue]:
    """What is known of this very lot, by result. A literature value says nothing of one bottle."""
    own = [
        own_value(lot, key, day, celsius, TABLE_REACH)
        for key in ("conductivity", "diffusivity", "specific_heat")
    ]
    known = [value for value in own if value and value.kind != ReferenceValue.Kind.LITERATURE]
    titrated = karl_fischer(lot, day) if is_ethanol_water(lot.liquid) else None
    return {value.quantity: value for value in (*known, titrated) if value}


def _stated(lot: Lot, quantity: str, day: date) -> list[ReferenceValue]:
    """A correction is reached only through the value that it corrects."""
    standing = lot.values.filter(quantity=quantity, withdrawn="", corrects=None)
    return [value for value in standing if value.holds_on(day)]


def _of_the_day(values: list[ReferenceValue], day: date) -> ReferenceValue | None:
    """The newest on the day of the work, or else the first one after it."""
    values.sort(key=lambda value: (value.dated, value.pk))
    earlier = [value for value in values if value.dated <= day]
    return (earlier[-1] if earlier else values[0]).as_of(day) if values else None
