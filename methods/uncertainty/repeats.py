"""The mean of repeated determinations, with any scatter that their own uncertainties do not explain."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from methods.uncertainty.covariance import covariance_matrix
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity, linearised


def mean(values: Sequence[Quantity]) -> Quantity:
    """What the values share does not average down."""
    centre = math.fsum(value.value for value in values) / len(values)
    return linearised(centre, [(value, 1 / len(values)) for value in values])


def means_of_repeats(repeats: Sequence[Sequence[Quantity]], scatter: Input) -> list[Quantity]:
    """Each repeat gives the same several quantities, and the scatter keeps their correlation.

    `scatter` gives the identity and label of its budget row.
    """
    count = len(repeats)
    if count == 1:
        return list(repeats[0])
    named = replace(scatter, u=1.0, dof=count - 1, unit="standard deviations", ensemble=scatter.id)
    errors = [Quantity.of(replace(named, id=f"{scatter.id}/{index}")) for index in range(count)]
    found = []
    for values in zip(*repeats, strict=True):
        centre, covariance = mean(values), covariance_matrix(values)
        deviations = np.array([value.value - centre.value for value in values])
        squares, explained = deviations @ deviations, np.trace(covariance) - covariance.sum() / count
        if squares > max(explained, 0):
            slopes = deviations * math.sqrt((1 - explained / squares) / (count * (count - 1)))
            centre += linearised(0.0, list(zip(errors, slopes.tolist(), strict=True)))
        found.append(centre)
    return found
