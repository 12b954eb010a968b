"""The units that headings state, and their conversion to SI and °C."""

import math
import unicodedata
from dataclasses import dataclass

from methods.arrays import Array
from methods.units import KELVIN


@dataclass(frozen=True)
class Unit:
    target: str
    multiplier: float = 1.0
    divisor: float = 1.0
    zero: float = 0.0
    """The reading at 0 °C."""

    def convert(self, values: Array, difference: bool = False) -> Array:
        if difference or not self.zero:
            return values * self.multiplier / self.divisor
        converted = (values - self.zero) * self.multiplier / self.divisor
        return converted.round(11)  # without the subtraction's noise


_PREFIXES = {"": (1, 1), "k": (1e3, 1), "m": (1, 1e3), "μ": (1, 1e6), "u": (1, 1e6), "n": (1, 1e9)}
_SYMBOLS = {
    "W": "W",
    "V": "V",
    "A": "A",
    "s": "s",
    "Hz": "Hz",
    "Ω": "Ω",
    "ohm": "Ω",
    "Ohm": "Ω",
    "ohms": "Ω",
    "Ohms": "Ω",
}
_EXACT = {
    prefix + symbol: Unit(target, *factors)
    for prefix, factors in _PREFIXES.items()
    for symbol, target in _SYMBOLS.items()
} | {"MΩ": Unit("Ω", 1e6), "MOhm": Unit("Ω", 1e6), "MHz": Unit("Hz", 1e6), "mK": Unit("°C", 1, 1e3, 273150)}
# Spellings that mean the same in any letter case. "MW" is not among them.
_CASELESS = {
    name: unit
    for unit, names in [
        (Unit("°C"), "°c c degc deg_c oc celsius degreescelsius degreesc"),
        (Unit("°C", zero=KELVIN), "k °k kelvin"),
        (Unit("°C", 5, 9, 32), "°f f degf deg_f fahrenheit"),
        (Unit("s"), "s sec secs second seconds"),
        (Unit("s", 60), "min minutes"),
        (Unit("s", 3600), "h hours"),
        (Unit("W"), "w watt watts"),
        (Unit("W", 1, 1e3), "milliwatt milliwatts"),
        (Unit("V"), "v volt volts vdc"),
        (Unit("A"), "amp amps ampere amperes adc"),
        (Unit("V", 1, 1e3), "millivolt millivolts"),
        (Unit("°"), "° deg degree degrees"),
        (Unit("°", 180, math.pi), "rad radian radians"),
        (Unit("Hz"), "hz hertz"),
        (Unit("Ω"), "ohm ohms ω"),
        (Unit("Ω", 1e3), "kohm kohms"),
    ]
    for name in names.split()
} | {"mw": Unit("W", 1, 1e3)}
USUAL = (
    *("s", "ms", "µs", "min", "h", "°C", "K", "mK", "°F", "V", "mV", "µV", "A", "mA", "W", "mW", "µW"),
    *("Ω", "mΩ", "kΩ", "Hz", "mHz", "kHz", "°", "rad"),
)


def known(text: str) -> Unit | None:
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°")).replace(" ", "")
    # A degree sign that passed through another code page is still a degree sign.
    if (
        len(text) in (2, 3)
        and text[-1] in "CF"
        and not any((c.isascii() and c != "?") or c == "μ" for c in text[:-1])
    ):
        text = f"°{text[-1]}"
    return _EXACT.get(text) or (None if text.startswith("MW") else _CASELESS.get(text.lower()))
