"""The three fits. Each takes what the one before it found as given, with its sensitivities."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from methods.case import Case, Entry, Sample
from methods.fit_exhibits import judge, judge_repeats
from methods.outcome import Findings
from methods.refusal import Refusal
from methods.thermoelectric.spectrum import Spectrum
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.regression import Regression, Unknown, signed
from methods.uncertainty.repeats import means_of_repeats
from methods.units import KELVIN

Values = Mapping[str, Quantity]
# The slowest thermal wave must reach three quarters of the depth, even in a liquid as quick as this.
QUICK_DIFFUSIVITY, REACH = 2e-7, 0.75


@dataclass(frozen=True)
class Stage:
    name: str
    fits: list[tuple[Spectrum, Regression]]
    found: dict[str, Quantity]


def suspended(case: Case, module: Values, findings: Findings) -> Stage:
    def unknowns(spectrum: Spectrum) -> dict[str, Unknown]:
        return {
            "leg_contact": signed(1e-5, 1e-5),
            "leg_conductivity": _leg_conductivity(case, module, spectrum),
            "ceramic_conductivity": Unknown(25.0, 0.1, 2000.0),
        }

    return _stage(case, case.calibration, "suspended", module, _for_legs(module), unknowns, findings)


def mounted(case: Case, module: Values, findings: Findings) -> Stage:
    """The legs are fitted again: in air they seem to conduct better than in vacuum."""

    def unknowns(spectrum: Spectrum) -> dict[str, Unknown]:
        return {
            "sink_contact": Unknown(1e-4, 1e-8, 0.1),
            "leg_conductivity": _leg_conductivity(case, module, spectrum),
        }

    givens = {name: value for name, value in module.items() if name != "leg_conductivity"}
    return _stage(case, case.calibration, "mounted", givens, _for_legs(module), unknowns, findings)


def filled(case: Case, sample: Sample, module: Values, findings: Findings) -> Stage:
    def unknowns(spectrum: Spectrum) -> dict[str, Unknown]:
        return {
            "conductivity": Unknown(0.3, 0.01, 100.0),
            "diffusivity": Unknown(1.1e-7, 1e-8, 1e-4),
            "film_coefficient": signed(20.0, 100.0),
        }

    needed = QUICK_DIFFUSIVITY / (math.pi * (REACH * sample["depth"].value) ** 2)
    return _stage(case, sample, "files", {**module, "depth": sample["depth"]}, needed, unknowns, findings)


def _stage(
    case: Case,
    entry: Entry,
    key: str,
    givens: Values,
    needed: float,
    unknowns: Callable[[Spectrum], dict[str, Unknown]],
    findings: Findings,
) -> Stage:
    name, fits = entry.name or key, []
    for file in entry.distinct_files(findings, key):
        spectrum = Spectrum.of(file, needed)
        wanted = unknowns(spectrum)
        fit = spectrum.fit(case, wanted, {**givens, "kelvin": _kelvin(case)})
        # A contact or a film may truly be near zero, and then has no relative uncertainty to speak of.
        judged = tuple(one for one in wanted if one.endswith(("conductivity", "diffusivity")))
        judge(fit, file, judged, findings, entry.name or None)
        if "sink_contact" in wanted and fit["sink_contact"].value > 0.01:
            findings.warn("poor-fit", f"{file.name}: the module shows no contact with a heat sink.")
        fits.append((spectrum, fit))
    judge_repeats(
        name,
        judged[0].replace("_", " "),
        [fit[judged[0]].value for _, fit in fits],
        findings,
        entry.name or None,
    )
    scatter = case.error(f"repeats/{key}/{name}", f"{name}: scatter between the spectra", "")
    means = means_of_repeats([[fit[one] for one in wanted] for _, fit in fits], scatter)
    return Stage(name, fits, dict(zip(wanted, means, strict=True)))


def _kelvin(case: Case) -> Quantity:
    if case.temperature is None:
        raise Refusal("the signal is proportional to the temperature, which the case does not state.")
    return case.temperature + KELVIN


def _for_legs(module: Values) -> float:
    """Half the legs' characteristic frequency."""
    return module["leg_diffusivity"].value / module["leg_length"].value ** 2 / (4 * math.pi)


def _leg_conductivity(case: Case, module: Values, spectrum: Spectrum) -> Unknown:
    """It starts from the steady limit of eq 1."""
    m = {name: quantity.value for name, quantity in module.items()}
    steady = 2 * m["couples"] * m["seebeck"] ** 2 * _kelvin(case).value * m["leg_length"] / m["leg_area"]
    return Unknown(steady / spectrum.thermal_resistance, 0.01, 500.0)
