"""Characterise a module or take its stored stages, and measure the samples with it."""

import math
from collections.abc import Sequence

from methods.case import Case, Sample
from methods.liquids.reference import lots_property
from methods.outcome import Findings, Measurand, Outcome, properties, summarised
from methods.refusal import Refusal, at
from methods.thermoelectric import exhibits, stages
from methods.thermoelectric.stages import Stage, Values
from methods.uncertainty.quantity import Quantity
from methods.units import PROPERTY_UNITS

FITTED = {
    "leg_conductivity": ("Conductivity of the legs", "W/(m K)"),
    "leg_contact": ("Contact of legs and strips", "m² K/W"),
    "ceramic_conductivity": ("Conductivity of the ceramic", "W/(m K)"),
    "sink_contact": ("Contact with the heat sink", "m² K/W"),
}


def evaluate(case: Case, findings: Findings) -> Outcome:
    constants = {key: value for key, value in case.inputs.values.items() if key not in ("depth", "density")}
    fitted, done = _module(case, constants, findings)
    if case.samples and "sink_contact" not in fitted:
        raise Refusal("a liquid needs the module's mounted stage too: give `mounted` in [calibration].")

    is_published, samples = case.options["budget"] == "published", {}
    for sample in case.samples:
        with at(f"sample {sample.name!r}"):
            done.append(stages.filled(case, sample, constants | fitted, findings))
            samples[sample.name] = _results(case, sample, done[-1], is_published)
    if is_published and samples:
        message = "The published budget leaves out the depth and the module, which usually dominate."
        findings.warn("incomplete-budget", message, "")
    exhibits.show(case, done, samples, findings)

    gives = "mounted" if "sink_contact" in fitted else "suspended"
    module = {key: Measurand(*named, fitted[key]) for key, named in FITTED.items() if key in fitted}
    points = {} if "sensor" in case.uses else {f"Module, {gives}": module}
    return Outcome(samples, fitted, {"module": summarised(module)}, points, is_published, gives)


def _module(case: Case, constants: Values, findings: Findings) -> tuple[dict[str, Quantity], list[Stage]]:
    """The fitted values, and the stages that this case does itself."""
    earlier, own = case.uses.get("sensor") or case.uses.get("suspended"), case.calibration
    if earlier and "sensor" in case.uses:
        return earlier.state, []
    if bool(earlier) == bool(own.files("suspended")):
        raise Refusal("give either the spectra of the suspended module, or its stored suspended stage.")
    if earlier and (earlier.gives != "suspended" or not own.files("mounted")):
        raise Refusal(
            f"{earlier.name} must be a suspended stage alone, to which this adds the mounted spectra."
        )

    fitted, done = dict(earlier.state) if earlier else {}, []
    for key, stage in (("suspended", stages.suspended), ("mounted", stages.mounted)):
        if own.files(key):
            with at(f"calibration: {key}"):
                done.append(stage(case, {**constants, **fitted}, findings))
            fitted |= done[-1].found
    return fitted, done


def _results(case: Case, sample: Sample, stage: Stage, is_published: bool) -> dict[str, Measurand]:
    found = {
        key: case.terms.apply(key, _as_published(case, stage, key) if is_published else stage.found[key])
        for key in ("conductivity", "diffusivity")
    }
    if density := lots_property(sample, "density", case.temperature):
        taken = density.value if is_published else density
        heat = found["conductivity"] / (taken * found["diffusivity"])  # eq 18
        found["specific_heat"] = case.terms.apply("specific_heat", heat)
    return properties(**found)


def published_parts(values: Sequence[float], relative_u: Sequence[float]) -> tuple[float, float]:
    """Eq 16 and 17, for any number of spectra."""
    fitting = math.hypot(*(value * u for value, u in zip(values, relative_u, strict=True)))
    return (max(values) - min(values)) / (2 * math.sqrt(3)), fitting / len(values)


def _as_published(case: Case, stage: Stage, key: str) -> Quantity:
    """As two independent results, conductivity and diffusivity then give eq 19."""
    fits = [fit for _, fit in stage.fits]
    spread, fitting = published_parts([fit[key].value for fit in fits], [fit.relative_u(key) for fit in fits])
    path, unit = f"published/{stage.name}/{key}", PROPERTY_UNITS[key]
    rows = (
        case.error(f"{path}/spread", f"Spread of the {key}, eq 16", unit, spread, distribution="rectangular"),
        case.error(f"{path}/fits", f"Fits of the {key}, eq 17", unit, fitting),
    )
    return sum(map(Quantity.of, rows), Quantity.exact(stage.found[key].value))
