"""The sources of one liquid side by side, and the value that a run would take from them."""

from dataclasses import dataclass

from methods.liquids import correlations, literature
from methods.liquids.library import LIQUIDS, MIXTURE
from methods.liquids.source import UNITS
from methods.outcome import Table
from methods.refusal import Refusal
from methods.uncertainty.covariance import standard_uncertainty
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.rounding import reported


@dataclass(frozen=True)
class Taken:
    label: str
    unit: str = ""
    value: str = ""
    u: str = ""
    grounds: str = ""
    refusal: str = ""


def side_by_side(liquid: str, celsius: float) -> Table:
    return _mixture_table(celsius) if liquid == MIXTURE else _fixed_table(liquid, celsius)


def taken(liquid: str, celsius: float, water: float | None, entered: float | None) -> list[Taken]:
    temperature, rows = Quantity.exact(celsius), []
    for key in literature.BASES if liquid == MIXTURE else LIQUIDS[liquid].sources:
        label = literature.BASES.get(key) or key.replace("_", " ").capitalize()
        try:
            if liquid != MIXTURE:
                value = literature.fixed_liquid(liquid, key, temperature, entered)
            elif water is None:
                raise Refusal("give a water content.")
            else:
                value = literature.mixture(Quantity.exact(water), temperature, key, entered)
        except Refusal as refusal:
            rows.append(Taken(label, refusal=str(refusal)))
            continue
        text, u = reported(value.value, standard_uncertainty(value))
        grounds = "; ".join(stated.name for stated in value.inputs.values())
        rows.append(Taken(label, UNITS.get(key, UNITS["conductivity"]), text, u, grounds))
    return rows


def _fixed_table(liquid: str, celsius: float) -> Table:
    columns = [
        ("Property", ""),
        ("Value", ".5g"),
        ("Unit", ""),
        ("Stated u", ".1%"),
        ("Range", ""),
        ("Source", ""),
    ]
    rows = [
        [
            quantity.replace("_", " ").capitalize(),
            source.function(celsius) if source.covers(celsius) else None,
            UNITS[quantity],
            source.relative_u,
            f"{source.low:g} to {source.high:g} °C",
            source.citation,
        ]
        for quantity, source in LIQUIDS[liquid].sources.items()
    ]
    return Table(f"{LIQUIDS[liquid].name} at {celsius:g} °C", columns, rows)


def _mixture_table(celsius: float) -> Table:
    compositions = correlations.COMPOSITIONS
    rows: dict[str, list[object]] = {}
    for column, water in enumerate(compositions, start=1):
        for source in correlations.sources(water):
            why = source.repeats if source.covers(celsius) else "out of its range"
            span, blank = f"{source.low:g} to {source.high:g}", [None] * len(compositions)
            row = rows.setdefault(
                source.citation, [source.citation, *blank, span, f"no: {why}" if why else "yes"]
            )
            row[column] = source.function(celsius) if source.covers(celsius) else None

    counted = [
        [one.function(celsius) for one in literature.distinct_sources(w, celsius)] for w in compositions
    ]
    means = [sum(values) / len(values) if values else None for values in counted]
    published = [correlations.PUBLISHED[water][0] for water in compositions]
    return Table(
        f"Conductivity in W/(m K) at {celsius:g} °C",
        [
            ("Source", ""),
            *((f"{water} % water", ".4f") for water in compositions),
            ("Range (°C)", ""),
            ("Counted", ""),
        ],
        [
            *rows.values(),
            ["Mean of the counted sources", *means, "", ""],
            ["Published mean (Table 3)", *published, "20", ""],
        ],
        "Equations and tables are those of Brionizio et al. 2017.",
    )
