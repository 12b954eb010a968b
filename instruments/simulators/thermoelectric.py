"""A simulated Peltier module: the circuit of Mendiola-Curto et al. with noise, by default their module."""

import math
from dataclasses import dataclass, replace

import numpy as np

from instruments.simulators.files import simulated_file
from methods.arrays import Array, Complex
from methods.thermoelectric.circuit import Circuit, Liquid, Module

PAPERS_MODULE = Module(
    couples=70,
    seebeck=212e-6,
    leg_length=1.6e-3,
    leg_area=1.05e-3**2,
    leg_conductivity=1.67,
    leg_diffusivity=1.2e-6,
    leg_contact=1.21e-5,
    strip_thickness=0.3e-3,
    strip_fill=0.56,
    strip_conductivity=400.0,
    strip_diffusivity=110e-6,
    ceramic_thickness=0.7e-3,
    ceramic_fill=0.26,
    ceramic_conductivity=24.4,
    ceramic_diffusivity=10e-6,
    sink_contact=2.05e-4,
)
FITTED = ("leg_conductivity", "leg_contact", "ceramic_conductivity", "sink_contact")
IN_VACUUM = 1.53 / 1.67  # the legs' conductivity, over what it seems in air


@dataclass(frozen=True)
class Peltier:
    module: Module = PAPERS_MODULE
    celsius: float = 24.5
    noise: float = 1e-4
    lowest: float = 0.002

    @property
    def constants(self) -> dict[str, float]:
        """What a case states of the module."""
        return {key: value for key, value in vars(self.module).items() if key not in FITTED}

    def in_vacuum(self) -> "Peltier":
        legs = IN_VACUUM * self.module.leg_conductivity
        return replace(self, module=replace(self.module, sink_contact=math.inf, leg_conductivity=legs))

    def thermal(self, omega: Array, celsius: float, liquid: Liquid | None) -> Complex:
        return Circuit(self.module, tuple(omega)).thermoelectric(celsius + 273.15, liquid)

    def suspended(self, random: np.random.Generator) -> bytes:
        return self.in_vacuum().mounted(random)

    def mounted(self, random: np.random.Generator, liquid: Liquid | None = None) -> bytes:
        frequency = np.geomspace(self.lowest, 1e5, 50)
        omega = 2 * np.pi * frequency
        z = self.thermal(omega, self.celsius, liquid)
        z += random.normal(2.34, 0.005) + 1j * omega * random.uniform(1e-7, 5e-7)
        z += random.normal(0, self.noise, 50) + 1j * random.normal(0, self.noise, 50)
        rows = (f"{f:.7g},{one.real:.6f},{-one.imag:.6f}" for f, one in zip(frequency, z, strict=True))
        return simulated_file("Frequency (Hz),Z' (Ω),-Z'' (Ω)", *rows)
