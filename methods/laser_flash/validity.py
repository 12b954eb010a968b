"""Whether the disk is at one temperature, and the liquid deep and at rest."""

import math

import numpy as np

from methods.case import Sample
from methods.laser_flash import three_layers
from methods.laser_flash.cooling import FROM, TO
from methods.laser_flash.trace import Shot
from methods.outcome import Findings, Table

MOST_DISK_NUMBER = 0.1  # H1
MOST_RAYLEIGH_DEPTH = 500.0  # m: Ra·d at which convection carries 1 % of the heat
MOST_REFLECTED = 1e-3  # of the heat wave, from the holder below the liquid
LARGE_EXPANSION = 1.6e-3  # 1/K, more than nearly any liquid has at room temperature
GRAVITY = 9.81


def rayleigh(
    expansion: float, rise: float, depth: float, kinematic_viscosity: float, diffusivity: float
) -> float:
    return GRAVITY * expansion * rise * depth**3 / (kinematic_viscosity * diffusivity)


def check(
    sample: Sample,
    shot: Shot,
    disk_number: float,
    disk_time: float,
    diffusivity: float,
    density: float,
    findings: Findings,
) -> list[object]:
    """Warns, and gives the sample's row of the table."""
    name, depth = sample.name, sample.quantity("depth")
    findings.checking("The disk is at one temperature", "disk-not-uniform")
    if depth:
        findings.checking("The layer is deep enough", "layer-too-thin")
    if disk_number > MOST_DISK_NUMBER:
        message = (
            f"{name}: H1 = {disk_number:.2f} is above {MOST_DISK_NUMBER}, so the disk is not at "
            "one temperature."
        )
        findings.warn("disk-not-uniform", message, name)
    start = np.array(FROM / disk_time)
    faces = float(three_layers.front(start, disk_number, 0) / three_layers.rear(start, disk_number, 0)) - 1

    needed, number = math.sqrt(-diffusivity * TO * math.log(MOST_REFLECTED)), None
    if depth and depth.value < needed:
        message = (
            f"{name}: the heat reaches the holder within the fit. The layer needs {1e3 * needed:.2g} mm."
        )
        findings.warn("layer-too-thin", message, name)
    if depth and (viscosity := sample.quantity("viscosity")) and shot.trace.unit == "K":
        findings.checking("The layer does not convect", "convection")
        expansion = sample["expansion"].value if sample.get("expansion") else LARGE_EXPANSION
        number = rayleigh(
            expansion, shot.fit["rise"].value, depth.value, viscosity.value / density, diffusivity
        )
        if number * depth.value > MOST_RAYLEIGH_DEPTH:
            message = f"{name}: at a Rayleigh number of {number:.2g}, the layer may convect. Make it thinner."
            findings.warn("convection", message, name)
    return [name, disk_number, faces, 1e3 * needed, depth and 1e3 * depth.value, number]


def table(rows: list[list[object]]) -> Table:
    columns = [("Sample", ""), ("H1", ".3f"), ("Faces differ at 10 ms", ".2%"), ("Depth needed (mm)", ".2f")]
    columns += [("Depth (mm)", ".2f"), ("Rayleigh number", ".0f")]
    note = (
        f"H1 may be {MOST_DISK_NUMBER}, and Ra times the depth {MOST_RAYLEIGH_DEPTH:g} m. Ra needs the "
        "depth, the viscosity and a trace in kelvin; without the liquid's expansion, it is an upper bound."
    )
    return Table("Validity", columns, rows, note)
