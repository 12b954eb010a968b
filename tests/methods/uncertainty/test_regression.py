"""Non-linear fits, repeats and weighted means."""

import math

import GTC
import numpy as np
import pytest
from pytest import approx
from scipy import optimize, signal, stats

from methods.refusal import Refusal
from methods.uncertainty.consensus import consensus
from methods.uncertainty.covariance import (
    covariance,
    covariance_matrix,
    standard_uncertainty,
    uncertainty_and_dof,
)
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity
from methods.uncertainty.regression import Unknown, noise_of, regress, signed
from methods.uncertainty.repeats import means_of_repeats

TIME = np.linspace(0, 5, 400)
NOISE = np.random.default_rng(1).normal(0, 0.01, len(TIME))
UNKNOWNS = {"rate": Unknown(3.0), "size": signed(1.0, 1.0)}


def stated(name, value, u):
    return Quantity.of(Input(name, value, u))


def decay(time, rate, size, floor=0.3):
    return floor + size * np.exp(-rate * time)


def fitted(readings, floor=Quantity.exact(0.3)):  # noqa: B008
    def model(x):
        return decay(TIME, x["rate"], x["size"], x["floor"])

    return regress(model, readings, UNKNOWNS, {"floor": floor}, Input("scatter", 0, 0))


def test_values_covariance_and_dof_agree_with_curve_fit():
    readings = decay(TIME, 0.8, 2.0) + NOISE
    values, expected = optimize.curve_fit(decay, TIME, readings, [1, 1])
    fit = fitted(readings)
    assert [fit["rate"].value, fit["size"].value] == approx(values)
    assert covariance_matrix([fit["rate"], fit["size"]]) == approx(expected, rel=1e-4)
    assert uncertainty_and_dof(fit["rate"] * fit["size"])[1] == approx(398)
    assert (fit.is_poor, fit.noise) == (False, approx(0.01, rel=0.1))


def test_a_wrong_given_moves_what_is_fitted():
    readings = decay(TIME, 0.8, 2.0) + NOISE

    def refitted(floor):
        return optimize.curve_fit(lambda t, a, b: decay(t, a, b, floor), TIME, readings, [1, 1], xtol=1e-14)[
            0
        ][0]

    found = fitted(readings, stated("floor", 0.3, 0.01))["rate"].sensitivities["floor"]
    assert found == approx((refitted(0.301) - refitted(0.299)) / 0.002, rel=0.003)


def test_filtered_noise_does_not_pass_for_many_independent_readings():
    random = np.random.default_rng(2)
    noises = [signal.lfilter([1], [1, -0.8], random.normal(0, 0.005, len(TIME))) for _ in range(60)]
    rates = [fitted(decay(TIME, 0.8, 2.0) + noise)["rate"] for noise in noises]
    actual = np.std([rate.value for rate in rates])
    assert np.mean([standard_uncertainty(rate) for rate in rates]) == approx(actual, rel=0.25)


def test_a_smooth_misfit_is_poor():
    assert fitted(decay(TIME, 0.8, 2.0) + NOISE + 0.1 * np.sin(3 * TIME)).is_poor


def test_noise_is_told_from_a_curve_and_its_spikes():
    series = np.sin(np.linspace(0, 9, 20_000)) + np.random.default_rng(3).normal(0, 0.02, 20_000)
    assert noise_of(series) == approx(0.02, rel=0.02)


def test_repeats_that_scatter_beyond_their_own_uncertainty_give_type_a_with_correlation():
    rows = [(1.0, 10.2), (1.3, 10.9), (0.8, 10.1), (1.1, 10.3)]
    common = stated("common", 0, 0.5)
    repeats = [[stated(f"a{i}", a, 0.01) + common, Quantity.exact(b)] for i, (a, b) in enumerate(rows)]
    a, b = means_of_repeats(repeats, Input("repeats", 0, 0))
    oracle = GTC.type_a.multi_estimate_real(list(zip(*rows, strict=True)))
    assert standard_uncertainty(a) == approx(math.hypot(oracle[0].u, 0.5))
    assert (b.value, *uncertainty_and_dof(b)) == approx((oracle[1].x, oracle[1].u, 3))
    assert covariance(a, b) == approx(GTC.get_covariance(*oracle), rel=0.002)


def test_repeats_that_agree_keep_their_own_uncertainty():
    (found,) = means_of_repeats(
        [[stated(f"{i}", 1 + i / 100, 0.1)] for i in range(4)], Input("repeats", 0, 0)
    )
    assert uncertainty_and_dof(found) == (approx(0.05), math.inf)


@pytest.mark.parametrize("shared", [0, 5])
def test_the_weighted_mean_and_its_test_leave_out_what_is_shared(shared):
    values, u = np.array([10.0, 10.5, 9.2]), np.array([0.2, 0.4, 0.3])
    found = consensus(
        [
            stated(f"{i}", *pair) + stated("shared", 0, shared)
            for i, pair in enumerate(zip(values, u, strict=True))
        ]
    )
    mean = np.average(values, weights=u**-2)
    chi_square = np.sum(((values - mean) / u) ** 2)
    assert (found.mean.value, standard_uncertainty(found.mean)) == approx(
        (mean, math.hypot(np.sum(u**-2) ** -0.5, shared))
    )
    assert (found.chi_square, found.probability) == approx((chi_square, stats.chi2.sf(chi_square, 2)))
    assert not found.is_consistent


def test_one_result_twice_has_no_weighted_mean():
    with pytest.raises(Refusal, match="very same readings"):
        consensus([stated("a", 1, 0.1)] * 2)
