"""A value that knows its sensitivity to each input (JCGM 100, 5), and how it was computed."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from methods.refusal import Refusal
from methods.uncertainty.inputs import Input


class Step(NamedTuple):
    """One operation, which Monte Carlo repeats on arrays of trials."""

    function: Callable[..., Any]
    operands: tuple["Step | Input | float", ...]
    linearises: str = ""
    """What this step stands in for, where it is only a linear approximation."""


class Quantity:
    __slots__ = ("inputs", "sensitivities", "step", "value")
    __array_ufunc__ = None  # so that a NumPy scalar on the left defers to our operators

    def __init__(
        self,
        value: float,
        sensitivities: dict[str, float],
        inputs: dict[str, Input],
        step: Step | Input | float,
    ) -> None:
        self.value = value
        self.sensitivities = sensitivities
        self.inputs = inputs
        self.step = step

    @classmethod
    def exact(cls, value: float) -> "Quantity":
        return cls(float(value), {}, {}, float(value))

    @classmethod
    def of(cls, stated: Input) -> "Quantity":
        return cls(stated.value, {stated.id: 1.0}, {stated.id: stated}, stated)

    def __repr__(self) -> str:
        return f"Quantity({self.value!r}, {self.sensitivities!r})"

    def __add__(self, other: "Quantity | float") -> "Quantity":
        other = lift(other)
        return _binary(operator.add, self.value + other.value, self, 1.0, other, 1.0)

    __radd__ = __add__

    def __sub__(self, other: "Quantity | float") -> "Quantity":
        other = lift(other)
        return _binary(operator.sub, self.value - other.value, self, 1.0, other, -1.0)

    def __rsub__(self, other: float) -> "Quantity":
        return lift(other) - self

    def __mul__(self, other: "Quantity | float") -> "Quantity":
        other = lift(other)
        return _binary(operator.mul, self.value * other.value, self, other.value, other, self.value)

    __rmul__ = __mul__

    def __truediv__(self, other: "Quantity | float") -> "Quantity":
        other = lift(other)
        if other.value == 0:
            raise Refusal("division by zero.")
        value = self.value / other.value
        return _binary(operator.truediv, value, self, 1 / other.value, other, -value / other.value)

    def __rtruediv__(self, other: float) -> "Quantity":
        return lift(other) / self

    def __pow__(self, other: "Quantity | float") -> "Quantity":
        other = lift(other)
        base, exponent = self.value, other.value
        try:
            value = math.pow(base, exponent)
            by_base = exponent * math.pow(base, exponent - 1) if self.inputs and exponent else 0.0
            by_exponent = value * math.log(base) if other.inputs else 0.0
        except (ValueError, OverflowError):
            raise Refusal(f"{base:g} to the power {exponent:g} has no finite value or slope.") from None
        return _binary(np.power, value, self, by_base, other, by_exponent)

    def __rpow__(self, other: float) -> "Quantity":
        return lift(other) ** self

    def __neg__(self) -> "Quantity":
        return derive(-self.value, [(self, -1.0)], Step(operator.neg, (self.step,)))

    def __pos__(self) -> "Quantity":
        return self


def lift(x: Quantity | float) -> Quantity:
    return x if isinstance(x, Quantity) else Quantity.exact(x)


def derive(value: float, slopes: Iterable[tuple[Quantity, float]], step: Step) -> Quantity:
    """The chain rule: a value with its partial derivative for each quantity it was computed from."""
    sensitivities: dict[str, float] = {}
    inputs: dict[str, Input] = {}
    for operand, slope in slopes:
        _absorb(sensitivities, inputs, operand, float(slope))
    return Quantity(float(value), sensitivities, inputs, step)


def linearised(value: float, slopes: Sequence[tuple[Quantity, float]], of: str = "") -> Quantity:
    """As `derive`, where Monte Carlo cannot repeat the computation. `of` names it in the report."""
    terms = [(operand.value, slope) for operand, slope in slopes]

    def tangent(*trials: Any) -> Any:
        return sum((slope * (x - centre) for x, (centre, slope) in zip(trials, terms, strict=True)), value)

    return derive(value, slopes, Step(tangent, tuple(operand.step for operand, _ in slopes), of))


def inputs_of(quantities: Iterable[Quantity]) -> dict[str, Input]:
    inputs: dict[str, Input] = {}
    for quantity in quantities:
        for key, stated in quantity.inputs.items():
            inputs[key] = same_input(inputs.get(key, stated), stated)
    return inputs


def _binary(
    function: Callable[..., Any], value: float, a: Quantity, by_a: float, b: Quantity, by_b: float
) -> Quantity:
    sensitivities = {key: by_a * sensitivity for key, sensitivity in a.sensitivities.items()}
    inputs = a.inputs.copy()
    _absorb(sensitivities, inputs, b, by_b)
    return Quantity(value, sensitivities, inputs, Step(function, (a.step, b.step)))


def _absorb(sensitivities: dict[str, float], inputs: dict[str, Input], x: Quantity, slope: float) -> None:
    for key, sensitivity in x.sensitivities.items():
        if key in sensitivities:
            sensitivities[key] += slope * sensitivity
            inputs[key] = same_input(inputs[key], x.inputs[key])
        else:
            sensitivities[key] = slope * sensitivity
            inputs[key] = x.inputs[key]


def same_input(a: Input, b: Input) -> Input:
    if a is b:
        return a
    if not a.agrees_with(b):
        raise Refusal(
            f"the input {a.id!r} is stated twice, as {a.value:g} with u = {a.u:g} and as {b.value:g} with "
            f"u = {b.u:g}. One id is one input: state it alike, or give each its own id."
        )
    if b.correlations.keys() <= a.correlations.keys():
        return a
    return replace(a, correlations=a.correlations | b.correlations)
