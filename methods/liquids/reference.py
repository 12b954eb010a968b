"""A reference liquid's conductivity, at its own water content and at the temperature of the work."""

import math

from methods.case import Entry
from methods.declaration import Field
from methods.liquids import correlations, literature
from methods.liquids.library import LIQUIDS, MIXTURE, is_ethanol_water
from methods.liquids.source import TABLE_REACH
from methods.refusal import Refusal
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity

# How far a stated value may be carried along the literature's slopes.
CARRY_KELVIN, CARRY_WATER = 2.0, 3.0

_OF_LOT = "Left empty, it is taken from the lot."
DENSITY = Field("density", "Density", unit="kg/m³", limits=(100, 25_000), of_lot=True, help=_OF_LOT)
SPECIFIC_HEAT = Field(
    "specific_heat", "Specific heat", unit="J/(kg K)", limits=(50, 20_000), of_lot=True, help=_OF_LOT
)
LIBRARY_FIELDS = (
    Field(
        "liquid", "Liquid", "choice", choices={key: one.name for key, one in LIQUIDS.items()}, from_lot=True
    ),
    Field("literature_relative_u", "Relative u", "number", positive=True, limits=(0, 0.5), from_lot=True),
)
LIQUID_FIELDS = (
    *LIBRARY_FIELDS,
    Field("basis", "Literature", "choice", choices=literature.BASES, default="sources", from_lot=True),
    Field("water_content", "Water content", unit="%", limits=(0, 100), from_lot=True),
    Field("conductivity", "Conductivity", unit="W/(m K)", positive=True, from_lot=True),
    Field("stated_temperature", "Temperature of the stated value", "number", "°C", from_lot=True),
    Field("stated_water_content", "Water content of the stated value", "number", "%", from_lot=True),
)


def conductivity(reference: Entry, temperature: Quantity | None) -> Quantity:
    """The stated conductivity, carried to the conditions of the work; or else the literature's."""
    liquid, water = reference.get("liquid"), reference.quantity("water_content")
    stated = reference.quantity("conductivity")
    if stated is not None:
        if (water_then := reference.get("stated_water_content")) is not None:
            stated = stated * _to_water_content(liquid, water_then, water)
        if (then := reference.get("stated_temperature")) is not None:
            stated = stated * _to_temperature(liquid, then, _needed(temperature), water)
        return stated

    if liquid is None:
        raise Refusal("it needs a conductivity, or a liquid to take one from the literature.")
    entered = reference.get("literature_relative_u")
    if liquid == MIXTURE:
        if water is None:
            raise Refusal("ethanol in water needs its water_content.")
        return literature.mixture(water, _needed(temperature), reference["basis"], entered)
    value = literature.fixed_liquid(liquid, "conductivity", _needed(temperature), entered)
    pure = LIQUIDS[liquid].water_content
    return value if pure is None or water is None else value * _to_water_content(liquid, pure, water)


def lots_property(sample: Entry, key: str, temperature: Quantity | None) -> Quantity | None:
    """A sample's density or specific heat: as stated, or else the literature's for its liquid."""
    liquid = sample.get("liquid")
    if sample.get(key) or liquid is None or key not in LIQUIDS[liquid].sources:
        return sample.quantity(key)
    return literature.fixed_liquid(liquid, key, _needed(temperature), sample.get("literature_relative_u"))


def _needed(temperature: Quantity | None) -> Quantity:
    if temperature is None:
        raise Refusal("its value depends on the temperature, which the case does not state.")
    return temperature


def _to_water_content(liquid: str | None, then: float, water: Quantity | None) -> Quantity | float:
    if water is None or liquid is None or not is_ethanol_water(liquid):
        raise Refusal("only ethanol in water, with a water_content, can be carried to another composition.")
    if abs(water.value - then) > CARRY_WATER:
        raise Refusal(
            f"its conductivity holds at {then:g} % water, and it contains {water.value:g} %. "
            f"More than {CARRY_WATER:g} % is out of range: state a value for its real composition."
        )

    def shape(w: Quantity) -> Quantity:
        return literature.interpolate(w, lambda node: Quantity.exact(correlations.PUBLISHED[node][0]))

    # The sources' slopes in composition agree within a tenth.
    return 1 + (shape(water) / shape(Quantity.exact(then)) - 1) * _slope(MIXTURE, "water content", 0.1)


def _to_temperature(
    liquid: str | None, then: float, now: Quantity, water: Quantity | None
) -> Quantity | float:
    per_kelvin = _relative_slope(liquid, then, water)
    reach = TABLE_REACH if per_kelvin is None else CARRY_KELVIN
    if abs(now.value - then) > reach + 1e-9:
        raise Refusal(
            f"its conductivity holds at {then:g} °C, and the work was at {now.value:g} °C. "
            f"More than {reach:g} K is out of range: state a value for this temperature."
        )
    if per_kelvin is None or liquid is None or (now.value == then and not now.inputs):
        return 1.0
    # The sources' slopes in temperature differ by as much as their own size.
    return 1 + per_kelvin * (now - then) * _slope(liquid, "temperature", 1.0)


def _relative_slope(liquid: str | None, celsius: float, water: Quantity | None) -> float | None:
    if liquid == MIXTURE and water is not None:
        equations = {0: correlations.miller_yaws, 100: correlations.ramires}

        def k(t: float) -> float:
            def at_node(node: int) -> Quantity:
                return Quantity.exact(
                    equations[node](t) if node in equations else correlations.assael(node, t)
                )

            return literature.interpolate(water, at_node).value

        return math.log(k(celsius + 0.5) / k(celsius - 0.5)) if 0 <= celsius <= 78 else None
    if liquid is None or LIQUIDS[liquid].boiling_point is None:
        return None
    source = LIQUIDS[liquid].sources["conductivity"]
    if not (source.covers(celsius - 0.5) and source.covers(celsius + 0.5)):
        return None
    return math.log(source.function(celsius + 0.5) / source.function(celsius - 0.5))


def _slope(liquid: str, by: str, half_width: float) -> Quantity:
    name = LIQUIDS[liquid].name.lower()
    return Quantity.of(
        Input(
            f"liquid:{liquid}/slope in {by}",
            1.0,
            half_width / math.sqrt(3),
            distribution="rectangular",
            label=f"Slope in {by} (factor)",
            link=literature.MIXTURE_LINK if liquid == MIXTURE else f"Literature on {name}",
        )
    )
