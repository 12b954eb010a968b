"""The steady guarded hot plate: a known power crosses a thin layer of the liquid."""

from methods.case import Case, Sample
from methods.declaration import Field, Method
from methods.outcome import Findings, Measurand, Outcome
from methods.uncertainty.quantity import Quantity

THICKEST = 1e-3  # m


def conductivity(power: Quantity, gap: Quantity, area: Quantity, difference: Quantity) -> Quantity:
    """Fourier's law. Holds while the layer is at rest."""
    return power * gap / (area * difference)


def evaluate(case: Case, findings: Findings) -> Outcome:
    findings.checking("The layer is thin", "thick-layer")
    if case.inputs["gap"].value > THICKEST:
        findings.warn("thick-layer", "The layer is over 1 mm thick, so it may not be at rest.")
    return Outcome({sample.name: _results(case, sample) for sample in case.samples})


def _results(case: Case, sample: Sample) -> dict[str, Measurand]:
    found = conductivity(sample["power"], case.inputs["gap"], case.inputs["area"], sample["difference"])
    return {
        "conductivity": Measurand("Thermal conductivity", "W/(m K)", case.terms.apply("conductivity", found))
    }


HOT_PLATE = Method(
    name="hot-plate",
    title="Guarded hot plate",
    summary="A known power crosses a thin layer of the liquid.",
    source="Fourier's law for a plane layer",
    evaluate=evaluate,
    results={"conductivity": "Thermal conductivity"},
    work={"measurement": "Measurement by guarded hot plate"},
    inputs=(
        Field("area", "Area of the plate", unit="m²", required=True, positive=True),
        Field(
            "gap",
            "Gap",
            unit="m",
            required=True,
            positive=True,
            form_unit=("mm", -3),
            certified_as=("thickness",),
        ),
    ),
    sample=(
        Field("power", "Power", unit="W", required=True, positive=True),
        Field("difference", "Temperature difference", unit="K", required=True, positive=True),
    ),
)
