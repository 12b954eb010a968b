"""Variances, covariances and degrees of freedom, from sensitivities (JCGM 100, 5.2 and G.4)."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from methods.arrays import Array
from methods.refusal import Refusal
from methods.uncertainty.inputs import Input, correlation
from methods.uncertainty.quantity import Quantity, inputs_of


def components(x: Quantity) -> dict[str, float]:
    """Sensitivity times uncertainty, by input."""
    return {key: sensitivity * x.inputs[key].u for key, sensitivity in x.sensitivities.items()}


def correlated_groups(inputs: Mapping[str, Input]) -> list[list[Input]]:
    """The sets of two or more inputs that correlations join, directly or through each other."""
    neighbours: dict[str, set[str]] = defaultdict(set)
    families: dict[str, str] = {}
    for key, stated in inputs.items():
        if not (stated.correlations or stated.family):
            continue
        others = [other for other, r in stated.correlations.items() if r and other in inputs]
        if stated.family and families.setdefault(stated.family, key) != key:
            others.append(families[stated.family])
        for other in others:
            neighbours[key].add(other)
            neighbours[other].add(key)
    groups = []
    while neighbours:
        members, queue = set(), [min(neighbours)]
        while queue:
            members.add(key := queue.pop())
            queue.extend(neighbours.pop(key, ()))
        groups.append([inputs[key] for key in sorted(members)])
    return groups


def correlation_matrix(group: Sequence[Input]) -> Array:
    matrix = np.array([[correlation(a, b) for b in group] for a in group])
    if np.linalg.eigvalsh(matrix)[0] < -1e-10:
        names = ", ".join(stated.name for stated in group)
        raise Refusal(
            f"the correlations between {names} are impossible: their matrix is not positive "
            "semi-definite. Check each r, and remember that a pair left out has r = 0."
        )
    return matrix


def covariance_matrix(quantities: Sequence[Quantity]) -> Array:
    inputs = inputs_of(quantities)
    column = {key: index for index, key in enumerate(inputs)}
    parts = np.zeros((len(quantities), len(inputs)))
    for row, quantity in enumerate(quantities):
        for key, component in components(quantity).items():
            parts[row, column[key]] = component
    weighted = parts.copy()
    for group in correlated_groups(inputs):
        columns = [column[stated.id] for stated in group]
        weighted[:, columns] = parts[:, columns] @ correlation_matrix(group)
    return weighted @ parts.T


def covariance(a: Quantity, b: Quantity) -> float:
    return float(covariance_matrix([a, b])[0, 1])


def standard_uncertainty(x: Quantity) -> float:
    return uncertainty_and_dof(x)[0]


def uncertainty_and_dof(x: Quantity) -> tuple[float, float]:
    """Welch–Satterthwaite, in which an ensemble counts as one term (Willink, Metrologia 44, 340).

    Correlated inputs of equal dof are taken to come from one set of readings, and count as one term too.
    """
    parts = components(x)
    variances = {key: part * part for key, part in parts.items()}
    term_of = {}
    for group in correlated_groups(x.inputs):
        own = np.array([parts[stated.id] for stated in group])
        for stated, variance in zip(group, own * (correlation_matrix(group) @ own), strict=True):
            variances[stated.id] = float(variance)
            term_of[stated.id] = group[0].ensemble or group[0].id
    total = _finite_sum(variances.values())
    if total <= 1e-15 * sum(part * part for part in parts.values()):  # correlation cancelled all of it
        return 0.0, math.inf

    shares: dict[tuple[str, float], float] = defaultdict(float)
    for key, variance in variances.items():
        stated = x.inputs[key]
        if stated.dof < math.inf and variance:
            shares[term_of.get(key) or stated.ensemble or key, stated.dof] += variance / total
    inverse = sum(share * share / dof for (_, dof), share in shares.items())
    if inverse < 1e-12:
        return math.sqrt(total), math.inf
    return math.sqrt(total), max(1 / inverse, min(dof for _, dof in shares))


def _finite_sum(variances: Iterable[float]) -> float:
    total = sum(variances)
    if not math.isfinite(total):
        raise Refusal("the uncertainty is not a finite number. Check the inputs' units and sizes.")
    return total
