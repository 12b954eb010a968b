"""A ball for which k = 30·R + 3000·R² exactly, and its logged cycles."""

import numpy as np

from certificates.validation.example import data_file
from metrology.cases.in_memory import evaluate_stated

RATIOS = (0.004, 0.005, 0.006, 0.0075, 0.009)
HEADER = "Time (s),Temperature (°C),Power (mW)"
RIPPLE = (0.002, -0.002, 0.0, 0.002, -0.002)  # five readings of mean 0 and standard deviation 0.002


def conductivity(ratio):
    return 30 * ratio + 3000 * ratio**2


def rows(step, start=20.0, milliwatts=8.0, heated=95, creep=0.0, indicates=lambda t: t):
    """A square step, or one that still rises by `creep` kelvin a second."""
    found = []
    for second in range(5 + heated + 50):
        on = 5 <= second < 5 + heated
        rise = step + creep * (second - (2 + heated)) if on else 0
        found.append((second, round(indicates(start + rise + RIPPLE[second % 5]), 9), milliwatts * on))
    return found


def cycle(step, **conditions):
    return data_file(HEADER, rows(step, **conditions))


def references(u_k=0.002, u_ratio=1e-5):
    return [
        {
            "name": f"R{number}",
            "conductivity": {"value": conductivity(ratio), "u": u_k},
            "ratio": {"value": ratio, "u": u_ratio},
        }
        for number, ratio in enumerate(RATIOS)
    ]


def measure(files, paths=None, **more):
    """The sample's cycles, with a curve from typed ratios."""
    sample = {"name": "A", "files": list(files)}
    stated = {"method": "hot-ball", "references": references(), "samples": [sample], **more}
    return evaluate_stated(stated, files | (paths or {}))


def cubic_through(references, ratio):
    """NumPy's weighted fit of ξ in R, for references whose ratios are exact."""
    r, k, u = np.array([[one["ratio"], *one["conductivity"].values()] for one in references]).T
    coefficients, covariance = np.polyfit(1e3 * r, k / r, 3, w=r / u, cov="unscaled")
    powers = (1e3 * ratio) ** np.arange(3, -1, -1)
    return ratio * (powers @ coefficients), ratio * np.sqrt(powers @ covariance @ powers)
