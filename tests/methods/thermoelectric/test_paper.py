"""The figures of Mendiola-Curto et al. 2024, beyond those that `metrology validate` checks."""

import math

import numpy as np
import pytest
from pytest import approx

from certificates.validation.example import rows_of
from certificates.validation.thermoelectric import DEPTH, redrawn
from instruments.simulators.thermoelectric import PAPERS_MODULE
from methods.thermoelectric.circuit import Circuit, Liquid
from tests.cases import codes


def literal(omega, m, liquid):
    """Eq 1 to 15 term by term as printed, with 150 terms of each series."""

    def warburg(length, fill, conductivity, diffusivity):
        root = np.sqrt(1j * omega * length**2 / diffusivity)
        size = length * fill / (conductivity * m.leg_area) / root
        return (
            size / np.tanh(root),
            size * np.tanh(root),
            (conductivity * m.leg_area * root / (length * fill)) ** 2,
        )

    def through(layer, behind):
        adiabatic, constant, factor = layer
        return 1 / (1 / adiabatic + 1 / behind) + 1 / (1 / constant + factor * behind)

    def spreading(r):
        x2, y1 = math.sqrt(m.leg_area / m.ceramic_fill), math.sqrt(m.leg_area) / 2
        x1, y2, n, k = x2 / 2 + y1, x2 / 2, np.arange(1, 151)[:, None], m.ceramic_conductivity
        a, b = n * np.pi / x2, n.T * np.pi / y2

        def series(top, squares):
            gamma = np.sqrt(squares + 1j * omega / m.ceramic_diffusivity)
            tanh = np.tanh(gamma * m.ceramic_thickness)
            return np.sum(top / gamma * (gamma * k * r + tanh) / (gamma * k * tanh * r + 1)) / k

        along, across = np.sin(a * x1) ** 2 / n**2, np.sin(b * y1) ** 2 / n.T**2
        single = 2 * x2 * y1 / (x1 * y2) * series(along, a**2)
        single += 2 * y2 * x1 / (y1 * x2) * series(across, b**2)
        return single / np.pi**2 + 4 * x2 * y2 / (np.pi**4 * x1 * y1) * series(along * across, a**2 + b**2)

    def side(behind, r):
        ceramic = warburg(m.ceramic_thickness, m.ceramic_fill, m.ceramic_conductivity, m.ceramic_diffusivity)
        strip = warburg(m.strip_thickness, m.strip_fill, m.strip_conductivity, m.strip_diffusivity)
        return m.leg_contact / m.leg_area + through(
            strip, spreading(r) * m.strip_fill / m.leg_area + through(ceramic, behind)
        )

    layer = warburg(liquid.depth, m.ceramic_fill, liquid.conductivity, liquid.diffusivity)
    top = side(through(layer, m.ceramic_fill / (m.leg_area * liquid.film_coefficient)), 0)
    sink = side(m.sink_contact * m.ceramic_fill / m.leg_area, m.sink_contact)
    # The leg as a quadrupole, in place of eq 2 and 3: heat enters one end as it leaves the other.
    root = np.sqrt(1j * omega * m.leg_length**2 / m.leg_diffusivity)
    leg = m.leg_conductivity * m.leg_area / m.leg_length * root
    own, mutual = leg / np.tanh(root), leg / np.sinh(root)
    ends = np.linalg.solve([[own + 1 / top, -mutual], [-mutual, own + 1 / sink]], [1, -1])
    return 2 * m.couples * m.seebeck**2 * 297.65 * (ends[0] - ends[1])


def test_the_circuit_is_equations_1_to_15():
    omega, water = 2 * np.pi * np.geomspace(0.002, 2000, 7), Liquid(0.566, 1.43e-7, 33.1, DEPTH)
    found = Circuit(PAPERS_MODULE, tuple(omega)).thermoelectric(297.65, water)
    assert found == approx([literal(one, PAPERS_MODULE, water) for one in omega], abs=2e-6)


def test_the_first_water_spectrum_agrees_with_an_independent_program():
    omega = 2 * np.pi * np.geomspace(0.002, 1e5, 50)[[0, 10, 20, 30, 49]]
    thermal = Circuit(PAPERS_MODULE, tuple(omega)).thermoelectric(297.65, Liquid(0.566, 1.43e-7, 33.1, DEPTH))
    expected = [
        3.51667 - 0.47300j,
        2.56336 - 0.17520j,
        2.38051 - 0.02605j,
        2.35892 - 0.00827j,
        2.33198 + 0.26460j,
    ]
    assert 2.33 + 4.24e-7j * omega + thermal == approx(expected, abs=1e-5)


@pytest.fixture(scope="module")
def water():
    known = {"conductivity": {"value": 0.595, "u": 0.003}, "specific_heat": {"value": 4180.0, "u": 5.0}}
    return redrawn("water", reference=known)


def test_the_suspended_stage_of_table_1_comes_back(water):
    suspended, _ = rows_of(water, "Fits to the module's spectra")
    assert list(suspended.values())[1:4] == approx([1.53, 12.1, 24.4], rel=0.001)


def test_table_3s_water_is_low_and_its_en_fails(water):
    found = water["samples"]["water"]
    assert found["conductivity"]["u"] == approx((0.566 - 0.531) / math.sqrt(12), rel=0.001)
    relative = [
        found[key]["u"] / found[key]["value"] for key in ("conductivity", "diffusivity", "specific_heat")
    ]
    assert relative[2] == approx(math.hypot(*relative[:2]))
    assert [row["Deviation"] for row in rows_of(water, "Deviation from the reference values")] == approx(
        [-0.0839, -0.029], abs=0.0003
    )
    assert (found["conductivity"]["en"] < -2, codes(water)) == (True, {"en-exceeded", "incomplete-budget"})
