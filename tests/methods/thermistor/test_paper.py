"""The figures and equations of Matvienko et al. 2016."""

import math

import numpy as np
import pytest
from pytest import approx

from certificates.validation.example import rows_of
from certificates.validation.thermistor import published, session
from methods.thermistor.bridge import Bridge

PAPERS = (1394.1, 30.5, 12.0, 1150.0, 2000.0, 3444.0)


def test_the_bridge_meets_the_papers_points():
    exact, line = Bridge(*PAPERS, straight=False), Bridge(*PAPERS, straight=True)
    for bridge in (exact, line):
        assert bridge.temperature(np.array([0, 1394.1])) == approx([30.5, 40])
        assert bridge.counts(bridge.temperature(3000.0)) == approx(3000)
    assert exact.temperature(4095) == approx(60.5, abs=1)  # the top of the range, in section 6
    assert exact.power(40) == approx(6**2 / 1150, rel=1e-5)  # the bridge is balanced at 40 °C


def test_errors_at_each_level_as_in_table_1():
    steps = (1698, 1700, 1702)
    (row,) = rows_of(
        published({f"{step}": session(step, ripple=2) for step in steps}),
        "Errors over pulses, probes and sessions",
    )
    per_count = (1 / 0.175 - 1 / 0.628) / 400 / (1 / 0.628 + (1 / 0.175 - 1 / 0.628) / 4)
    assert row["One pulse"] == approx(2 * math.sqrt(6 / 5) * per_count, rel=1e-3)
    assert row["All probes, one session"] == approx(2 * per_count, rel=1e-3)
    assert row["One probe, all sessions"] == approx(0, abs=1e-9)
    assert row["One probe, one session"] == approx(math.sqrt(24 / 8) * per_count, rel=1e-3)


@pytest.mark.parametrize("film", [None, 5000.0])
def test_the_chain_of_resistances(film):
    geometry = {"bead_diameter": 1e-3, "shell_diameter": 1.6e-3, "tube_bore": 8e-3, "tube_diameter": 10e-3}
    result = published({"a": session(1700)}, **geometry, **({"film_coefficient": film} if film else {}))
    layers = ((1, 1.6, 0.4), (1.6, 8, 0.628), (8, 10, 1.1))
    parts = [math.log(b / a) / (2 * k) + (1e3 / a + 1e3 / b) / (film or math.inf) for a, b, k in layers]
    assert list(rows_of(result, "Thermal resistances")[0].values())[1:4] == approx(
        np.array(parts) / sum(parts)
    )
