"""Simulated laser-flash measurements whose truth is known."""

import math
from typing import Any

import numpy as np

from instruments.simulators.laser_flash import FlashRig
from metrology.cases.in_memory import evaluate_stated
from studies.trial import Trial, beside_truth, known

MASS, DIAMETER, THICKNESS, SPECIFIC_HEAT, DIFFUSIVITY = 7.32e-5, 6.5e-3, 0.247e-3, 385.0, 1.16e-4


def liquid(random: np.random.Generator) -> Trial:
    """Two blanks and three shots, with 3 to 30 mK of noise."""
    stated, files, truth = simulated_case(random, 0.5e-3)
    return beside_truth(evaluate_stated(stated, files), conductivity=truth)


def simulated_case(
    random: np.random.Generator, interval: float
) -> tuple[dict[str, Any], dict[str, bytes], float]:
    per_area = MASS * SPECIFIC_HEAT / (math.pi * DIAMETER**2 / 4)
    rig = FlashRig(
        per_area, THICKNESS**2 / DIFFUSIVITY, random.uniform(0.007, 0.025), noise=random.uniform(0.003, 0.03)
    )
    truth = random.uniform(0.12, 0.65)
    density, specific_heat = 800 + 300 * truth, 1000 + 5000 * truth
    blanks = {f"blank-{n}.csv": rig.liquid_trace(None, random, interval) for n in range(2)}
    effusivity = math.sqrt(truth * density * specific_heat)
    shots = {f"shot-{n}.csv": rig.liquid_trace(effusivity, random, interval) for n in range(3)}
    inputs = {
        "disk_mass": known(MASS, 2e-4, random),
        "disk_diameter": known(DIAMETER, 5e-4, random),
        "disk_thickness": known(THICKNESS, 0.01, random),
        "disk_specific_heat": known(SPECIFIC_HEAT, 0.002, random),
        "disk_diffusivity": known(DIFFUSIVITY, 0.03, random),
        "pulse_length": known(rig.pulse_length, 0.05, random),
        "density": known(density, 5e-4, random),
        "specific_heat": known(specific_heat, 0.002, random),
    }
    stated = {"method": "laser-flash", "inputs": inputs, "calibration": {"blank": list(blanks)}}
    return stated | {"samples": [{"name": "sample", "files": list(shots)}]}, blanks | shots, truth


def solid(random: np.random.Generator) -> Trial:
    """One shot, with 3 to 30 mK of noise and a Biot number of up to 0.3."""
    rig, truth = FlashRig(noise=random.uniform(0.003, 0.03)), 10 ** random.uniform(-6, -4.5)
    thickness = random.uniform(1e-3, 3e-3)
    files = {"shot.csv": rig.solid_trace(thickness**2 / truth, random.uniform(0, 0.3), random, 600)}
    inputs = {
        "thickness": known(thickness, 5e-4, random),
        "pulse_length": known(rig.pulse_length, 0.02, random),
    }
    stated = {
        "method": "laser-flash-solid",
        "inputs": inputs,
        "samples": [{"name": "sample", "files": list(files)}],
    }
    return beside_truth(evaluate_stated(stated, files), diffusivity=truth)
