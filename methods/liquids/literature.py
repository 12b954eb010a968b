"""A liquid's property from the literature, with an uncertainty that is stated, derived or entered."""

import math
import re
import statistics
from collections.abc import Callable

from methods.liquids import correlations
from methods.liquids.library import LIQUIDS
from methods.liquids.source import UNITS, Source
from methods.refusal import Refusal
from methods.uncertainty.covariance import standard_uncertainty
from methods.uncertainty.functions import exp, log
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity

BASES = {
    "sources": "The distinct sources that hold at the temperature",
    "published": "Brionizio's Table 3 as published (20 °C only)",
}
MIXTURE_LINK = "Literature on ethanol in water, as cited by Brionizio et al. 2017"


def fixed_liquid(liquid: str, quantity: str, temperature: Quantity, entered: float | None) -> Quantity:
    """`entered` is the laboratory's relative standard uncertainty. It never lowers a source's own."""
    known, t = LIQUIDS[liquid], temperature.value
    what = f"{quantity.replace('_', ' ')} of {known.name.lower()}"
    if (source := known.sources.get(quantity)) is None:
        raise Refusal(f"the library has no {what}. State its value and uncertainty.")
    if known.boiling_point is not None and t > known.boiling_point:
        raise Refusal(f"at {t:g} °C {known.name.lower()} is a vapour, and out of range.")
    if not source.covers(t):
        raise Refusal(
            f"{t:g} °C is outside the range of the {what}, {source.low:g} to {source.high:g} °C. "
            "State a value for this temperature."
        )
    value = source.at(temperature)
    own = source.relative_u and source.relative_u * value.value
    error = _error(
        f"{liquid}/{quantity}", what, value.value, own, "stated", entered, source.citation, quantity
    )
    return value + error


def mixture(water: Quantity, temperature: Quantity, basis: str, entered: float | None) -> Quantity:
    """The conductivity of ethanol in water."""
    node = _published if basis == "published" else _distinct
    nodes: dict[int, Quantity] = {}

    def at_node(composition: int) -> Quantity:
        nodes[composition] = node(composition, temperature, entered)
        return nodes[composition]

    value = interpolate(water, at_node)
    if len(nodes) == 1:
        return value
    # Two independent neighbours would average down, though nothing more is known between them.
    (low, a), (high, b) = sorted(nodes.items())
    f = (water.value - low) / (high - low)
    relative = standard_uncertainty(a) / a.value * standard_uncertainty(b) / b.value
    u = value.value * math.sqrt(max(2 * f * (1 - f) * relative, 0))
    family = f"liquid:ethanol-water/{basis}/{low}-{high}"
    label = f"Interpolation between {low} and {high} % water"
    unit = UNITS["conductivity"]
    between = Input(f"{family}/{u:.12g}", 0.0, u, label=label, unit=unit, link=MIXTURE_LINK, family=family)
    return value + Quantity.of(between)


def interpolate(water: Quantity, at_node: Callable[[int], Quantity]) -> Quantity:
    """Straight in ln k between the tabulated compositions: monotonic, and eq 7 in the limit of small λ."""
    w = water.value
    if not 0 <= w <= 100:
        raise Refusal(f"a water content of {w:g} % is outside the range of 0 to 100 %.")
    if w in correlations.COMPOSITIONS and not water.inputs:
        return at_node(int(w))
    low = min(int(w // 25) * 25, 75)
    fraction = (water - low) / 25
    return exp((1 - fraction) * log(at_node(low)) + fraction * log(at_node(low + 25)))


def distinct_sources(water: int, celsius: float) -> list[Source]:
    return [source for source in correlations.sources(water) if source.covers(celsius) and not source.repeats]


def _distinct(water: int, temperature: Quantity, entered: float | None) -> Quantity:
    sources = distinct_sources(water, temperature.value)
    values = [source.at(temperature) for source in sources]
    what = f"conductivity at {water} % water"
    if not values:
        raise Refusal(
            f"{temperature.value:g} °C is outside the range of every independent source of the {what}. "
            "State a value for this temperature."
        )
    mean = sum(values[1:], values[0]) / len(values)
    spread = statistics.stdev(value.value for value in values) if len(values) > 1 else None
    cited = f"{what}, from {', '.join(re.split(r' et al| [(]|,', source.citation)[0] for source in sources)}"
    return mean + _error(f"ethanol-water/sources/{water}", cited, mean.value, spread, "their spread", entered)


def _published(water: int, temperature: Quantity, entered: float | None) -> Quantity:
    mean, u = correlations.PUBLISHED[water]
    source = correlations.at_20("Brionizio et al. 2017, Table 3", water, mean)
    if not source.covers(temperature.value):
        raise Refusal(f"{temperature.value:g} °C is outside the range of Table 3, which holds at 20 °C only.")
    key, what = f"ethanol-water/published/{water}", f"conductivity at {water} % water"
    return source.at(temperature) + _error(key, what, mean, u, "as published", entered, source.citation)


def _error(
    key: str,
    what: str,
    value: float,
    own: float | None,
    how: str,
    entered: float | None,
    link: str = MIXTURE_LINK,
    quantity: str = "conductivity",
) -> Quantity:
    if entered and entered * value > (own or 0):
        own, how = entered * value, "u entered by the laboratory"
    if not own:
        raise Refusal(
            f"the literature gives no uncertainty for the {what}. The laboratory must enter a relative "
            "uncertainty for it: on the lot, or as literature_relative_u in a case."
        )
    # One family: the literature's error is the same one at every temperature and in every run.
    family, label = f"liquid:{key}", f"Literature {what} ({how})"
    unit = UNITS[quantity]
    return Quantity.of(
        Input(f"{family}/{own:.12g}", 0.0, own, label=label, unit=unit, link=link, family=family)
    )
