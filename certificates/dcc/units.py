"""Units between our symbols and D-SI's names, such as \\watt\\metre\\tothe{-1}\\kelvin\\tothe{-1}."""

import re
import unicodedata
from collections import Counter

NAMES = {
    **{"m": "metre", "kg": "kilogram", "g": "gram", "s": "second"},
    **{"A": "ampere", "K": "kelvin", "mol": "mole"},
    **{"W": "watt", "J": "joule", "N": "newton", "Pa": "pascal", "V": "volt", "Ω": "ohm", "Hz": "hertz"},
    **{"F": "farad", "S": "siemens", "H": "henry", "rad": "radian", "°C": "degreecelsius", "°": "degree"},
    **{"min": "minute", "h": "hour", "L": "litre", "l": "litre", "%": "percent", "ppm": "ppm", "1": "one"},
}
PREFIXES = {
    "p": "pico",
    "n": "nano",
    "μ": "micro",
    "m": "milli",
    "c": "centi",
    "h": "hecto",
    "k": "kilo",
    "M": "mega",
}
POWERS = {"pico": -12, "nano": -9, "micro": -6, "milli": -3, "centi": -2, "hecto": 2, "kilo": 3, "mega": 6}
_SCALED = {"percent": (-2, "one"), "ppm": (-6, "one"), "gram": (-3, "kilogram")}
_FACTOR = re.compile(r"(√?)([^\d^√+-]+|1)(?:\^?([+-]?\d))?")
_NAMED = re.compile(rf"(\\per)?(?:\\({'|'.join(POWERS)})(?=\\))?\\([a-z]+)(?:\\tothe\{{([+-]?\d)\}})?")


def named(unit: str) -> str:
    """What is no SI unit to us is passed on behind a bar, as D-SI marks such."""
    above, _, below = unicodedata.normalize("NFKC", unit).replace("−", "-").partition("/")
    sides = [re.findall(r"[^\s·*()]+", side) for side in (above, below)]
    unclear = "/" in below or (len(sides[1]) > 1 and not re.fullmatch(r"\s*\([^()]*\)\s*", below))
    unclear |= "mK" in sides[1]  # W/mK is seldom meant per millikelvin
    parts = [_factor(factor, sign) for sign, side in zip((1, -1), sides, strict=True) for factor in side]
    if unclear or None in parts or re.search(r"\)\S", unit):
        return "|" + "_".join(unit.split())
    return "".join(part for part in parts if part and part != r"\one") or r"\one"


def measure(unit: str) -> tuple[int, dict[str, int]] | None:
    """A D-SI unit's power of ten, and the unprefixed units that it multiplies."""
    if not re.fullmatch(f"(?:{_NAMED.pattern})+", unit := unit.strip().lower()[:200]):
        return None
    power, units = 0, Counter[str]()
    for per, prefix, name, exponent in _NAMED.findall(unit):
        times, (scale, name) = int(exponent or 1) * (-1 if per else 1), _SCALED.get(name, (0, name))
        power += times * (POWERS.get(prefix, 0) + scale)
        units[name] += times
    return power, {name: times for name, times in units.items() if times and name != "one"}


def _factor(text: str, sign: int) -> str | None:
    if not (match := _FACTOR.fullmatch(text)):
        return None
    root, symbol, exponent = match.groups()
    if symbol in NAMES:
        name = "\\" + NAMES[symbol]
    elif symbol == "pH":  # seldom a picohenry
        return None
    elif symbol[0] in PREFIXES and symbol[1:] in NAMES.keys() - {"kg", "min", "h", "%", "ppm", "°"}:
        name = f"\\{PREFIXES[symbol[0]]}\\{NAMES[symbol[1:]]}"
    else:
        return None
    power = sign * int(exponent or 1) / (2 if root else 1)
    return name if power == 1 else f"{name}\\tothe{{{power:g}}}"
