"""A simulated file of each layout, to see what one looks like and to try a method with."""

import numpy as np

from instruments.simulators.bench.cell import Cell
from instruments.simulators.files import simulated_file
from instruments.simulators.hot_ball import Ball
from instruments.simulators.laser_flash import PAPERS_DISK, FlashRig
from instruments.simulators.thermistor import ThermistorArray
from instruments.simulators.thermoelectric import Peltier
from methods.declaration import Layout


def sample(layout: Layout, cell: Cell, random: np.random.Generator) -> bytes:
    """Always of the same sensor, so that the files of a calibration and of a measurement go together."""
    k = cell.conductivity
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
            return FlashRig().solid_trace(cell.slab_time, 0.02, random)
        case "flash":
            return FlashRig(room=cell.celsius).liquid_trace(cell.effusivity, random)
        case "spectrum" if cell.contents == "vacuum":
            return Peltier(celsius=cell.celsius).suspended(random)
        case "spectrum":
            return Peltier(celsius=cell.celsius).mounted(random, cell.liquid)
    return simulated_file(layout.example)


def constants(layout: Layout, cell: Cell) -> dict[str, float]:
    """What a case must state of the simulated instrument, for its sample to give the cell's truth."""
    pulse = {"pulse_length": FlashRig.pulse_length}
    match layout.name, cell.contents:
        case "flash", "solid":
            return {"thickness": cell.depth} | pulse
        case "flash", "air":
            return PAPERS_DISK | pulse
        case "spectrum", "liquid":
            return {"depth": cell.depth}
        case "spectrum", _:
            return Peltier().constants
    return {}
