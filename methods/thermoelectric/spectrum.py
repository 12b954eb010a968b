"""One measured spectrum, and the fit of the circuit to it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np

from methods.arrays import Array, Complex
from methods.case import Case, Readings
from methods.fit_exhibits import scatter_of
from methods.refusal import Refusal
from methods.thermoelectric.circuit import Liquid, Module, circuit
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.regression import Regression, Unknown, regress, signed

LEAST_POINTS, MAX_POINTS = 15, 1000
LEAST_TOP_FREQUENCY = 50.0  # Hz; the thermal part has died away there, and leaves the ohmic resistance
_MODULE, _LIQUID = ([field.name for field in fields(kind)] for kind in (Module, Liquid))


@dataclass(frozen=True)
class Spectrum:
    file: Readings
    frequency: Array
    impedance: Complex

    @classmethod
    def of(cls, file: Readings, needed: float) -> "Spectrum":
        """`needed` is the frequency down to which it must reach."""
        columns, frequency = file.columns, file.columns["frequency"]
        if (bad := np.flatnonzero(frequency <= 0)).size:
            raise Refusal(f"{file.place(bad[0])}: the frequency is not above zero. Delete the line.")
        if not LEAST_POINTS <= len(set(frequency)) <= len(frequency) <= MAX_POINTS:
            raise Refusal(f"{file.name}: a spectrum needs {LEAST_POINTS} to {MAX_POINTS} frequencies.")
        if frequency.min() > 1.02 * needed:
            raise Refusal(
                f"{file.name}: it lacks the low frequencies. It ends at {frequency.min():.3g} Hz, and must "
                f"reach {needed:.2g} Hz to determine the result (poor-fit)."
            )
        if frequency.max() < LEAST_TOP_FREQUENCY:
            raise Refusal(
                f"{file.name}: it lacks the high frequencies. It ends at {frequency.max():.3g} Hz, and the "
                f"ohmic resistance needs {LEAST_TOP_FREQUENCY:g} Hz or more (poor-fit)."
            )
        order = np.argsort(frequency, kind="stable")
        found = cls(file, frequency[order], (columns["real"] + 1j * columns["imaginary"])[order])
        if found.thermal_resistance <= 0:
            raise Refusal(f"{file.name}: the real part does not fall with the frequency, as a module's does.")
        if found.impedance.imag[: len(order) // 3].sum() >= 0:
            raise Refusal(
                f"{file.name}: the imaginary part is positive at low frequencies, and a module's is "
                "negative. Check whether its heading should have a minus sign."
            )
        return found

    @property
    def thermal_resistance(self) -> float:
        return float(self.impedance.real[0] - self.impedance.real.min())

    def fit(self, case: Case, unknowns: Mapping[str, Unknown], givens: Mapping[str, Quantity]) -> Regression:
        """Real and imaginary parts weigh alike. The leads change between spectra, so they are free."""
        omega = 2 * math.pi * self.frequency
        grid, size = tuple(omega.tolist()), self.thermal_resistance

        def model(x: Mapping[str, float]) -> Array:
            module = Module(*(x.get(name, math.inf) for name in _MODULE))
            liquid = Liquid(*(x[name] for name in _LIQUID)) if "depth" in x else None
            thermal = circuit(module, grid).thermoelectric(x["kelvin"], liquid)
            z = 1j * omega * x["inductance"] + x["resistance"] + thermal  # eq 1
            return np.concatenate([z.real, z.imag])

        leads = {
            "inductance": signed(float(self.impedance.imag[-1] / omega[-1]), size / float(omega[-1])),
            "resistance": signed(float(self.impedance.real.min()), size),
        }
        readings = np.concatenate([self.impedance.real, self.impedance.imag])
        return regress(model, readings, {**unknowns, **leads}, givens, scatter_of(case, self.file, "Ω"))
