"""Draws from the inputs' distributions (JCGM 101, 6.4)."""

import math
from collections.abc import Mapping

import numpy as np

from methods.arrays import Array
from methods.uncertainty.covariance import correlated_groups, correlation_matrix
from methods.uncertainty.inputs import DIVISORS, Input


class Sampler:
    """Normal inputs with finite dof follow Student's t, jointly within an ensemble or a correlated group.

    Correlated inputs of other shapes keep their shape, and are joined by a Gaussian copula.
    """

    def __init__(self, inputs: Mapping[str, Input]) -> None:
        self.inputs = [inputs[key] for key in sorted(inputs)]
        self.groups = []
        self.term_of = {stated.id: stated.ensemble or stated.id for stated in self.inputs}
        for group in correlated_groups(inputs):
            values, vectors = np.linalg.eigh(correlation_matrix(group))
            self.groups.append((group, (vectors * np.sqrt(values.clip(0))) @ vectors.T))
            self.term_of |= {stated.id: self.term_of[group[0].id] for stated in group}

    def draw(self, random: np.random.Generator, count: int) -> dict[str, Array | float]:
        normals: dict[str, Array] = {}
        for group, root in self.groups:
            joint = root @ random.standard_normal((len(group), count))
            normals |= {stated.id: row for stated, row in zip(group, joint, strict=True)}

        widenings: dict[tuple[str, float], Array] = {}
        trials: dict[str, Array | float] = {}
        for stated in self.inputs:
            normal = normals.get(stated.id)
            if stated.u == 0:
                trials[stated.id] = stated.value
                continue
            if stated.distribution == "normal":
                draws = random.standard_normal(count) if normal is None else normal
                if stated.dof < math.inf:
                    term = (self.term_of[stated.id], stated.dof)
                    if term not in widenings:
                        widenings[term] = np.sqrt(stated.dof / random.chisquare(stated.dof, count))
                    draws *= widenings[term]
                draws *= stated.u
                draws += stated.value
            else:
                uniform = random.random(count) if normal is None else _to_uniform(normal)
                half_width = stated.u * DIVISORS[stated.distribution]
                draws = _bounded(stated.distribution, uniform)
                draws *= 2 * half_width
                draws += stated.value - half_width
            trials[stated.id] = draws
        return trials


def _to_uniform(normal: Array) -> Array:
    from scipy.special import ndtr

    return ndtr(normal)


def _bounded(distribution: str, uniform: Array) -> Array:
    """The inverse distribution function, on the interval from 0 to 1."""
    if distribution == "arcsine":
        return np.sin(uniform * (np.pi / 2)) ** 2
    if distribution == "triangular":
        return np.where(uniform < 0.5, np.sqrt(uniform / 2), 1 - np.sqrt((1 - uniform) / 2))
    return uniform
