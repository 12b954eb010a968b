"""A simulated hot ball: eq 1 of Brionizio et al. at the surface, behind the ball's own resistance (eq 15)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import erfcx

from instruments.simulators.files import simulated_file
from methods.arrays import Array

BEFORE, HEATED, AFTER = 5, 95, 50


@dataclass(frozen=True)
class Ball:
    radius: float = 0.7e-3
    inner_resistance: float = 65.0
    """K/W, between the thermistor and the surface."""
    leak: float = 3.0e-3
    """W/K, through the cable."""
    noise: float = 0.003
    thermometer_offset: float = 0.0
    thermometer_gain: float = 1.0
    power_gain: float = 1.0
    """True power over the setting."""

    def rise(self, conductivity: float, power: float, time: Array) -> Array:
        """Of the thermistor, after `time` of heating. The heat capacity is typical of ethanol in water."""
        time = np.maximum(time, 0)
        diffusivity = conductivity / 3.5e6
        liquid = (1 - erfcx(np.sqrt(diffusivity * time) / self.radius)) / (
            4 * np.pi * self.radius * conductivity
        )
        resistance = liquid - self.inner_resistance * np.expm1(-time / 1.5)
        return power * self.power_gain * resistance / (1 + self.leak * resistance)

    def indicates(self, celsius: Array) -> Array:
        return 20 + (celsius - 20) * self.thermometer_gain + self.thermometer_offset

    def cycle(
        self,
        conductivity: float,
        random: np.random.Generator,
        power: float = 0.008,
        bath: float = 20.0,
        heated: int = HEATED,
    ) -> bytes:
        """A logger's file of one cycle at 1 Hz."""
        time = np.arange(BEFORE + heated + AFTER)
        since = (time - BEFORE + 1).astype(np.float64)
        rise = self.rise(conductivity, power, since) - self.rise(conductivity, power, since - heated)
        indicated = self.indicates(bath + rise) + random.normal(0, self.noise, len(time))
        setting = np.where((since > 0) & (since <= heated), 1e3 * power, 0)
        rows = (f"{t},{reading:.3f},{q:.2f}" for t, reading, q in zip(time, indicated, setting, strict=True))
        return simulated_file("Time (s),Temperature (°C),Power (mW)", *rows)

    def sweep(self, conductivity: float, random: np.random.Generator, onset: float = np.inf) -> bytes:
        """Thirty powers from 1 to 14 mW. Beyond `onset`, convection takes a fifth off the slope."""
        power = np.linspace(1e-3, 14e-3, 30)
        per_watt = self.rise(conductivity, 1.0, np.array(HEATED))
        step = per_watt * (power - 0.2 * np.maximum(power - onset, 0)) + random.normal(
            0, self.noise, len(power)
        )
        rows = (f"{1e3 * q:.3f},{rise:.4f}" for q, rise in zip(power, step, strict=True))
        return simulated_file("Power (mW),Temperature step (K)", *rows)

    def thermometer_points(self, random: np.random.Generator) -> bytes:
        """Against a faultless reference, from 15 to 30 °C."""
        bath = np.linspace(15, 30, 7)
        indicated = self.indicates(bath) + random.normal(0, self.noise, len(bath))
        rows = (f"{reading:.3f},{reference:.3f}" for reading, reference in zip(indicated, bath, strict=True))
        return simulated_file("Indication (°C),Reference (°C)", *rows)

    def power_points(self, random: np.random.Generator) -> bytes:
        """Against faultless multimeters, on a heater of 100 Ω."""
        setting = np.linspace(2e-3, 14e-3, 7)
        amperes = np.sqrt((setting * self.power_gain + random.normal(0, 2e-6, len(setting))) / 100)
        rows = (f"{1e3 * q:.2f},{100 * i:.6f},{1e3 * i:.5f}" for q, i in zip(setting, amperes, strict=True))
        return simulated_file("Indication (mW),Voltage (V),Current (mA)", *rows)
