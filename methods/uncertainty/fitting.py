"""Least squares through which every input's sensitivity passes, with uncertainty on both axes.

Points that each have an uncertainty of their own are weighted by their full covariance; where they miss
the curve by more than that explains, the excess is the lack of fit. Other points are weighted alike, and
their scatter gives the coefficients' covariance. Either way the residuals count once.
"""

import math
import operator
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from methods.arrays import Array
from methods.refusal import Refusal
from methods.uncertainty.covariance import components, covariance_matrix
from methods.uncertainty.curve import Basis, Curve
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity, Step, derive, linearised

MAX_POINTS = 2000
MAX_POINTS_REFITTED = 50


def fit(
    x: Sequence[Quantity],
    y: Sequence[Quantity],
    basis: Basis,
    residual: Input,
    weighted: bool = True,
    shape_known: bool = False,
) -> Curve:
    """`residual` gives the identity, label and unit of the budget row that the residuals may need.

    With `shape_known` a lack of fit is the points' fault, and enters the coefficients. Otherwise it is the
    curve's, and adds in full to each value that the curve gives.
    """
    count, size = len(x), len(basis.powers)
    xs, ys = np.array([point.value for point in x]), np.array([point.value for point in y])
    if count > MAX_POINTS:
        raise Refusal(f"a curve takes at most {MAX_POINTS} points, and there are {count}.")
    if len(set(xs)) < size:
        raise Refusal(f"a curve of {size} coefficients needs {size} different points, not {len(set(xs))}.")
    design, dof = basis.values(xs), count - size
    weighted = weighted and _all_have_own_uncertainty(x, y)

    whiten = np.eye(count)
    solver, spread = _solve(design, whiten)
    excess, chi_square = 0.0, None
    for _ in range(4 if weighted else 1):  # the slope turns u(x) into u(y), and settles at once
        slope = basis.slopes(xs) @ (solver @ ys)
        stated = covariance_matrix([b - a * float(s) for a, b, s in zip(x, y, slope, strict=True)])
        if weighted:
            whiten, excess, chi_square = _weights(design, ys, stated, dof)
            solver, spread = _solve(design, whiten)

    values = solver @ ys
    residuals = ys - design @ values
    # The exact derivative of the solution by each x: the point moves along the curve, and pulls on it.
    pull = whiten.T @ (whiten @ residuals)
    by_x = -solver * (basis.slopes(xs) @ values) + spread @ spread.T @ (basis.slopes(xs).T * pull)
    coefficients = _coefficients(x, y, values, by_x, solver, basis, whiten)

    lack_of_fit = Quantity.exact(0)
    if weighted and excess and shape_known:
        root = np.linalg.qr(solver.T).R.T
        coefficients = _with_scatter(coefficients, root, replace(residual, u=math.sqrt(excess), dof=dof))
    elif weighted and excess:
        label = f"Lack of fit of {residual.label}"
        lack_of_fit = Quantity.of(replace(residual, u=math.sqrt(excess), label=label))
    elif dof and not weighted:
        explained = np.trace(stated) - np.sum(solver.T * (stated @ design))
        scatter = math.sqrt(max(residuals @ residuals - explained, 0) / dof)
        coefficients = _with_scatter(coefficients, spread, replace(residual, u=scatter, dof=dof))

    residual_sd = math.sqrt(residuals @ residuals / dof) if dof else None
    low, high = float(xs.min()), float(xs.max())
    return Curve(basis, tuple(coefficients), lack_of_fit, low, high, residual_sd, dof, chi_square)


def _all_have_own_uncertainty(x: Sequence[Quantity], y: Sequence[Quantity]) -> bool:
    uncertain = [
        {key for axis in point for key, part in components(axis).items() if part}
        for point in zip(x, y, strict=True)
    ]
    users = Counter(key for keys in uncertain for key in keys)
    return all(any(users[key] == 1 for key in keys) for keys in uncertain)


def _solve(design: Array, whiten: Array) -> tuple[Array, Array]:
    """The matrix that turns y into coefficients, and a square root of their unscaled covariance."""
    weighted = whiten @ design
    norms = np.linalg.norm(weighted, axis=0)
    q, r = np.linalg.qr(weighted / norms)
    if not np.linalg.cond(r) < 1e11:
        raise Refusal("the points do not determine this curve. Spread them wider, or lower the degree.")
    spread = np.linalg.inv(r) / norms[:, None]
    return spread @ q.T @ whiten, spread


def _weights(design: Array, ys: Array, stated: Array, dof: int) -> tuple[Array, float, float]:
    """The whitening matrix, the extra variance that brings χ² down to its dof (Paule–Mandel), and χ²."""
    variances, axes = np.linalg.eigh(stated)
    variances = variances.clip(1e-14 * variances[-1])  # fully correlated points leave zeros
    turned_design, turned_ys = axes.T @ design, axes.T @ ys

    def chi_square(excess: float) -> float:
        weights = 1 / np.sqrt(variances + excess)
        q, _ = np.linalg.qr(turned_design * weights[:, None])
        target = turned_ys * weights
        return float(np.sum((target - q @ (q.T @ target)) ** 2))

    as_stated, high = chi_square(0.0), 0.0
    if dof and as_stated > dof:
        # In the logarithm, since the excess may be a sliver of the stated variance or dwarf it.
        low, high = 1e-12 * variances[0], as_stated * variances[-1] / dof
        for _ in range(48):
            middle = math.sqrt(low) * math.sqrt(high)
            low, high = (middle, high) if chi_square(middle) > dof else (low, middle)
    return axes.T / np.sqrt(variances + high)[:, None], high, as_stated


def _coefficients(
    x: Sequence[Quantity],
    y: Sequence[Quantity],
    values: Array,
    by_x: Array,
    by_y: Array,
    basis: Basis,
    whiten: Array,
) -> list[Quantity]:
    points, count = [*x, *y], len(x)
    slopes = [list(zip(points, row.tolist(), strict=True)) for row in np.hstack([by_x, by_y])]
    linear = not any(point.inputs for point in x)
    if linear or count > MAX_POINTS_REFITTED:
        of = "" if linear else f"the fit to {count} points"
        return [
            linearised(float(value), [pair for pair in row if pair[0].inputs], of)
            for value, row in zip(values, slopes, strict=True)
        ]

    def refit(*trials: Any) -> Array:
        """The same fit with the same weights, for a block of trials at once, by Gram–Schmidt."""
        table = np.array(np.broadcast_arrays(*map(np.atleast_1d, trials)))
        columns = [whiten @ term for term in basis.terms(table[:count])] + [whiten @ table[count:]]
        size = len(columns) - 1
        triangle = np.empty((size, size + 1, table.shape[1]))
        for i in range(size):
            square = np.einsum("pt,pt->t", columns[i], columns[i])
            for j in range(i + 1, size + 1):
                triangle[i, j] = np.einsum("pt,pt->t", columns[i], columns[j]) / square
                columns[j] -= triangle[i, j] * columns[i]
        solution = triangle[:, size]
        for i in reversed(range(size)):
            solution[i] -= np.sum(triangle[i, i + 1 : size] * solution[i + 1 :], axis=0)
        return solution

    whole = Step(refit, tuple(point.step for point in points))
    return [derive(values[i], row, Step(operator.itemgetter(i), (whole,))) for i, row in enumerate(slopes)]


def _with_scatter(coefficients: list[Quantity], spread: Array, residual: Input) -> list[Quantity]:
    """Independent errors of one ensemble, mixed so that they give the coefficients their covariance."""
    label = f"Scatter about {residual.label}"
    errors = [
        Quantity.of(replace(residual, id=f"{residual.id}/{index}", ensemble=residual.id, label=label))
        for index in range(len(coefficients))
    ]
    return [
        coefficient + linearised(0.0, list(zip(errors, row.tolist(), strict=True)))
        for coefficient, row in zip(coefficients, spread, strict=True)
    ]
