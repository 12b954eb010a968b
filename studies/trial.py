"""What the simulated trials of all methods share."""

from typing import Any

import numpy as np

Trial = dict[str, tuple[float, dict[str, Any]]]
"""By result: the truth, and what the product reported."""


def known(truth: float, relative_u: float, random: np.random.Generator) -> dict[str, float]:
    """An input as a laboratory knows it: off by its uncertainty."""
    return {"value": truth * random.normal(1, relative_u), "u": truth * relative_u}


def beside_truth(result: dict[str, Any], **truth: float) -> Trial:
    return {key: (truth[key], entry) for key, entry in result["samples"]["sample"].items()}
