"""The exact response of the disk between a liquid and a gas, eq 19 and 20.

Time is in units of l²/α of the disk. `liquid` and `gas` are H1 and H2, their effusivities over the disk's.
"""

import math

import numpy as np

from methods.arrays import Array


def front(time: Array, liquid: float, gas: float) -> Array:
    """Eq 19b, whose bracket closes too early in print."""
    n, reflected = _reflections(time, liquid, gas)
    series = np.exp(-(n[1:] ** 2) / time[..., None]) @ reflected[1:]
    return (1 / (1 + gas) + 2 / ((1 - gas) * (1 + gas)) * series) / np.sqrt(np.pi * time)


def rear(time: Array, liquid: float, gas: float) -> Array:
    """Eq 20b."""
    n, reflected = _reflections(time, liquid, gas)
    series = np.exp(-((2 * n + 1) ** 2) / (4 * time[..., None])) @ reflected
    return 2 / ((1 + liquid) * (1 + gas)) * series / np.sqrt(np.pi * time)


def _reflections(time: Array, liquid: float, gas: float) -> tuple[Array, Array]:
    n = np.arange(2 + math.ceil(6 * math.sqrt(time.max())), dtype=float)  # the next term is below e⁻³⁶
    return n, ((1 - liquid) / (1 + liquid) * (1 - gas) / (1 + gas)) ** n
