import numpy as np
import pytest
from pytest import approx

from certificates.validation.example import data_file
from instruments.simulators.hot_ball import Ball
from methods.hot_ball.convection import find_bend
from methods.refusal import Refusal
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes
from tests.methods.hot_ball.rig import cycle, measure

HEADER = "Power (mW),Temperature step (K)"


def sweep(data):
    result = evaluate_stated(
        {"method": "convection-onset", "samples": [{"name": "A", "files": ["a"]}]}, {"a": data}, "onset"
    )
    return result, result["samples"]["A"]["linear_up_to"]


@pytest.mark.parametrize("onset", [0.004, 0.006, 0.008, 0.011])
def test_the_onset_is_found(onset):
    result, found = sweep(Ball().sweep(0.167, np.random.default_rng(1), onset))
    assert found["value"] == approx(onset, abs=1.5 * found["U"])
    assert found["U"] < 3e-4
    assert codes(result) == {"convection"}


def test_a_straight_sweep_gives_its_highest_power():
    result, found = sweep(Ball().sweep(0.6, np.random.default_rng(1)))
    assert (found["value"], codes(result)) == (approx(0.014), set())


def test_a_sweep_given_twice_counts_once():
    data = Ball(noise=0.02).sweep(0.167, np.random.default_rng(1), 0.006)
    stated = {"method": "convection-onset", "samples": [{"name": "A", "files": ["a", "copy"]}]}
    twice = evaluate_stated(stated, {"a": data, "copy": data})
    assert twice["samples"]["A"]["linear_up_to"]["U"] == sweep(data)[1]["U"]
    assert codes(twice) == {"convection", "repeated-file"}


def test_noise_alone_makes_no_bend():
    random, power = np.random.default_rng(1), np.linspace(1e-3, 14e-3, 30)
    assert not any(find_bend(power, 150 * power + random.normal(0, 0.02, 30)) for _ in range(60))


def test_an_upward_bend_is_not_called_convection():
    result, _ = sweep(data_file(HEADER, [(q, 0.15 * q + 0.05 * max(q - 7, 0)) for q in range(1, 15)]))
    assert codes(result) == {"not-linear"}


@pytest.mark.parametrize(
    "departure",
    [
        lambda q: 0.006 * max(q - 6, 0) ** 2,
        lambda q: 0.14 * max(q - 6, 0),
        lambda q: 0.03 * max(q - 6, 0) - 0.3 * (q == 4),
    ],
    ids=["gradual", "strong", "beside a wild point"],
)
def test_the_onset_is_where_the_line_is_left(departure):
    noise = np.random.default_rng(1).normal(0, 0.002, 27)
    _, found = sweep(
        data_file(
            HEADER,
            [(q, 0.15 * q - departure(q) + e) for q, e in zip(np.arange(1, 14.5, 0.5), noise, strict=True)],
        )
    )
    assert found["value"] == approx(0.006, abs=3e-4)


def test_a_run_above_the_onset_is_warned():
    onset, _ = sweep(Ball().sweep(0.167, np.random.default_rng(1), 0.006))
    assert codes(measure({"a.csv": cycle(1.25)}, {"onset": onset}, uses={"onset": "onset"})) == {"convection"}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(q, q / 7) for q in range(1, 6)], "needs 8 different powers"),
        ([(q, 3 - q / 7) for q in range(12)], "does not rise"),
        ([(q, q / 7 - max(q - 1.2, 0) / 20) for q in range(1, 15)], "bends from its start"),
    ],
)
def test_a_sweep_that_shows_nothing_is_refused(rows, message):
    with pytest.raises(Refusal, match=message):
        sweep(data_file(HEADER, rows))
