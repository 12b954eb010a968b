"""A simulated file of each layout, to see what one looks like and to try a method with."""

import math

import numpy as np

from instruments.simulators.bench.cell import Cell
from instruments.simulators.files import simulated_file
from instruments.simulators.hot_ball import Ball
from instruments.simulators.laser_flash import FlashRig
from instruments.simulators.thermistor import ThermistorArray
from instruments.simulators.thermoelectric import Peltier
from methods.declaration import Layout
from methods.thermoelectric.circuit import Liquid

FILM_COEFFICIENT = 30.0  # W/(m² K)


def sample(layout: Layout, cell: Cell, random: np.random.Generator) -> bytes:
    """Always of the same sensor, so that the files of a calibration and of a measurement go together."""
    k, is_liquid = cell.conductivity, cell.contents == "liquid"
    match layout.name:
        case "cycle":
            return Ball().cycle(k, random, bath=cell.celsius)
        case "power-sweep":
            return Ball().sweep(k, random, onset=0.010)
        case "points":
            return Ball().thermometer_points(random)
        case "session":
            return ThermistorArray.unequal(np.random.default_rng(1)).session(k, random, cell.celsius)
        case "flash" if cell.contents == "solid":
            return FlashRig().solid_trace(cell.depth**2 / cell.diffusivity, 0.02, random)
        case "flash":
            effusivity = k / math.sqrt(cell.diffusivity) if is_liquid else None
            return FlashRig(room=cell.celsius).liquid_trace(effusivity, random)
        case "spectrum" if cell.contents == "vacuum":
            return Peltier(celsius=cell.celsius).suspended(random)
        case "spectrum":
            liquid = Liquid(k, cell.diffusivity, FILM_COEFFICIENT, cell.depth) if is_liquid else None
            return Peltier(celsius=cell.celsius).mounted(random, liquid)
    return simulated_file(layout.example)
