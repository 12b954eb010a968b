"""Eq 15: the impedance of heat that spreads from a metal strip into the wider ceramic."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from methods.arrays import Array, Complex

SINGLE_TERMS, DOUBLE_TERMS = 1000, 100  # they leave about 3·10⁻⁷ Ω in the paper's module
BAND = 0.1  # in the logarithm of the wavenumber's square
DEEP = 8.0  # γ·L beyond which a mode does not reach the outer face: its bracket is then 1 within 10⁻⁶


@dataclass(frozen=True)
class Modes:
    """The series, split into what depends on the outer face and what does not."""

    weights: Complex
    gamma: Complex
    tanh: Complex
    deep: Complex

    def impedance(self, conductivity: float, contact: float) -> Complex:
        """`contact` is the resistivity at the outer face: infinite where that is insulated."""
        if math.isinf(contact):
            bracket = 1 / self.tanh
        else:
            outer = self.gamma * (conductivity * contact)
            bracket = (outer + self.tanh) / (outer * self.tanh + 1)
        return ((self.weights * bracket).sum(axis=1) + self.deep) / conductivity


@lru_cache(maxsize=32)
def modes(area: float, fill: float, thickness: float, diffusivity: float, omega: tuple[float, ...]) -> Modes:
    x2 = math.sqrt(area / fill)
    x1, y1, y2 = x2 / 2 + math.sqrt(area) / 2, math.sqrt(area) / 2, x2 / 2
    n = np.arange(1, SINGLE_TERMS + 1)
    alpha, beta = n * np.pi / x2, n * np.pi / y2
    along, across = np.sin(alpha * x1) ** 2 / n**2, np.sin(beta * y1) ** 2 / n**2
    few = slice(DOUBLE_TERMS)
    weights = np.concatenate(
        [
            2 * x2 * y1 / (np.pi**2 * x1 * y2) * along,
            2 * y2 * x1 / (np.pi**2 * y1 * x2) * across,
            4 * x2 * y2 / (np.pi**4 * x1 * y1) * np.outer(along[few], across[few]).ravel(),
        ]
    )
    squares = np.concatenate([alpha**2, beta**2, np.add.outer(alpha[few] ** 2, beta[few] ** 2).ravel()])
    near = squares * thickness**2 < DEEP**2
    pooled_weights, pooled_squares = _pooled(weights[~near], squares[~near])
    wave = 1j * np.array(omega)[:, None] / diffusivity
    gamma, deep = np.sqrt(squares[near] + wave), (pooled_weights / np.sqrt(pooled_squares + wave)).sum(axis=1)
    return Modes(weights[near] / gamma, gamma, np.tanh(gamma * thickness), deep)


def _pooled(weights: Array, squares: Array) -> tuple[Array, Array]:
    """Deep modes of nearly one wavenumber act as one, so thousands of terms become a hundred."""
    band = (np.log(squares / squares.min(initial=np.inf)) / BAND).astype(int)
    total = np.bincount(band, weights).astype(np.float64)
    return total[total > 0], np.bincount(band, weights * squares)[total > 0] / total[total > 0]
