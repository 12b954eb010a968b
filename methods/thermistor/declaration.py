from typing import Any

from methods.declaration import TEMPERATURE, Column, Field, Layout, Method, Use
from methods.liquids.reference import LIQUID_FIELDS
from methods.thermistor.evaluation import REVISION, evaluate, gauge, probe_gauge
from methods.thermistor.measuring import OFF_TEMPERATURE
from methods.units import MILLIMETRE, labels

SESSION = Layout(
    "session",
    (
        Column("pulse", ("pulse", "pulse no", "pulse number", "pulse #")),
        Column("time", ("time", "elapsed time", "t"), ("s",)),
        Column("probe", ("probe", "thermistor", "channel", "ch", "p", "n"), numbered=True),
    ),
    example="Pulse,Time (s),Probe 1,Probe 2,…",
    plotted=("time", "probe"),
)


def _bridge(key: str, label: str, unit: str, paper: float, limits: tuple[float, float]) -> Field:
    """Only its value counts: the calibration absorbs its error."""
    return Field(key, label, unit=unit, default=paper, limits=limits, calibrates=True, folded=True)


def _diagnostic(key: str, label: str, unit: str, **more: Any) -> Field:
    return Field(key, label, "number", unit, positive=True, calibrates=True, folded=True, **more)


THERMISTOR = Method(
    name="thermistor",
    title="Thermistor array",
    summary="Sixty self-heated thermistors measure the conductivity of up to sixty liquids at once.",
    source="Matvienko, Vysloukh and Martynchyk 2016, Increasing accuracy of measuring thermal conductivity "
    "of liquids by using the direct heating thermistor method",
    evaluate=evaluate,
    gauge=gauge,
    probe_gauge=probe_gauge,
    results=labels("conductivity"),
    work={
        "calibration": "Calibration of a thermistor array",
        "measurement": "Measurement with a thermistor array",
    },
    item_kinds=("array",),
    options=(
        Field(
            "calibration",
            "Calibration",
            "choice",
            default="per-probe",
            choices={"per-probe": "Offset and slope for each probe", "published": "Eq 12, as published"},
            calibrates=True,
        ),
    ),
    inputs=(
        Field(
            "files",
            "Sessions of the samples",
            "files",
            layout=SESSION,
            per_sample=True,
            help="In a calibration, only for check samples.",
        ),
        Field("probe_count", "Number of probes", "integer", limits=(1, 990), calibrates=True, folded=True),
        _bridge("counts_at_40", "Counts at 40 °C", "", 1394.1, (1, 1e9)),
        _bridge("temperature_at_zero", "Temperature at 0 counts", "°C", 30.5, (-50, 39)),
        _bridge("bridge_voltage", "Voltage of the bridge", "V", 12.0, (0.1, 100)),
        _bridge("bridge_resistance", "Resistors of the bridge", "Ω", 1150.0, (10, 1e7)),
        _bridge("resistance_at_25", "Thermistor at 25 °C", "Ω", 2000.0, (10, 1e7)),
        _bridge("beta", "B of the thermistor", "K", 3444.0, (500, 10_000)),
        Field(
            "counts_limit",
            "Highest count of the converter",
            "integer",
            default=4095,
            limits=(1, 2**32),
            calibrates=True,
            folded=True,
        ),
        _diagnostic(
            "bead_diameter", "Diameter of the bead", "m", form_unit=MILLIMETRE, help="These give eq 1 to 6."
        ),
        _diagnostic("shell_diameter", "Diameter of its shell", "m", form_unit=MILLIMETRE),
        _diagnostic("tube_bore", "Bore of the tube", "m", form_unit=MILLIMETRE),
        _diagnostic("tube_diameter", "Diameter of the tube", "m", form_unit=MILLIMETRE),
        _diagnostic("shell_conductivity", "Conductivity of the shell", "W/(m K)", default=0.4),
        _diagnostic("tube_conductivity", "Conductivity of the tube", "W/(m K)", default=1.1),
        _diagnostic("holder_length", "Length of the holder", "m", form_unit=MILLIMETRE),
        _diagnostic("holder_conductivity", "Conductivity of the holder", "W/(m K)"),
        _diagnostic("film_coefficient", "Film coefficient at each face", "W/(m² K)"),
    ),
    calibration=(
        Field("retire", "Probes to retire", "probes"),
        Field(
            "recalibrate",
            "Probes to recalibrate",
            "probes",
            help="Alone, with an earlier calibration; or to bring back retired ones.",
        ),
    ),
    reference=(
        *LIQUID_FIELDS,
        Field("files", "Sessions", "files", layout=SESSION, required=True),
        Field(
            "temperature",
            "Temperature of these sessions",
            unit="°C",
            limits=TEMPERATURE.limits,
            help="Empty for that of the work. One liquid at two temperatures gives Kp.",
        ),
    ),
    usual_references=4,
    sample=(Field("probes", "Probes", "probes", help="Empty for all."),),
    uses=(
        Use("sensor", "Calibrated array", "thermistor", kind="stored", reach=OFF_TEMPERATURE),
        Use(
            "base",
            "Earlier calibration to revise",
            "thermistor",
            "To retire or recalibrate single probes.",
            kind="earlier",
            reach=OFF_TEMPERATURE,
        ),
    ),
    replaces_earlier=True,  # an older one still has the probes that were retired since
    lasting=(REVISION,),  # it lapses with the calibration that it revises
)
