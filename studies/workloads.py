"""The methods' work for the benchmark, on simulated readings."""

from collections.abc import Callable
from typing import Any

import numpy as np

from instruments.readers.table import read
from instruments.simulators.thermoelectric import Peltier
from methods.case import Case, Entry, Sample
from methods.outcome import Findings
from methods.thermoelectric import circuit, spreading, stages
from methods.thermoelectric.layout import SPECTRUM
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity
from metrology.cases.in_memory import evaluate_stated
from studies import laser_flash, thermistor

Work = Callable[[], float]


def our_spectrum() -> Work:
    """With the sensitivities to the fitted module and the depth, and nothing cached from the last fit."""
    rig = Peltier()
    uncertain = ("seebeck", "leg_conductivity", "leg_contact", "ceramic_conductivity", "sink_contact")
    data = rig.mounted(np.random.default_rng(1), circuit.Liquid(0.6057, 1.453e-7, 30.0, 2.4e-3))
    module = {key: Quantity.exact(value) for key, value in vars(rig.module).items()}
    module |= {key: Quantity.of(Input(key, module[key].value, 0.01 * module[key].value)) for key in uncertain}
    sample = Sample(
        "A", {"files": [read("a", data, SPECTRUM)], "depth": Quantity.of(Input("depth", 2.4e-3, 2e-5))}
    )
    case = Case("thermoelectric", "case", "case", Entry(), Quantity.exact(rig.celsius))

    def work() -> float:
        circuit.circuit.cache_clear()
        spreading.modes.cache_clear()
        return 1e3 * stages.filled(case, sample, module, Findings()).fits[0][1].sd

    work()
    return work


def peers_spectrum() -> Work:
    """A resistor and two RC pairs, from starting values within a factor of two or three."""
    from impedance.models.circuits import CustomCircuit

    frequency, random = np.geomspace(0.002, 1e5, 50), np.random.default_rng(1)
    z = 2.33 + sum(r / (1 + 2j * np.pi * frequency * r * c) for r, c in ((1.2, 25.0), (0.15, 1.0)))
    z += random.normal(0, 1e-4, 50) + 1j * random.normal(0, 1e-4, 50)

    def work() -> float:
        fitted = CustomCircuit("R0-p(R1,C1)-p(R2,C2)", initial_guess=[2, 0.6, 10, 0.3, 0.5]).fit(frequency, z)
        return 1e3 * float(np.std(fitted.predict(frequency) - z) / np.sqrt(2))

    work()
    return work


def flash(times: int) -> Work:
    """Two blanks and three shots, usually of 2280 readings each."""
    return _evaluation(*laser_flash.simulated_case(np.random.default_rng(1), 0.25e-3 / times))


def array(times: int) -> Work:
    """Eight sessions, usually of 60 probes, all of them in the sample."""
    stated, files, truth = thermistor.simulated_case(np.random.default_rng(1), 60 * times)
    del stated["samples"][0]["probes"]
    return _evaluation(stated, files, truth)


def _evaluation(stated: dict[str, Any], files: dict[str, bytes], truth: float) -> Work:
    def work() -> float:
        return evaluate_stated(stated, files)["samples"]["sample"]["conductivity"]["value"] / truth

    work()
    return work
