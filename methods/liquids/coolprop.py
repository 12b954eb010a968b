"""Properties of liquids at atmospheric pressure, from CoolProp."""

import os
import sys
import threading
from collections.abc import Callable
from functools import cache

from methods.units import KELVIN

PRESSURE = 101_325.0
_OUTPUTS = {"conductivity": "L", "density": "D", "specific_heat": "C"}
_lock = threading.Lock()


def value(fluid: str, quantity: str, celsius: float) -> float:
    """The caller checks the range: above the boiling point CoolProp silently answers for the vapour."""
    temperature = "T" if fluid.startswith("INCOMP") else "T|liquid"
    with _lock:
        return float(_props()(_OUTPUTS[quantity], temperature, celsius + KELVIN, "P", PRESSURE, fluid))


@cache
def _props() -> Callable[..., float]:
    """Import late, and without the saturation tables that cost seconds.

    Leaving them out makes the C++ library print a notice, which must not land in a JSON result.
    """
    os.environ.setdefault("COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY", "1")
    sys.stdout.flush()
    stdout, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(nowhere, 1)
        from CoolProp.CoolProp import PropsSI
    finally:
        os.dup2(stdout, 1)
        os.close(stdout)
        os.close(nowhere)
    return PropsSI
