"""Eq 1 to 6: where the heat meets resistance on its way from the bead. A diagnostic only.

Eq 1 to 5 print α + d for α·d, and the logarithm upside down. Eq 6 is per area, so it is divided here by the
shell's diameter to compare with the others.
"""

import math

from methods.case import Case
from methods.outcome import Table
from methods.refusal import Refusal

DIAMETERS = ("bead_diameter", "shell_diameter", "tube_bore", "tube_diameter")


def cylinder(inner: float, outer: float, conductivity: float, film: float) -> float:
    return 1 / (film * inner) + math.log(outer / inner) / (2 * conductivity) + 1 / (film * outer)


def holder(length: float, conductivity: float, film: float, diameter: float) -> float:
    return (2 / film + length / (2 * conductivity)) / diameter


def table(case: Case, liquids: dict[str, float]) -> Table | None:
    inputs = case.inputs
    if None in (diameters := [inputs.get(key) for key in DIAMETERS]):
        return None
    if diameters != sorted(set(diameters)):
        raise Refusal(f"inputs: {', '.join(DIAMETERS)} must each be larger than the one before.")
    film, rows = inputs.get("film_coefficient") or math.inf, []
    for name, k in liquids.items():
        layers = (inputs["shell_conductivity"], k, inputs["tube_conductivity"])
        chain = [cylinder(*layer, film) for layer in zip(diameters[:-1], diameters[1:], layers, strict=True)]
        outward, lost = sum(chain[1:]), None
        if inputs.get("holder_length") and inputs.get("holder_conductivity"):
            lost = outward / (
                outward + holder(inputs["holder_length"], inputs["holder_conductivity"], film, diameters[1])
            )
        rows.append([name, *(part / sum(chain) for part in chain), lost])
    columns = [
        ("Liquid", ""),
        *((title, ".1%") for title in ("Shell", "Liquid's own", "Tube", "Heat lost to the holder")),
    ]
    note = "Shares of the resistance from the bead outward (eq 1 to 6). No result depends on them."
    return Table("Thermal resistances", columns, rows, note, on_certificate=False)
