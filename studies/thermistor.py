"""One simulated calibration of a thermistor array, and one measurement with it, whose truth is known."""

from typing import Any

import numpy as np

from instruments.simulators.thermistor import ThermistorArray
from metrology.cases.in_memory import evaluate_stated
from studies.trial import Trial, beside_truth, known

REFERENCES = {
    "water": (0.628, (39.5, 40.0, 40.5)),
    "glycol": (0.31, (40.0,)),
    "ethanol": (0.175, (39.5, 40.0, 40.5)),
}


def three_references(random: np.random.Generator) -> Trial:
    """The references are known to 0.5 %, and the sample stands on 3 to 10 probes."""
    stated, files, truth = simulated_case(random, 60)
    return beside_truth(evaluate_stated(stated, files), conductivity=truth)


def simulated_case(
    random: np.random.Generator, probes: int
) -> tuple[dict[str, Any], dict[str, bytes], float]:
    array = ThermistorArray.unequal(random, probes, noise=random.uniform(1, 4))
    files, references = {}, []
    for name, (k, temperatures) in REFERENCES.items():
        liquid = {"name": name, "conductivity": known(k, 0.005, random)}
        for bath in temperatures:
            files[f"{name}-{bath}.csv"] = array.session(k, random, bath)
            references.append(liquid | {"temperature": bath, "files": [f"{name}-{bath}.csv"]})
    truth = random.uniform(0.18, 0.62)
    files["sample.csv"] = array.session(truth, random, random.uniform(39.6, 40.4))
    sample = {"name": "sample", "files": ["sample.csv"], "probes": list(range(1, random.integers(4, 12)))}
    return (
        {"method": "thermistor", "temperature": 40.0, "references": references, "samples": [sample]},
        files,
        truth,
    )
