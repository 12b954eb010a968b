"""The equivalent circuit, eq 1 to 14. Thermal impedances are those of one leg, in K/W."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from methods.arrays import Array, Complex
from methods.thermoelectric.spreading import modes


@dataclass(frozen=True)
class Module:
    couples: float
    seebeck: float
    leg_length: float
    leg_area: float
    leg_conductivity: float
    leg_diffusivity: float
    leg_contact: float
    """Between legs and strips. That between strips and ceramic is zero, as the paper finds."""
    strip_thickness: float
    strip_fill: float
    strip_conductivity: float
    strip_diffusivity: float
    ceramic_thickness: float
    ceramic_fill: float
    ceramic_conductivity: float
    ceramic_diffusivity: float
    sink_contact: float
    """Infinite while the module is suspended."""


@dataclass(frozen=True)
class Liquid:
    conductivity: float
    diffusivity: float
    film_coefficient: float
    depth: float


@dataclass(frozen=True)
class Layer:
    """The Warburg elements of eq 9 to 14 are `characteristic` over `tanh`, and times it."""

    characteristic: Complex
    tanh: Complex

    @classmethod
    def of(
        cls, omega: Array, thickness: float, conductivity: float, diffusivity: float, area: float
    ) -> "Layer":
        root: Any = np.sqrt(1j * omega / diffusivity) * thickness
        return cls(thickness / (conductivity * area * root), np.tanh(root))

    def over(self, admittance: Complex | float) -> Complex:
        """The two brackets of eq 4 to 8 as one fraction, given the admittance behind the layer."""
        behind = self.characteristic * admittance
        return self.characteristic * (1 + behind * self.tanh) / (behind + self.tanh)


class Circuit:
    """A module at some frequencies. All that does not depend on the liquid is computed once."""

    def __init__(self, m: Module, omega: tuple[float, ...]) -> None:
        self.module, self.omega = m, np.array(omega)
        area = m.leg_area
        self.strip = Layer.of(
            self.omega, m.strip_thickness, m.strip_conductivity, m.strip_diffusivity, area / m.strip_fill
        )
        self.ceramic = Layer.of(
            self.omega,
            m.ceramic_thickness,
            m.ceramic_conductivity,
            m.ceramic_diffusivity,
            area / m.ceramic_fill,
        )
        self.modes = modes(area, m.ceramic_fill, m.ceramic_thickness, m.ceramic_diffusivity, omega)
        self.wetted = self._spreading(0.0)
        self.sink = self._side(area / (m.sink_contact * m.ceramic_fill), self._spreading(m.sink_contact))
        root = np.sqrt(1j * self.omega / m.leg_diffusivity) * m.leg_length
        self.decay, self.leg = np.exp(-root), m.leg_conductivity * area / m.leg_length * root

    def thermoelectric(self, kelvin: float, liquid: Liquid | None) -> Complex:
        """The last term of eq 1. Without a liquid, the top is insulated."""
        m = self.module
        if liquid is None:
            top = self._side(0.0, self._spreading(np.inf))
        else:
            area = m.leg_area / m.ceramic_fill
            layer = Layer.of(self.omega, liquid.depth, liquid.conductivity, liquid.diffusivity, area)
            top = self._side(1 / layer.over(area * liquid.film_coefficient), self.wetted)  # eq 8
        sink, leg, decay = self.sink, self.leg, self.decay
        cosh, sinh = (1 + decay**2) / 2, (1 - decay**2) / 2  # each times the decay
        at_0 = (cosh + sinh / (sink * leg) - decay) / (  # eq 2
            leg * sinh + cosh / sink + cosh / top + sinh / (sink * top * leg)
        )
        at_length = (decay - at_0 * decay / top - cosh) / (leg * sinh + cosh / sink)  # eq 3
        return -2 * m.couples * m.seebeck**2 * kelvin * (at_length - at_0)

    def _spreading(self, contact: float) -> Complex:
        m = self.module
        return self.modes.impedance(m.ceramic_conductivity, contact) * m.strip_fill / m.leg_area

    def _side(self, outer: Complex | float, spreading: Complex) -> Complex:
        """Eq 4 and 5, or 6 and 7, from the admittance at the ceramic's outer face."""
        ceramic = spreading + self.ceramic.over(outer)
        return self.module.leg_contact / self.module.leg_area + self.strip.over(1 / ceramic)


circuit = lru_cache(maxsize=16)(Circuit)
