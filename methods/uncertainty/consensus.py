"""The weighted mean of results that may share inputs, and whether they are consistent with it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from methods.refusal import Refusal
from methods.uncertainty.covariance import covariance_matrix
from methods.uncertainty.quantity import Quantity, linearised

LEAST_PROBABILITY = 0.05


@dataclass(frozen=True)
class Consensus:
    mean: Quantity
    weights: list[float]
    chi_square: float
    dof: int
    probability: float
    """Of a χ² this large, if all are results for one value."""

    @property
    def is_consistent(self) -> bool:
        return self.probability >= LEAST_PROBABILITY


def consensus(results: Sequence[Quantity]) -> Consensus:
    """Generalised least squares. What the results share neither averages down nor excuses a difference."""
    from scipy.special import chdtrc

    covariance, values = covariance_matrix(results), np.array([result.value for result in results])
    scale = np.sqrt(np.diag(covariance))
    if not scale.all() or np.linalg.eigvalsh(covariance / np.outer(scale, scale))[0] < 1e-9:
        raise Refusal(
            "some of these results rest on the very same readings, or have no uncertainty. Leave those out."
        )
    weights = np.linalg.solve(covariance, np.ones(len(values)))
    weights /= weights.sum()
    deviations = values - weights @ values
    chi_square, dof = float(deviations @ np.linalg.solve(covariance, deviations)), len(values) - 1
    mean = linearised(float(weights @ values), list(zip(results, weights.tolist(), strict=True)))
    return Consensus(mean, weights.tolist(), chi_square, dof, float(chdtrc(dof, chi_square)))
