"""The figures of Tada et al. 1978 for liquids, and traces with known truth."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.special import erfcx

from certificates.validation.example import contributions, data_file, rows_of
from instruments.simulators.laser_flash import FlashRig
from methods.laser_flash import pulse, three_layers, validity
from methods.refusal import Refusal
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes, edited, k_of

AREA = math.pi * 6.5e-3**2 / 4
DISK = {
    "disk_diameter": 6.5e-3,
    "disk_thickness": 0.247e-3,
    "disk_specific_heat": 385.0,
    "disk_diffusivity": 1.16e-4,
}
RIG = FlashRig(disk_time=0.247e-3**2 / 1.16e-4)
INPUTS = DISK | {"disk_mass": RIG.heat_capacity_per_area * AREA / 385, "pulse_length": RIG.pulse_length}
WATER = {"name": "A", "density": 997.9, "specific_heat": 4183.0, "files": ["a.csv"]}
EFFUSIVITY = math.sqrt(0.6 * 997.9 * 4183)
TRACE = RIG.liquid_trace(EFFUSIVITY, np.random.default_rng(1))
BLANK = RIG.liquid_trace(None, np.random.default_rng(2))


def measure(trace=TRACE, blank=BLANK, inputs=INPUTS, sample=WATER, **more):
    stated = {
        "method": "laser-flash",
        "inputs": inputs,
        "calibration": {"blank": ["blank.csv"]},
        "samples": [sample],
    }
    return evaluate_stated(stated | more, {"a.csv": trace, "blank.csv": blank})


def figure_10(mass):
    """Redrawn from the printed fit: T0 = 2.38 K and h = 1.917. The blank follows eq 34 with h2 = 0.018."""

    def redrawn(curve):
        return data_file(
            "Time (ms),Temperature (°C)",
            [(t, 21.3 + 2.38 * curve(t / 1e3) if t >= 0 else 21.3) for t in range(-20, 520)],
        )

    trace = redrawn(lambda t: erfcx(1.917 * t**0.5))
    blank = redrawn(lambda t: 1 - 4 * 0.018 * math.sqrt(t / math.pi))
    inputs = DISK | {"disk_mass": mass, "disk_diffusivity": 1.1e-4}
    return measure(trace, blank, inputs, options={"model": "published"})


def test_the_papers_water_run():
    """The paper weighs its disk and prints no mass. 72.23 mg is worked back from its 0.607 W/(m K)."""
    result = figure_10(72.23e-6)
    (shot,) = rows_of(result, "Shots")
    assert (shot["T0"], shot["h (1/√s)"], result["calibration"]["heat_loss"]["value"]) == approx(
        (2.38, 1.917, 0.018)
    )
    assert k_of(result)["value"] == approx((1.899 * 72.23e-6 * 385 / AREA) ** 2 / (997.9 * 4183))
    assert rows_of(result, "Validity")[0]["H1"] == approx(0.045, abs=0.0005)


def test_handbook_copper_would_give_another_result():
    assert k_of(figure_10(8933 * AREA * 0.247e-3))["value"] == approx(0.623, abs=0.001)


def test_the_papers_rayleigh_number():
    """Its Ra·d of 220 cm means a layer of 3 mm, and water at 20 °C then gives its 730."""
    assert validity.rayleigh(2.07e-4, 2, 3e-3, 1.004e-6, 1.43e-7) == approx(730, rel=0.05)


@pytest.mark.parametrize("liquid", [0.01, 0.1, 0.4, 1.5])
def test_the_series_agrees_with_the_inverted_laplace_transform(liquid):
    rig, time = FlashRig(1.0, 1.0, 0.02, pulse_length=1.5), np.array([3.0, 20, 900])
    found = pulse.response(lambda t: three_layers.front(t, liquid, 0.02), time, "triangle", 1.5)
    assert found == approx(rig.front(liquid, time), rel=1e-5)


def test_both_faces_follow_equation_23_for_a_small_h1():
    time = np.array([2.0, 10, 500])
    for face in (three_layers.front, three_layers.rear):
        assert face(time, 0.02, 1.5e-4) == approx(erfcx(0.02015 * np.sqrt(time)), rel=0.003)


@pytest.mark.parametrize("k", [0.13, 0.6, 2.0])
def test_the_exact_solution_removes_the_simple_fits_error(k):
    clean, random = FlashRig(disk_time=RIG.disk_time, noise=0), np.random.default_rng(1)
    result = measure(
        clean.liquid_trace(math.sqrt(k * 997.9 * 4183), random), clean.liquid_trace(None, random)
    )
    (shot,) = rows_of(result, "Shots")
    assert k_of(result)["value"] == approx(k, rel=3e-4)
    assert shot["k by eq 23"] == approx(k, rel=0.02)
    (size,) = (size for source, size in contributions(k_of(result)).items() if "model error" in source)
    assert size == approx(abs(shot["k by eq 23"] - k_of(result)["value"]) / math.sqrt(3))


def test_the_disks_errors_count_twice_and_its_diameters_four_times():
    uncertain = {
        key: {"value": INPUTS[key], "u": 0.001 * INPUTS[key]} for key in ("disk_mass", "disk_diameter")
    }
    found = k_of(measure(inputs=INPUTS | uncertain))
    relative = {source: size / found["value"] for source, size in contributions(found).items()}
    assert (relative["Mass of the disk"], relative["Diameter of the disk"]) == approx((0.002, 0.004))


@pytest.mark.parametrize(
    "change",
    [
        {"trace": edited(TRACE, lambda rows: np.add(rows, [20, 0]))},
        {
            "trace": edited(TRACE, lambda rows: rows * [1, 41e-6]).replace(
                "Temperature (°C)".encode(), b"Voltage (V)"
            )
        },
        {"inputs": {key: value for key, value in INPUTS.items() if key != "pulse_length"}},
    ],
    ids=["time from the file's start", "thermocouple volts", "pulse not stated"],
)
def test_other_recordings_still_cover_the_truth(change):
    found = k_of(measure(**change))
    assert found["value"] == approx(0.6, abs=found["U"])
    assert found["U"] < 0.012


def test_a_drift_that_the_pre_trigger_shows_is_taken_out():
    time = np.arange(-500, 550) / 1e3
    celsius = (
        21.3
        + 0.02 * time
        + 2.4 * RIG.front(EFFUSIVITY, time)
        + np.random.default_rng(1).normal(0, 0.002, len(time))
    )
    found = k_of(measure(data_file("Time (s),Temperature (°C)", zip(time, celsius.round(4), strict=True))))
    assert found["value"] == approx(0.6, abs=found["U"])
    assert contributions(found)["a.csv: drift of the baseline"] < found["U"] < 0.01


def test_coarse_steps_are_no_poor_fit_and_the_baselines_rounding_counts():
    clean = FlashRig(disk_time=RIG.disk_time, noise=0, room=21.304).liquid_trace(
        EFFUSIVITY, np.random.default_rng(1)
    )
    result = measure(edited(clean, lambda rows: np.c_[rows[:, 0], rows[:, 1].round(2)]))
    assert "poor-fit" not in codes(result)
    assert 0.001 < abs(k_of(result)["value"] - 0.6) < k_of(result)["U"]


def test_the_published_fit_is_warned_under_a_long_pulse():
    slow = FlashRig(disk_time=RIG.disk_time, pulse_length=0.005).liquid_trace(
        EFFUSIVITY, np.random.default_rng(1)
    )
    assert "poor-fit" in codes(
        measure(slow, inputs=INPUTS | {"pulse_length": 0.005}, options={"model": "published"})
    )


def test_a_stored_disk_gives_what_one_case_gives():
    inputs = INPUTS | {"disk_specific_heat": {"value": 385.0, "u": 2.0}}
    paths = {"disk": measure(inputs=inputs, samples=[]), "a.csv": TRACE}
    stated = {
        "method": "laser-flash",
        "uses": {"sensor": "disk"},
        "inputs": {"pulse_length": RIG.pulse_length},
    }
    found = k_of(evaluate_stated(stated | {"samples": [WATER]}, paths, "later"))
    expected = k_of(measure(inputs=inputs))
    assert (found["value"], found["u"]) == approx((expected["value"], expected["u"]))


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"trace": RIG.liquid_trace(5000, np.random.default_rng(1))}, {"disk-not-uniform"}),
        ({"sample": WATER | {"depth": 0.4e-3}}, {"layer-too-thin"}),
        ({"sample": WATER | {"depth": 0.02, "viscosity": 1e-3, "expansion": 2.1e-4}}, {"convection"}),
        ({"sample": WATER | {"depth": 0.002, "viscosity": 1e-3}}, set()),
        ({"trace": edited(TRACE, lambda rows: rows + np.outer(rows[:, 0] > 200, [0, 0.08]))}, {"poor-fit"}),
    ],
)
def test_validity(change, expected):
    assert codes(measure(**change)) - {"no-uncertainty"} == expected  # the disk is stated as exact


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"trace": edited(TRACE, lambda rows: rows[:1200])}, "a.csv: the trace is truncated. It ends 279 ms"),
        ({"trace": edited(TRACE, lambda rows: rows[:30])}, "a.csv: the trace is truncated"),
        (
            {"trace": edited(TRACE, lambda rows: rows.clip(None, [1e9, 22.9]))},
            r"a.csv, line \d+: the trace is clipped",
        ),
        (
            {"trace": edited(TRACE, lambda rows: np.c_[rows[:, 0], np.resize(rows[:70, 1], len(rows))])},
            "no pulse",
        ),
        ({"trace": edited(TRACE, lambda rows: rows.clip([-1e9, 21.32]))}, "line 3: the trace is clipped"),
        ({"trace": edited(TRACE, lambda rows: rows * [1, -1])}, "no pulse.*polarity"),
        ({"trace": edited(TRACE, lambda rows: rows[78:])}, "before the pulse"),
        (
            {"trace": edited(TRACE, lambda rows: np.where(rows == 100, np.nan, rows))},
            "line 483: the time is 'nan'",
        ),
        ({"trace": RIG.solid_trace(0.6, 0.0, np.random.default_rng(1))}, "rises slowly"),
        ({"trace": RIG.liquid_trace(None, np.random.default_rng(3))}, "Does the liquid touch it"),
        ({"blank": TRACE}, "A blank is the dry disk in air"),
        ({"calibration": {}}, "either blank traces"),
        ({"inputs": INPUTS | {"disk_mass": 0.0732}}, "Check their units"),
        ({"sample": {"name": "A", "files": ["a.csv"]}}, "needs the liquid's density"),
    ],
)
def test_bad_input_is_refused_with_its_cause(change, message):
    with pytest.raises(Refusal, match=message):
        measure(**change)
