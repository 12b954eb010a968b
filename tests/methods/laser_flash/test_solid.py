import numpy as np
import pytest
from pytest import approx
from scipy import signal

from certificates.validation.example import contributions, data_file, rows_of
from instruments.simulators.laser_flash import FlashRig
from methods.laser_flash import slab
from methods.refusal import Refusal
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes, edited

THICKNESS, DIFFUSIVITY = 0.935e-3, 2.2e-5  # the paper's iron
SLAB_TIME = THICKNESS**2 / DIFFUSIVITY


def trace(biot=0.0, noise=0.003):
    return FlashRig(noise=noise).solid_trace(SLAB_TIME, biot, np.random.default_rng(1))


def measure(data, options=None, pulse_length=0.822e-3, paths=None, name="case", uses=None, **sample):
    stated = {
        "method": "laser-flash-solid",
        "options": options or {},
        "uses": uses or {},
        "inputs": {"pulse_length": pulse_length},
        "samples": [{"name": "A", "thickness": THICKNESS, "files": ["a.csv"], **sample}],
    }
    return evaluate_stated(stated, {"a.csv": data, **(paths or {})}, name)


def diffusivity(result):
    return result["samples"]["A"]["diffusivity"]


def test_the_papers_iron_by_each_procedure():
    """Its half time is 1.43 characteristic times, not Parker's 1.37; and 0.220 cm²/s is 0.787 W/(cm K)."""
    result = measure(trace(noise=0), density=7870.0, specific_heat=454.5)
    (row,) = rows_of(result, "Diffusivity by each procedure")
    assert row["t½ (ms)"] / 1e3 / (SLAB_TIME / np.pi**2) == approx(1.43, abs=0.01)
    assert row["Half time"] == approx(22 * 1.37 / 1.43, rel=0.007)  # 1.43 is read from a graph
    assert (row["Whole curve"], row["Eq 28"]) == (approx(22, rel=1e-4), approx(22, rel=0.005))
    assert row["Half time, pulse-corrected"] == approx(22, rel=0.002)
    assert result["samples"]["A"]["conductivity"]["value"] == approx(78.7, abs=0.05)


def test_without_pulse_and_loss_the_half_time_is_parkers():
    assert slab.rear(np.array([slab.PARKER, 5]), 1e-9, "triangle", 0) == approx([0.5, 1], abs=1e-4)


@pytest.mark.parametrize(("biot", "length"), [(0.01, 0.002), (0.5, 0.05), (5, 0.4)])
def test_the_series_agrees_with_the_inverted_laplace_transform(biot, length):
    time = np.linspace(-0.1, 2, 90)
    assert slab.rear(time, biot, "triangle", length) == approx(
        FlashRig(pulse_length=length).rear(1, biot, time), abs=2e-5
    )


def test_a_rectangular_pulse_is_the_mean_of_delayed_flashes():
    time, delays = np.linspace(0.05, 1, 20), (np.arange(200) + 0.5) / 200 * 0.08
    flashes = [slab.rear(time - delay, 0.1, "rectangle", 0) for delay in delays]
    assert slab.rear(time, 0.1, "rectangle", 0.08) == approx(np.mean(flashes, axis=0), abs=1e-5)


def test_heat_loss_misleads_all_but_the_whole_curve():
    result = measure(trace(biot=0.3))
    (row,) = rows_of(result, "Diffusivity by each procedure")
    assert diffusivity(result)["value"] == approx(DIFFUSIVITY, abs=1.5 * diffusivity(result)["U"])
    assert (row["Biot"], codes(result)) == (approx(0.3, rel=0.01), set())
    assert row["Half time, pulse-corrected"] > 22 * 1.1
    assert codes(measure(trace(biot=0.3), {"model": "published"})) == {"poor-fit"}
    assert codes(measure(trace(), {"model": "published"})) == set()


def test_the_thickness_counts_twice():
    found = diffusivity(measure(trace(), thickness={"value": THICKNESS, "u": THICKNESS / 1000}))
    assert contributions(found)["A: Thickness"] == approx(0.002 * found["value"])


def test_a_lagging_detector_widens_the_uncertainty_and_a_wrong_time_0_is_said():
    lagging = diffusivity(measure(edited(trace(noise=0.02), lambda rows: np.add(rows, [0.2, 0]))))
    assert 0.02 < 1 - lagging["value"] / DIFFUSIVITY < lagging["U"] / lagging["value"]
    assert codes(measure(edited(trace(noise=0.05), lambda rows: np.add(rows, [1.5, 0])))) == {"poor-fit"}


def test_spikes_coarse_steps_and_no_baseline_do_no_harm():
    def roughened(rows):
        rows[300::400, 1] += 1.5
        return np.c_[rows[:, 0], (rows[:, 1] / 0.08).round() * 0.08][rows[:, 0] > 0]

    result = measure(edited(trace(0.1, noise=0.05), roughened))
    assert diffusivity(result)["value"] == approx(DIFFUSIVITY, abs=1.5 * diffusivity(result)["U"])
    assert "a.csv: 3 spike(s) are left out of the fit." in result["notes"]


@pytest.mark.parametrize(
    "disturbance",
    [
        lambda t: 9.0 * ((t >= 0) & (t < 0.82)),
        lambda t: 0.004 * t,
        lambda t: signal.lfilter([1], [1, -0.9], np.random.default_rng(2).normal(0, 0.004, len(t))),
    ],
    ids=["stray light", "drift", "filtered noise"],
)
def test_disturbances_of_real_rigs(disturbance):
    result = measure(
        edited(trace(0.05, 0.001), lambda rows: np.c_[rows[:, 0], rows[:, 1] + disturbance(rows[:, 0])])
    )
    assert diffusivity(result)["value"] == approx(DIFFUSIVITY, abs=1.5 * diffusivity(result)["U"])
    assert codes(result) == set()


def test_the_layouts_of_two_commercial_rigs():
    rows = [line.split(",") for line in trace(0.1).decode().splitlines()[2:]]
    with_model = "t_in_ms  \tRise_in_V\tt_modell\tY_modell\r\n" + "".join(
        f"{t} \t{y} " + ("\t0.1\t0.2" if number < 200 else "") + "\r\n" for number, (t, y) in enumerate(rows)
    )
    bare = "474.232\n" + "".join(
        f"{float(t) / 1e3:.9f}   {float(y) - 21.5:.4f}  2.00343E-0001\n" for t, y in rows
    )
    expected = diffusivity(measure(trace(0.1)))["value"]
    assert diffusivity(measure(with_model.encode()))["value"] == approx(expected)
    named = [{"path": "a.csv", "columns": ["time (s)", "temperature (K)"]}]
    assert diffusivity(measure(bare.encode(), files=named))["value"] == approx(expected, rel=1e-5)


def test_a_failed_check_of_the_rig_passes_to_the_work_that_names_it():
    def after_check(**sample):
        return measure(
            trace(), paths={"check": measure(trace(), name="check", **sample)}, uses={"check": "check"}
        )

    assert codes(after_check(reference={"diffusivity": {"value": 2.19e-5, "u": 2e-7}})) == set()
    assert codes(after_check(reference={"diffusivity": {"value": 2.1e-5, "u": 2e-7}})) == {"en-exceeded"}
    with pytest.raises(Refusal, match="so it is no check"):
        after_check()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (edited(trace(), lambda rows: rows[:450]), "truncated"),
        (edited(trace(), lambda rows: rows.clip(None, [1e9, 23.0])), "clipped"),
        (data_file("Time (ms),Temperature (°C)", [(t, 20.0) for t in range(100)]), "no pulse"),
        (FlashRig().liquid_trace(1500, np.random.default_rng(1)), "needs its rear face"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_trace_is_refused(data, message):
    with pytest.raises(Refusal, match=f"sample 'A': a.csv.*{message}"):
        measure(data)
