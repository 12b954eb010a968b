from methods.declaration import LOGGED_TIME, Column, Field, Layout, Method, Use
from methods.hot_ball import convection, evaluation
from methods.hot_ball.ratio import OFF_TEMPERATURE
from methods.liquids.reference import LIQUID_FIELDS
from methods.units import MILLIMETRE, MILLIWATT, labels

PAPER = (
    "Brionizio, Orlando and Bonnier 2017, Characterization of a spherical heat source for measuring "
    "thermal conductivity and water content of ethanol and water mixtures"
)
_POWER = Column("power", ("power", "heater power", "heating power", "heater", "q", "p"), ("W",))
CYCLE = Layout(
    "cycle",
    (
        LOGGED_TIME,
        Column("temperature", ("temperature", "temp", "ball temperature", "t"), ("°C",), required=False),
        Column("resistance", ("resistance", "r"), ("Ω",), required=False),
        _POWER,
    ),
    example="Time (s),Temperature (°C),Power (mW)",
)
SWEEP = Layout(
    "power-sweep",
    (
        _POWER,
        Column(
            "step", ("temperature step", "temperature rise", "step", "rise", "δt", "dt", "delta t"), ("K",)
        ),
    ),
    example="Power (mW),Temperature step (K)",
    typed=True,
)

_INHERITED = "Left empty, a measurement takes that of its ξ-curve."
_READINGS = (
    Field("files", "Cycle files", "files", layout=CYCLE),
    Field("ratio", "Q/ΔT", unit="W/K", positive=True, form_unit=("mW/K", -3)),
    Field("power", "Power of that Q/ΔT", "number", "W", positive=True, form_unit=MILLIWATT),
)

HOT_BALL = Method(
    name="hot-ball",
    title="Hot ball",
    summary="A heated sphere in the liquid gives its conductivity, and the water content of ethanol.",
    source=PAPER,
    evaluate=evaluation.evaluate,
    gauge=evaluation.gauge,
    results=labels("conductivity", "water_content"),
    work={"calibration": "Calibration of a hot-ball sensor", "measurement": "Measurement with a hot ball"},
    item_kinds=("sensor",),
    options=(
        Field(
            "curve",
            "ξ-curve",
            "choice",
            default="monotonic",
            choices={"monotonic": "ξ in Q/ΔT, which has one value", "published": "Q/ΔT in ξ, as published"},
            calibrates=True,
        ),
        Field("degree", "Degree of the ξ-curve", "integer", default=3, limits=(1, 6), calibrates=True),
        Field(
            "budget",
            "Budget",
            "choice",
            default="full",
            choices={"full": "Full: every reference is an input", "published": "As published (eq 22 to 25)"},
        ),
    ),
    inputs=(
        Field(
            "conductivity_resolution",
            "Resolution of the conductivity",
            "number",
            "W/(m K)",
            positive=True,
            per_sample=True,
        ),
        Field(
            "water_content_resolution",
            "Resolution of the water content",
            "number",
            "%",
            positive=True,
            per_sample=True,
        ),
        Field(
            "power_limit",
            "Highest power without convection",
            "number",
            "W",
            positive=True,
            form_unit=MILLIWATT,
            help="A measurement takes it from its calibration.",
        ),
        Field(
            "diameter",
            "Diameter of the ball",
            unit="m",
            positive=True,
            form_unit=MILLIMETRE,
            certified_as=("diameter",),
            help="Only for the ideal model, which is shown as a diagnostic.",
        ),
    ),
    reference=(*LIQUID_FIELDS, *_READINGS),
    usual_references=5,
    sample=(
        *_READINGS,
        Field("same_as", "The calibration liquid that it is", "text", from_lot=True),
        Field("ethanol_water", "Ethanol in water: give its water content", "flag", default=True),
    ),
    uses=(
        Use("sensor", "Stored ξ-curve", "hot-ball", kind="stored", reach=OFF_TEMPERATURE),
        Use("thermometer", "Thermometer correction", "comparison", _INHERITED, gives="°C"),
        Use("power", "Power correction", "comparison", _INHERITED, gives="W"),
        Use("onset", "Convection check", "convection-onset", "Gives the power limit."),
    ),
)

CONVECTION_ONSET = Method(
    name="convection-onset",
    title="Convection onset",
    summary="Finds the highest power at which a hot ball heats a liquid by conduction alone.",
    source=f"The Schmidt–Milverton method, as in {PAPER}",
    evaluate=convection.evaluate,
    results={"linear_up_to": "Linear up to"},
    shown_units={"linear_up_to": MILLIWATT},
    work={"calibration": "Convection check of a hot-ball sensor"},
    needs_reference=False,
    item_kinds=("sensor",),
    sample=(Field("files", "Power sweep", "files", layout=SWEEP, required=True),),
    samples_title="Liquids",
)
