from methods.comparison.evaluation import evaluate, gauge
from methods.declaration import Column, Field, Layout, Method


def _of(word: str) -> tuple[str, ...]:
    return word, *(f"{word} {what}" for what in ("value", "temperature", "power", "resistance"))


POINTS = Layout(
    "points",
    (
        Column("indication", (*_of("indicated"), "indication", "reading", "dut", "uut")),
        Column("reference", (*_of("reference"), "ref", "standard"), required=False),
        Column("voltage", ("voltage",), ("V",), required=False),
        Column("current", ("current",), ("A",), required=False),
        *(
            Column(f"u_{key}", (), required=False, uncertainty_of=key)
            for key in ("indication", "reference", "voltage", "current")
        ),
    ),
    example="Indication (°C),Reference (°C)",
    typed=True,
)

COMPARISON = Method(
    name="comparison",
    title="Comparison",
    summary="Calibrates a thermometer or thermistor against a reference, or a heater against multimeters.",
    source="Comparison with a reference, and a least-squares curve (JCGM 100:2008, H.3)",
    evaluate=evaluate,
    gauge=gauge,
    results={"corrected": "Corrected value", "correction": "Correction"},
    work={"calibration": "Calibration by comparison"},
    item_kinds=("sensor", "thermometer", "heater", "meter", "other"),
    options=(
        Field(
            "curve",
            "Curve",
            "choice",
            default="polynomial",
            choices={"polynomial": "Polynomial", "steinhart-hart": "Steinhart–Hart, for a thermistor"},
        ),
        Field("degree", "Degree of the polynomial", "integer", default=1, limits=(0, 12)),
        Field(
            "extrapolate",
            "Allow use outside the calibrated range, with a warning",
            "flag",
            default=False,
        ),
    ),
    inputs=(
        Field(
            "reference_correction",
            "Correction of the reference",
            help="Added to every reference value, in °C or the SI unit. Its uncertainty is common to all.",
            certified_as=("temperature_correction", "power_correction", "other"),
            of_standard=True,
        ),
        Field(
            "reference_gain",
            "Relative correction of the reference",
            limits=(-0.5, 0.5),
            help="Every reference value is multiplied by 1 plus this.",
            certified_as=("gain",),
            of_standard=True,
        ),
        Field(
            "voltage_gain",
            "Relative correction of the voltmeter",
            limits=(-0.5, 0.5),
            certified_as=("voltage_gain",),
            of_standard=True,
        ),
        Field(
            "current_gain",
            "Relative correction of the ammeter",
            limits=(-0.5, 0.5),
            certified_as=("current_gain",),
            of_standard=True,
        ),
    ),
    calibration=(
        Field(
            "points",
            "Points",
            "files",
            layout=POINTS,
            required=True,
            help="For a heater, Voltage (V) and Current (mA) may stand for the reference. "
            "Columns u(Indication) and u(Reference) give each point a standard uncertainty.",
        ),
    ),
    sample=(Field("indication", "Indication", required=True, help="In °C or the SI unit."),),
    samples_title="Further indications to report",
    matter="",
)
