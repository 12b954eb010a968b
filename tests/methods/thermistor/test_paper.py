"""The figures and equations of Matvienko et al. 2016."""

import math

import numpy as np
import pytest
from pytest import approx

from methods.thermistor.bridge import Bridge
from studies.in_memory import evaluate_stated
from tests.cases import table, table_of

PAPERS = (1394.1, 30.5, 12.0, 1150.0, 2000.0, 3444.0)
PER_COUNT = 9.5 / 1394.1
GAINS, SIZES = np.array([0.99, 1.0, 1.01]), np.array([0.96, 1.0, 1.04])


def test_the_bridge_meets_the_papers_points():
    exact, line = Bridge(*PAPERS, straight=False), Bridge(*PAPERS, straight=True)
    for bridge in (exact, line):
        assert bridge.temperature(np.array([0, 1394.1])) == approx([30.5, 40])
        assert bridge.counts(bridge.temperature(3000.0)) == approx(3000)
    assert exact.temperature(4095) == approx(60.5, abs=1)  # the top of the range, in section 6
    assert exact.power(40) == approx(6**2 / 1150, rel=1e-5)  # the bridge is balanced at 40 °C


def session(step, start=1394.1, ripple=0.0):
    """Three probes whose counts follow eq 12 exactly, with Kp = 0.15. The first two pulses are far off."""
    rows = []
    for pulse in range(1, 9):
        first = GAINS * start - 70 * (pulse < 3)
        rise = SIZES * step + (1394.1 - start) * 0.15 + 90 * (pulse < 3) + ripple * (-1) ** pulse
        rows += [(pulse, time, *(first + rise * time / 6)) for time in (0, 3, 6)]
    return table("Pulse,Time (s),Probe 1,Probe 2,Probe 3", rows)


def evaluate(sessions, **inputs):
    references = [
        {"name": "water", "conductivity": 0.628, "temperature": 39.5, "files": ["cool"]},
        {"name": "water", "temperature": 40.5, "files": ["warm"]},
        {"name": "ethanol", "conductivity": 0.175, "files": ["ethanol"]},
    ]
    files = {
        name: session(1600, 1394.1 + side * 0.5 / PER_COUNT) for name, side in (("cool", -1), ("warm", 1))
    }
    stated = {
        "method": "thermistor",
        "temperature": 40.0,
        "options": {"calibration": "published"},
        "inputs": inputs,
    }
    stated |= {"references": references, "samples": [{"name": "A", "files": list(sessions)}]}
    return evaluate_stated(stated, files | {"ethanol": session(2000)} | sessions)


def test_equations_7_to_12():
    result = evaluate({"a": session(1700, start=1420)}, shell_diameter=1.6e-3)
    found = result["calibration"]
    for key, expected in (("kn", 1 / GAINS), ("kp", [0.15] * 3), ("kk", 1 / SIZES)):
        assert [probe[key] for probe in found["probes"]] == approx(expected)

    ideal = 6**2 / 1150 / (4 * math.pi * 0.8e-3)
    kpf = (2000 - 1600) * PER_COUNT / (ideal / 0.175 - ideal / 0.628)  # eq 9
    offset = 2000 * PER_COUNT - kpf * ideal / 0.175  # eq 10, corrected
    assert (found["kpf"], found["delta_t0"]) == approx((kpf, offset), rel=1e-5)
    assert result["samples"]["A"]["conductivity"]["value"] == approx(
        ideal * kpf / (1700 * PER_COUNT - offset), rel=1e-5
    )


def test_errors_at_each_level_as_in_table_1():
    steps = (1698, 1700, 1702)
    (row,) = table_of(
        evaluate({f"{step}": session(step, ripple=2) for step in steps}),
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
    result = evaluate({"a": session(1700)}, **geometry, **({"film_coefficient": film} if film else {}))
    layers = ((1, 1.6, 0.4), (1.6, 8, 0.628), (8, 10, 1.1))
    parts = [math.log(b / a) / (2 * k) + (1e3 / a + 1e3 / b) / (film or math.inf) for a, b, k in layers]
    assert list(table_of(result, "Thermal resistances")[0].values())[1:4] == approx(
        np.array(parts) / sum(parts)
    )
