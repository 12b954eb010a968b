"""The rear face of a solid slab. Time is in units of l²/α, and the loss-free rise is 1."""

import math

import numpy as np

from methods.arrays import Array
from methods.laser_flash import pulse

PARKER = 0.13879  # the half time, without pulse or loss
SILENT = 0.01  # until then the rise is below 10⁻⁹, and from then MODES terms suffice
MODES, GRID = 18, 150


def rear(time: Array, biot: float, shape: str, pulse_length: float) -> Array:
    """With heat loss from both faces. It is computed on a grid, so its cost hardly grows with the trace."""
    from scipy.interpolate import CubicSpline

    roots = _roots(biot)
    signs = (-1.0) ** np.arange(MODES)
    weights = 2 * signs * roots**2 / (roots**2 + biot**2 + 2 * biot)

    def impulse(t: Array) -> Array:
        return np.where(t > SILENT, np.exp(-(roots**2) * np.maximum(t, SILENT)[..., None]) @ weights, 0)

    grid = np.geomspace(SILENT, max(time.max(), 2 * SILENT), GRID)
    spline = CubicSpline(grid, pulse.response(impulse, grid, shape, pulse_length))
    return np.where(time > SILENT, spline(np.maximum(time, SILENT)), 0)


def early_rear(time: Array, delay: float) -> Array:
    """Eq 28, which prints t² for l². `delay` is the pulse's centroid: t0/3 for the paper's triangle."""
    return 2 / np.sqrt(np.pi * time) * np.exp(-1 / (4 * time)) * (1 + delay / time * (0.5 - 1 / (4 * time)))


def _roots(biot: float) -> Array:
    """Of β = nπ + 2·atan(Bi/β), by Newton's method."""
    whole = np.pi * np.arange(MODES)
    roots = whole + np.where(whole, 0, min(math.sqrt(2 * biot), 2.0))
    for _ in range(8):
        roots -= (roots - whole - 2 * np.arctan(biot / roots)) / (1 + 2 * biot / (roots**2 + biot**2))
    return roots
