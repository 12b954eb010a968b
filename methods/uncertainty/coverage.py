"""Coverage factors and probabilities from Student's t (JCGM 100, annex G)."""

import math
from statistics import NormalDist

TWO_SIGMA = 0.9545


def probability(coverage: float) -> float:
    """95.45 % stands for two standard deviations."""
    return math.erf(math.sqrt(2)) if coverage == TWO_SIGMA else coverage


def coverage_factor(dof: float, coverage: float = TWO_SIGMA) -> float:
    upper = (1 + probability(coverage)) / 2
    if math.isinf(dof):
        return 2.0 if coverage == TWO_SIGMA else NormalDist().inv_cdf(upper)
    from scipy.special import stdtrit  # late, as it takes longer than most evaluations

    return float(stdtrit(dof, upper))


def probability_below(t: float, dof: float) -> float:
    if math.isinf(dof):
        return NormalDist().cdf(t)
    from scipy.special import stdtr

    return float(stdtr(dof, t))
