from dataclasses import replace
from typing import Any

from methods.declaration import Field, Method, Use
from methods.liquids.reference import DENSITY, LIBRARY_FIELDS
from methods.thermoelectric.evaluation import evaluate
from methods.thermoelectric.layout import SPECTRUM
from methods.units import MILLIMETRE, MM2_S, labels

_REACH = 2.0  # K; the legs' properties drift by a few tenths of a percent for each
_OF_SAMPLE = (
    Field(
        "depth",
        "Depth of the liquid",
        unit="m",
        limits=(1e-4, 0.05),
        form_unit=MILLIMETRE,
        per_sample=True,
        required=True,
    ),
    replace(DENSITY, per_sample=True),
)


def _constant(key: str, label: str, unit: str, limits: tuple[float, float], **more: Any) -> Field:
    """The limits are wide enough for any module, and catch a slip of the unit."""
    return Field(key, label, unit=unit, required=True, limits=limits, calibrates=True, **more)


THERMOELECTRIC = Method(
    name="thermoelectric",
    title="Thermoelectric impedance",
    summary=(
        "The impedance of a Peltier module under a liquid gives its conductivity, diffusivity and "
        "specific heat."
    ),
    source="Mendiola-Curto, Beltrán-Pitarch and García-Cañadas 2024, Determination of thermal conductivity, "
    "thermal diffusivity, and specific heat of liquids using a thermoelectric module",
    evaluate=evaluate,
    results=labels("conductivity", "diffusivity", "specific_heat"),
    work={
        "calibration": "Characterisation of a module",
        "measurement": "Measurement by thermoelectric impedance",
    },
    shown_units={"diffusivity": MM2_S, "leg_contact": ("mm² K/W", -6), "sink_contact": ("mm² K/W", -6)},
    item_kinds=("module",),
    options=(
        Field(
            "budget",
            "Budget",
            "choice",
            default="full",
            choices={"full": "Full: through all three fits", "published": "As published (eq 16 to 19)"},
        ),
    ),
    inputs=(
        _constant("couples", "Number of couples", "", (1, 10_000)),
        _constant(
            "seebeck",
            "Seebeck coefficient of a leg",
            "V/K",
            (1e-6, 5e-3),
            form_unit=("µV/K", -6),
            certified_as=("seebeck",),
        ),
        _constant("leg_length", "Length of a leg", "m", (1e-5, 0.05), form_unit=MILLIMETRE),
        _constant("leg_area", "Cross-section of a leg", "m²", (1e-10, 1e-3), form_unit=("mm²", -6)),
        _constant("leg_diffusivity", "Diffusivity of the legs", "m²/s", (1e-8, 1e-3), form_unit=MM2_S),
        _constant("strip_thickness", "Thickness of the strips", "m", (1e-6, 0.01), form_unit=MILLIMETRE),
        _constant("strip_fill", "Area of the legs over that of the strips", "", (0.01, 1)),
        _constant("strip_conductivity", "Conductivity of the strips", "W/(m K)", (1, 3000)),
        _constant("strip_diffusivity", "Diffusivity of the strips", "m²/s", (1e-7, 1e-2), form_unit=MM2_S),
        _constant("ceramic_thickness", "Thickness of the ceramic", "m", (1e-5, 0.01), form_unit=MILLIMETRE),
        _constant("ceramic_fill", "Area of the legs over that of the ceramic", "", (0.01, 1)),
        _constant("ceramic_diffusivity", "Diffusivity of the ceramic", "m²/s", (1e-8, 1e-2), form_unit=MM2_S),
        *_OF_SAMPLE,
    ),
    calibration=(
        Field("suspended", "Spectra, suspended in vacuum", "files", layout=SPECTRUM),
        Field(
            "mounted",
            "Spectra, mounted and empty",
            "files",
            layout=SPECTRUM,
            help="They may follow in a later run.",
        ),
    ),
    sample=(Field("files", "Spectra", "files", layout=SPECTRUM, required=True), *_OF_SAMPLE, *LIBRARY_FIELDS),
    uses=(
        Use("sensor", "Mounted module", "thermoelectric", kind="stored", reach=_REACH, gives="mounted"),
        Use(
            "suspended",
            "Stored suspended stage",
            "thermoelectric",
            "It brings the module's constants: then give only the mounted spectra.",
            kind="earlier",
            reach=_REACH,
            gives="suspended",
        ),
    ),
    lasting=("suspended",),  # a soldered module cannot be suspended again
)
