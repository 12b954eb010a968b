"""One simulated module through its three stages, whose truth is known."""

from dataclasses import replace
from typing import Any

import numpy as np

from instruments.simulators.thermoelectric import FITTED, PAPERS_MODULE, Peltier
from methods.thermoelectric.circuit import Liquid
from metrology.cases.in_memory import evaluate_stated
from studies.trial import Trial, beside_truth, known

DEPTH = 2.4e-3


def three_stages(random: np.random.Generator) -> Trial:
    """Three spectra of the liquid, with 0.1 to 2 mΩ of noise, so that the fits matter too."""
    stated, files, truth = simulated_case(random, random.uniform(1e-4, 2e-3))
    return beside_truth(evaluate_stated(stated, files), **truth)


def simulated_case(
    random: np.random.Generator, noise: float
) -> tuple[dict[str, Any], dict[str, bytes], dict[str, float]]:
    varied = {key: getattr(PAPERS_MODULE, key) * random.uniform(0.7, 1.3) for key in FITTED}
    rig, k = Peltier(replace(PAPERS_MODULE, **varied), noise=noise), random.uniform(0.13, 0.65)
    density, specific_heat = 800 + 300 * k, 1000 + 5000 * k
    liquid = Liquid(k, k / (density * specific_heat), random.uniform(5, 40), DEPTH)
    spectra = {f"liquid-{n}.csv": rig.mounted(random, liquid) for n in range(3)}
    files = spectra | {"suspended.csv": rig.suspended(random), "mounted.csv": rig.mounted(random)}
    uncertain = {
        "seebeck": known(rig.module.seebeck, 0.002, random),
        "depth": known(DEPTH, 0.004, random),
        "density": known(density, 0.001, random),
    }
    stated = {
        "method": "thermoelectric",
        "temperature": rig.celsius,
        "inputs": rig.constants | uncertain,
        "calibration": {"suspended": ["suspended.csv"], "mounted": ["mounted.csv"]},
        "samples": [{"name": "sample", "files": list(spectra)}],
    }
    return (
        stated,
        files,
        {"conductivity": k, "diffusivity": liquid.diffusivity, "specific_heat": specific_heat},
    )
