"""The thermistor array."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from certificates.validation.example import Example, Figure, data_file
from methods.thermistor.bridge import Bridge
from metrology.cases.in_memory import evaluate_stated

SOURCE = "Matvienko et al. 2016"
_AT_40, _PER_COUNT = 1394.1, 9.5 / 1394.1
_GAINS, _SIZES, _KP = np.array([0.99, 1.0, 1.01]), np.array([0.96, 1.0, 1.04]), 0.15


def session(step: float, start: float = _AT_40, ripple: float = 0.0) -> bytes:
    """Three probes whose counts follow eq 12 exactly. The first two pulses are far off."""
    rows = []
    for pulse in range(1, 9):
        first = _GAINS * start - 70 * (pulse < 3)
        rise = _SIZES * step + (_AT_40 - start) * _KP + 90 * (pulse < 3) + ripple * (-1) ** pulse
        rows += [(pulse, time, *(first + rise * time / 6)) for time in (0, 3, 6)]
    return data_file("Pulse,Time (s),Probe 1,Probe 2,Probe 3", rows)


def published(sessions: dict[str, bytes], **inputs: float) -> dict[str, Any]:
    files = {
        name: session(1600, _AT_40 + side * 0.5 / _PER_COUNT) for name, side in (("cool", -1), ("warm", 1))
    }
    stated = {
        "method": "thermistor",
        "temperature": 40.0,
        "options": {"calibration": "published"},
        "inputs": inputs,
        "references": [
            {"name": "water", "conductivity": 0.628, "temperature": 39.5, "files": ["cool"]},
            {"name": "water", "temperature": 40.5, "files": ["warm"]},
            {"name": "ethanol", "conductivity": 0.175, "files": ["ethanol"]},
        ],
        "samples": [{"name": "A", "files": list(sessions)}],
    }
    return evaluate_stated(stated, files | {"ethanol": session(2000)} | sessions)


def _equations() -> Iterator[Figure]:
    bridge = Bridge(_AT_40, 30.5, 12.0, 1150.0, 2000.0, 3444.0, straight=False)
    yield Figure("Top of the bridge's range (°C)", 60.5, float(bridge.temperature(np.array(4095.0))), 1)
    result = published({"a": session(1700, start=1420)}, shell_diameter=1.6e-3)
    found, ideal = result["calibration"], 6**2 / 1150 / (4 * math.pi * 0.8e-3)
    for number, (probe, gain, size) in enumerate(zip(found["probes"], _GAINS, _SIZES, strict=True), 1):
        for key, expected in (("kn", 1 / gain), ("kp", _KP), ("kk", 1 / size)):
            yield Figure(f"Probe {number}: {key.capitalize()}", expected, probe[key], 1e-6)
    kpf = (2000 - 1600) * _PER_COUNT / (ideal / 0.175 - ideal / 0.628)  # eq 9
    offset = 2000 * _PER_COUNT - kpf * ideal / 0.175  # eq 10, without its misprint
    k = ideal * kpf / (1700 * _PER_COUNT - offset)
    yield Figure("Kpf", kpf, found["kpf"], 1e-5 * kpf)
    yield Figure("ΔT0 (K)", offset, found["delta_t0"], 1e-5 * offset)
    yield Figure("Conductivity (W/(m K))", k, result["samples"]["A"]["conductivity"]["value"], 1e-5 * k)


EXAMPLES = (
    Example(
        SOURCE,
        "Equations 7 to 12",
        _equations,
        "Simulated: the paper prints no counts, so its Table 1 cannot be computed again. But for the "
        "first row, the source's values are its equations in closed form, for sessions that follow them.",
    ),
)
