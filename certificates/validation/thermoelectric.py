"""Thermoelectric impedance."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from certificates.validation.example import Example, Figure, rows_of
from instruments.simulators.thermoelectric import Peltier
from methods.thermoelectric.circuit import Liquid
from methods.thermoelectric.evaluation import published_parts
from metrology.cases.in_memory import evaluate_stated

SOURCE = "Mendiola-Curto et al. 2024"
DEPTH = 2.4e-3  # 1000 µl in the frame
# Table 2, for each spectrum: h; k and its relative u in %; α and its relative u in %.
TABLE_2 = {
    "water": (
        (33.1, 0.566, 2.07, 1.43e-7, 1.98),
        (28.5, 0.538, 1.05, 1.31e-7, 1.29),
        (28.9, 0.531, 1.17, 1.30e-7, 1.48),
    ),
    "Luzar": (
        (31.3, 0.414, 1.13, 1.22e-7, 1.56),
        (34.6, 0.375, 0.94, 1.05e-7, 1.49),
        (30.9, 0.417, 0.97, 1.21e-7, 1.53),
    ),
    "glycol": (
        (35.7, 0.253, 1.20, 9.31e-8, 2.50),
        (33.2, 0.249, 1.30, 9.41e-8, 2.50),
        (39.9, 0.262, 1.26, 9.60e-8, 2.84),
    ),
}
# Table 3: the density; then for k, α and cp the reference value, and the total uncertainty in %.
TABLE_3 = {
    "water": (997, (0.595, 8.63), (1.43e-7, 6.33), (4180, 4.61)),
    "Luzar": (1075, (0.404, 3.04), (1.13e-7, 5.03), (3330, 6.10)),
    "glycol": (1118, (0.242, 5.58), (9.40e-8, 1.80), (2300, 5.44)),
}


def redrawn(name: str, **sample: Any) -> dict[str, Any]:
    """Noiseless spectra from the paper's fits, evaluated as published."""
    rig, random = Peltier(noise=0), np.random.default_rng(1)
    spectra = {f"{h}": rig.mounted(random, Liquid(k, alpha, h, DEPTH)) for h, k, _, alpha, _ in TABLE_2[name]}
    stated = {
        "method": "thermoelectric",
        "temperature": 24.5,
        "options": {"budget": "published"},
        "inputs": rig.constants | {"depth": DEPTH, "density": TABLE_3[name][0]},
        "calibration": {"suspended": ["suspended"], "mounted": ["mounted"]},
        "samples": [{"name": name, "files": list(spectra), **sample}],
    }
    return evaluate_stated(
        stated, spectra | {"suspended": rig.suspended(random), "mounted": rig.mounted(random)}
    )


def _fits() -> Iterator[Figure]:
    for name, rows in TABLE_2.items():
        result = redrawn(name)
        fits = rows_of(result, "Fits to the liquids' spectra")
        for number, (found, (h, k, _, alpha, _)) in enumerate(zip(fits, rows, strict=True), 1):
            printed = {"k (W/(m K))": k, "α (mm²/s)": 1e6 * alpha, "h (W/(m² K))": h}
            for (what, value), ours in zip(printed.items(), list(found.values())[1:4], strict=True):
                yield Figure(f"{name.capitalize()} {number}: {what}", value, ours, 0.001 * value)
    _, mounted = rows_of(result, "Fits to the module's spectra")
    yield Figure("Conductivity of the legs (W/(m K))", 1.67, mounted["Legs (W/(m K))"], 0.002)
    yield Figure("Contact to the sink (mm² K/W)", 205, mounted["Sink (mm² K/W)"], 0.2)


def _uncertainties() -> Iterator[Figure]:
    for name, (density, *printed) in TABLE_3.items():
        _, k, u_k, alpha, u_alpha = np.array(TABLE_2[name]).T
        means = {"k": k.mean(), "α": alpha.mean(), "cp": k.mean() / (density * alpha.mean())}
        own = [
            math.hypot(*published_parts(values, u / 100)) / values.mean()
            for values, u in ((k, u_k), (alpha, u_alpha))
        ]
        for (what, mean), u, (reference, total) in zip(
            means.items(), [*own, math.hypot(*own)], printed, strict=True
        ):
            yield Figure(
                f"{name.capitalize()}: total uncertainty of {what} (%)",
                total,
                100 * math.hypot(u, mean / reference - 1),
                0.25,
            )


EXAMPLES = (
    Example(
        SOURCE,
        "Tables 1 and 2, the fits",
        _fits,
        "Simulated: the paper prints no spectra, so they are drawn from its fits with this software's "
        "own circuit. This checks the three stages of fitting, and not the circuit.",
    ),
    Example(
        SOURCE,
        "Table 3, from Table 2",
        _uncertainties,
        "The three digits of Table 2 move a deviation by up to 0.25 %.",
    ),
)
