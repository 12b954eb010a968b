"""The laser's pulse, and a response to it (eq 11)."""

from collections.abc import Callable

import numpy as np

from methods.arrays import Array

SHAPES = {"triangle": "Triangle (eq 26)", "rectangle": "Rectangle"}
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def centroid(shape: str, length: float) -> float:
    return length / 3 if shape == "triangle" else length / 2


def response(impulse: Callable[[Array], Array], time: Array, shape: str, length: float) -> Array:
    """To a pulse of unit energy that starts at time 0, from the response to an instantaneous one."""
    if length <= 0:
        return impulse(time)
    elapsed = np.minimum(time, length)[:, None]
    emitted = elapsed * (_NODES + 1) / 2
    intensity = 2 * (1 - emitted / length) / length if shape == "triangle" else 1 / length
    return (impulse(time[:, None] - emitted) * intensity * elapsed / 2) @ _WEIGHTS
