"""The columns of a spectrum, as analysers head them."""

import numpy as np

from methods.arrays import Array
from methods.declaration import Column, Columns, Layout
from methods.refusal import Refusal


def _part(*stems: str) -> tuple[str, ...]:
    return tuple(
        form.format(stem) for stem in stems for form in ("{}", "z{}", "z {}", "{} z", "{}z", "{} part")
    )


def _in_ohms(key: str, names: tuple[str, ...], signed: bool = False, unless: str = "") -> Column:
    return Column(key, names, ("Ω",), False, named_only=True, signed=signed, usual_unit="Ω", unless=unless)


def _rectangular(values: dict[str, Array], units: dict[str, str]) -> Columns:
    if {"real", "imaginary"} <= values.keys():
        z = values["real"] + 1j * values["imaginary"]
    elif {"magnitude", "phase"} <= values.keys():
        z = values["magnitude"] * np.exp(1j * np.radians(values["phase"]))
    else:
        raise Refusal("it needs a real and an imaginary part, headed Z' and Z'', or a magnitude and a phase.")
    sweep = {key: values[key] for key in values.keys() & {"sweep"}}
    settled = {"frequency": values["frequency"], "real": z.real, "imaginary": z.imag, **sweep}
    return settled, {"frequency": "Hz", "real": "Ω", "imaginary": "Ω", **dict.fromkeys(sweep, "")}


SPECTRUM = Layout(
    "spectrum",
    (
        Column("frequency", ("frequency", "freq", "f"), ("Hz",), usual_unit="Hz"),
        _in_ohms("real", ("z'", "impedance'", *_part("re", "real"))),
        _in_ohms("imaginary", ("z''", 'z"', "impedance''", *_part("im", "img", "imag", "imaginary")), True),
        _in_ohms(
            "magnitude", ("|z|", "z", "impedance", *_part("mod", "modulus", "magnitude")), unless="imaginary"
        ),
        Column(
            "phase",
            ("phase angle", "φ", "θ", *_part("phase", "phz", "phi", "theta", "angle")),
            ("°",),
            required=False,
            signed=True,
            named_only=True,
            unless="imaginary",
        ),
        Column("sweep", ("cycle number", "cycle", "sweep", "sweep number"), required=False),
    ),
    example="Frequency (Hz),Z' (Ω),-Z'' (Ω)",
    unheaded=("Frequency (Hz)", "Z' (Ω)", "Z'' (Ω)"),
    idle="frequency",
    repeats="sweep",
    settle=_rectangular,
    plotted=("real", "imaginary"),
)
