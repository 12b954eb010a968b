"""The laser flash, of a liquid and of a solid."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import erfcx

from certificates.validation.example import Example, Figure, data_file, rows_of
from instruments.simulators.laser_flash import FlashRig
from metrology.cases.in_memory import evaluate_stated

SOURCE = "Tada et al. 1978"


def _water() -> Iterator[Figure]:
    def redrawn(curve: Callable[[float], float]) -> bytes:
        rows = [(t, 21.3 + 2.38 * curve(t / 1e3) if t >= 0 else 21.3) for t in range(-20, 520)]
        return data_file("Time (ms),Temperature (°C)", rows)

    disk = {
        "mass": 72.23e-6,
        "diameter": 6.5e-3,
        "thickness": 0.247e-3,
        "specific_heat": 385.0,
        "diffusivity": 1.1e-4,
    }
    stated = {
        "method": "laser-flash",
        "options": {"model": "published"},
        "inputs": {f"disk_{key}": value for key, value in disk.items()},
        "calibration": {"blank": ["blank"]},
        "samples": [{"name": "A", "density": 997.9, "specific_heat": 4183.0, "files": ["water"]}],
    }
    files = {
        "water": redrawn(lambda t: erfcx(1.917 * math.sqrt(t))),
        "blank": redrawn(lambda t: 1 - 4 * 0.018 * math.sqrt(t / math.pi)),  # eq 34
    }
    result = evaluate_stated(stated, files)
    (shot,) = rows_of(result, "Shots")
    yield Figure("T0 (K)", 2.38, shot["T0"], 0.005)
    yield Figure("h (1/√s)", 1.917, shot["h (1/√s)"], 0.0005)
    yield Figure("Heat loss (1/√s)", 0.018, result["calibration"]["heat_loss"]["value"], 0.0005)
    yield Figure("H1", 0.045, rows_of(result, "Validity")[0]["H1"], 0.0005)
    yield Figure("Conductivity (W/(m K))", 0.607, result["samples"]["A"]["conductivity"]["value"], 0.0005)


def _iron() -> Iterator[Figure]:
    slab_time = 0.935e-3**2 / 2.2e-5
    sample = {
        "name": "A",
        "thickness": 0.935e-3,
        "density": 7870.0,
        "specific_heat": 454.5,
        "files": ["iron"],
    }
    trace = FlashRig(noise=0).solid_trace(slab_time, 0.0, np.random.default_rng(1))
    stated = {"method": "laser-flash-solid", "inputs": {"pulse_length": 0.822e-3}, "samples": [sample]}
    result = evaluate_stated(stated, {"iron": trace})
    (row,) = rows_of(result, "Diffusivity by each procedure")
    yield Figure(
        "Half time, in characteristic times", 1.43, row["t½ (ms)"] / 1e3 / (slab_time / math.pi**2), 0.01
    )
    yield Figure("Diffusivity by eq 28 (mm²/s)", 22.0, row["Eq 28"], 0.11)
    yield Figure("Diffusivity from the whole curve (mm²/s)", 22.0, row["Whole curve"], 0.05)
    yield Figure("Conductivity (W/(m K))", 78.7, result["samples"]["A"]["conductivity"]["value"], 0.05)


EXAMPLES = (
    Example(
        SOURCE,
        "Figure 10, water",
        _water,
        "Simulated: the traces are redrawn from the printed fit. The paper prints no mass of its disk, "
        "and 72.23 mg is worked back from its result, so the last row checks the chain and not the value.",
    ),
    Example(
        SOURCE,
        "Iron",
        _iron,
        "Simulated: the trace is drawn from the printed diffusivity, thickness and pulse. The paper "
        "reads its half time from a graph, and its eq 28 is an approximation. The heat capacity is "
        "worked back from its conductivity.",
    ),
)
