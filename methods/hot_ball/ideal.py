"""The ideal sphere in an infinite liquid. A real ball misses it by up to 160 %, so it is a diagnostic."""

import math


def conductivity(ratio: float, radius: float) -> float:
    """Eq 2."""
    return ratio / (4 * math.pi * radius)


def effective_radius(ratio: float, conductivity: float) -> float:
    """The radius with which eq 2 would be right."""
    return ratio / (4 * math.pi * conductivity)
