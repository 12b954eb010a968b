from dataclasses import replace
from typing import Any

from methods.declaration import FAILED, Column, Field, Layout, Method, Use
from methods.laser_flash import liquid, solid
from methods.laser_flash.pulse import SHAPES
from methods.liquids.reference import DENSITY, LIBRARY_FIELDS, SPECIFIC_HEAT
from methods.units import MILLIMETRE, MM2_S, labels

PAPER = (
    "Tada, Harada, Tanigaki and Eguchi 1978, Laser flash method for measuring thermal conductivity of liquids"
)
TRACE = Layout(
    "flash",
    (
        Column("time", ("time", "elapsed time", "t"), ("s",)),
        Column(
            "signal",
            ("temperature", "temp", "rise", "temperature rise", "signal", "voltage", "t"),
            ("K", "V"),
            signed=True,
        ),
    ),
    example="Time (ms),Temperature (°C)",
)
_REACH = 5.0  # K; 0.3 % in the conductivity, through the specific heat of copper
_SHAPE = Field("pulse_shape", "Shape of the pulse", "choice", default="triangle", choices=SHAPES)
_PULSE = Field("pulse_length", "Length of the pulse", unit="s", limits=(0, 0.009), form_unit=("ms", -3))
_TRACES = Field("files", "Traces", "files", layout=TRACE, required=True)
_PROPERTIES = (replace(DENSITY, per_sample=True), replace(SPECIFIC_HEAT, per_sample=True))
_LAYER = (
    Field(
        "depth",
        "Depth of the layer",
        unit="m",
        limits=(1e-5, 0.1),
        form_unit=MILLIMETRE,
        per_sample=True,
    ),
    Field(
        "viscosity",
        "Viscosity",
        unit="Pa s",
        positive=True,
        form_unit=("mPa s", -3),
        per_sample=True,
    ),
    Field("expansion", "Volume expansion", unit="1/K", limits=(0, 0.1), per_sample=True),
)
_THICKNESS = Field(
    "thickness",
    "Thickness",
    required=True,
    unit="m",
    limits=(1e-6, 0.1),
    form_unit=MILLIMETRE,
    per_sample=True,
    certified_as=("thickness",),
)
_CHECK = Use(
    "check", "Check of the rig", "laser-flash-solid", "A reference solid, such as iron.", kind="check"
)


def _disk(key: str, label: str, unit: str, **more: Any) -> Field:
    return Field(
        f"disk_{key}",
        f"{label} of the disk",
        unit=unit,
        positive=True,
        required=True,
        calibrates=True,
        **more,
    )


LASER_FLASH = Method(
    name="laser-flash",
    title="Laser flash, liquids",
    summary="A pulse heats a thin disk that lies on the liquid. Its cooling gives the conductivity.",
    source=PAPER,
    evaluate=liquid.evaluate,
    results=labels("conductivity"),
    work={
        "calibration": "Calibration of a flash disk",
        "measurement": "Measurement of a liquid by laser flash",
    },
    item_kinds=("disk",),
    options=(
        Field(
            "model",
            "Model",
            "choice",
            default="corrected",
            choices={"corrected": "Corrected by the exact solution", "published": "Eq 23, as published"},
        ),
        _SHAPE,
    ),
    inputs=(
        _disk("mass", "Mass", "kg", form_unit=("mg", -6), certified_as=("mass",)),
        _disk("diameter", "Diameter", "m", form_unit=MILLIMETRE, certified_as=("diameter",)),
        _disk("thickness", "Thickness", "m", form_unit=MILLIMETRE, certified_as=("thickness",)),
        _disk("specific_heat", "Specific heat", "J/(kg K)", limits=(50, 5000)),
        _disk("diffusivity", "Diffusivity", "m²/s", form_unit=MM2_S),
        Field(
            "heat_loss",
            "Heat loss h2",
            unit="1/√s",
            limits=(0, 1),
            calibrates=True,
            help="Only without blank traces.",
        ),
        replace(_PULSE, help="Left empty, it is bounded from the trace, which costs uncertainty."),
        *_PROPERTIES,
        *_LAYER,
    ),
    calibration=(Field("blank", "Blank traces: the dry disk in air", "files", layout=TRACE),),
    sample=(_TRACES, *_PROPERTIES, *_LAYER, *LIBRARY_FIELDS),
    uses=(Use("sensor", "Calibrated disk", "laser-flash", kind="stored", reach=_REACH), _CHECK),
)

LASER_FLASH_SOLID = Method(
    name="laser-flash-solid",
    title="Laser flash, solids",
    summary="The rise of a slab's rear face gives its diffusivity. A reference solid checks the rig by En.",
    source=PAPER,
    evaluate=solid.evaluate,
    results=labels("diffusivity", "conductivity"),
    work={"calibration": "Check of a flash rig", "measurement": "Measurement of a solid by laser flash"},
    shown_units={"diffusivity": MM2_S},
    item_kinds=("rig",),
    options=(
        Field(
            "model",
            "Model",
            "choice",
            default="whole-curve",
            choices={"whole-curve": "The whole curve, with heat loss", "published": "Eq 28, as published"},
        ),
        _SHAPE,
    ),
    inputs=(
        replace(
            _PULSE, limits=(0, 10), per_sample=True, help="Left empty, the pulse is taken as instantaneous."
        ),
        _THICKNESS,
        *_PROPERTIES,
    ),
    sample=(_TRACES, _THICKNESS, *_PROPERTIES),
    uses=(_CHECK,),
    matter="solids",
    lasting=(FAILED,),
    is_check=True,
    replaces_earlier=True,
)
