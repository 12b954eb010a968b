"""The liquids on offer, and the source of each of their properties."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from methods.liquids import coolprop
from methods.liquids.source import UNITS, Source, tabulated

MIXTURE = "ethanol-water"
SOLIDS = ("solid",)


@dataclass(frozen=True)
class Liquid:
    name: str
    sources: Mapping[str, Source] = field(default_factory=dict)
    water_content: float | None = None
    """Where the liquid is one end of the ethanol–water system."""
    boiling_point: float | None = None


def _pure(fluid: str, cited: str, melts: float, boils: float, water: float | None, u: float | None) -> Liquid:
    sources = {
        quantity: Source(
            f"{cited}, through CoolProp" if quantity == "conductivity" else "CoolProp's equation of state",
            partial(coolprop.value, fluid, quantity),
            melts,
            boils,
            u if quantity == "conductivity" else None,
        )
        for quantity in UNITS
    }
    return Liquid(fluid, sources, water, boils)


def _at_40(name: str, conductivity: float) -> Liquid:
    cited = "Handbook value in Matvienko et al. 2016, Table 1"
    return Liquid(name, {"conductivity": tabulated(cited, conductivity, 40.0)})


def _data_sheet(name: str, maker: str, **values: float) -> Liquid:
    cited = f"{maker}'s data sheet in Mendiola-Curto et al. 2024, Table 3"
    return Liquid(name, {quantity: tabulated(cited, value, 24.5) for quantity, value in values.items()})


_SALINE = tabulated("Measured by Matvienko et al. 2016, Table 1", 0.6109, 40.0)

LIQUIDS = {
    MIXTURE: Liquid("Ethanol in water"),
    "water": _pure("Water", "Huber et al. 2012 (IAPWS)", 0.01, 99.97, water=100, u=None),
    "ethanol": _pure("Ethanol", "Assael et al. 2013", -114.0, 78.4, water=0, u=0.046 / 2),
    "toluene": _pure("Toluene", "Assael et al. 2012", -95.0, 110.5, water=None, u=None),
    "saline": Liquid("Saline, 0.9 % NaCl", {"conductivity": _SALINE}),
    "milk": _at_40("Milk, 2.5 % fat", 0.564),
    "ethanol-25": _at_40("25 % ethyl alcohol (Matvienko)", 0.477),
    "ethanol-70": _at_40("70 % ethyl alcohol (Matvienko)", 0.259),
    "ethanol-75": _at_40("75 % ethyl alcohol (Matvienko)", 0.245),
    "ethanol-96": _at_40("96 % ethyl alcohol (Matvienko)", 0.175),
    "glycerol-60": _at_40("60 % glycerol in water", 0.399),
    "glycerol-80": _at_40("80 % glycerol in water", 0.336),
    "luzar": _data_sheet(
        "Luzar Orgánico 50 %", "Carpemar", conductivity=0.404, density=1075, specific_heat=3330
    ),
    "diethylene-glycol": _data_sheet(
        "Diethylene glycol", "MEGlobal", conductivity=0.242, density=1118, specific_heat=2300
    ),
    "other": Liquid("Another liquid"),
    "solid": Liquid("A solid, such as reference iron"),
}


def is_ethanol_water(liquid: str) -> bool:
    return liquid == MIXTURE or LIQUIDS[liquid].water_content is not None
