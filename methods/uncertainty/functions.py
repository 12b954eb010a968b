"""Elementary functions of quantities."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from methods.refusal import Refusal
from methods.uncertainty.quantity import Quantity, Step, derive


def _function(
    name: str, ufunc: Callable[[Any], Any], slope: Callable[[float], float]
) -> Callable[[Quantity], Quantity]:
    def apply(x: Quantity) -> Quantity:
        try:
            with np.errstate(all="raise", under="ignore"):
                value = float(ufunc(x.value))
            by_x = slope(x.value) if x.inputs else 0.0
        except (ArithmeticError, ValueError):
            raise Refusal(f"{name}({x.value:g}) has no finite value or slope.") from None
        return derive(value, [(x, by_x)], Step(ufunc, (x.step,)))

    return apply


FUNCTIONS = {
    name: _function(name, ufunc, slope)
    for name, ufunc, slope in [
        ("sqrt", np.sqrt, lambda x: 0.5 / math.sqrt(x)),
        ("exp", np.exp, math.exp),
        ("log", np.log, lambda x: 1 / x),
        ("ln", np.log, lambda x: 1 / x),
        ("log10", np.log10, lambda x: 1 / (x * math.log(10))),
        ("sin", np.sin, math.cos),
        ("cos", np.cos, lambda x: -math.sin(x)),
        ("tan", np.tan, lambda x: 1 / math.cos(x) ** 2),
        ("asin", np.arcsin, lambda x: 1 / math.sqrt(1 - x * x)),
        ("acos", np.arccos, lambda x: -1 / math.sqrt(1 - x * x)),
        ("atan", np.arctan, lambda x: 1 / (1 + x * x)),
        ("sinh", np.sinh, math.cosh),
        ("cosh", np.cosh, math.sinh),
        ("tanh", np.tanh, lambda x: 1 - math.tanh(x) ** 2),
        ("abs", np.abs, lambda x: x / abs(x)),
    ]
}
exp, log, sqrt = FUNCTIONS["exp"], FUNCTIONS["log"], FUNCTIONS["sqrt"]


def atan2(y: Quantity, x: Quantity) -> Quantity:
    square = x.value**2 + y.value**2
    if square == 0:
        raise Refusal("atan2(0, 0) has no value.")
    slopes = [(y, x.value / square), (x, -y.value / square)]
    return derive(math.atan2(y.value, x.value), slopes, Step(np.arctan2, (y.step, x.step)))
