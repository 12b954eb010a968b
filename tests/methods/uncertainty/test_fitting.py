import math
from fractions import Fraction

import GTC
import numpy as np
import pytest
from pytest import approx
from scipy import optimize

from methods.refusal import Refusal
from methods.uncertainty.archive import pack, unpack
from methods.uncertainty.budget import budget
from methods.uncertainty.covariance import covariance, standard_uncertainty, uncertainty_and_dof
from methods.uncertainty.curve import Basis, Curve
from methods.uncertainty.fitting import fit
from methods.uncertainty.inputs import Input
from methods.uncertainty.monte_carlo import simulate
from methods.uncertainty.quantity import Quantity

X = [1.0, 2.0, 3.5, 4.0, 6.0, 7.5, 9.0]
Y = [2.1, 3.9, 7.3, 8.0, 12.3, 14.8, 18.4]


def points(name, values, u=0.0):
    each = np.broadcast_to(u, len(values))
    return [
        Quantity.of(Input(f"{name}{i}", value, float(each[i]))) if each[i] else Quantity.exact(value)
        for i, value in enumerate(values)
    ]


def polynomial(x, y, degree=1):
    return fit(x, y, Basis.polynomial(degree, x), Input("curve", 0, 0, label="the curve"))


def test_an_unweighted_line_keeps_covariance_and_dof_when_stored():
    oracle = GTC.type_a.line_fit(X, Y)
    curve = Curve.from_tree(unpack(pack(polynomial(points("x", X), points("y", Y)).to_tree())))
    intercept, slope = curve.plain_coefficients()
    assert (intercept.value, slope.value) == approx((oracle.intercept.x, oracle.slope.x))
    assert covariance(intercept, slope) == approx(GTC.get_covariance(*oracle.a_b))
    expected = oracle.intercept + oracle.slope * GTC.ureal(8, 0.05, 3)
    found = curve(Quantity.of(Input("reading", 8, 0.05, 3)))
    assert uncertainty_and_dof(found) == approx((expected.u, expected.df))


def test_a_weighted_line():
    u = [0.2, 0.3, 0.2, 0.5, 0.4, 0.3, 0.6]
    oracle = GTC.type_a.line_fit_wls(X, Y, u)
    curve = polynomial(points("x", X), points("y", Y, u))
    assert curve.summary()["coefficients"] == approx([one.x for one in oracle.a_b])
    assert curve.summary()["u"] == approx([one.u for one in oracle.a_b])
    assert (curve.chi_square, curve.summary()["lack_of_fit"]) == (approx(oracle.ssr), 0)


def test_uncertainty_on_both_axes_agrees_with_total_least_squares():
    u_x, u_y = [0.1, 0.05, 0.2, 0.1, 0.15, 0.1, 0.05], [0.2, 0.3, 0.1, 0.2, 0.1, 0.3, 0.2]
    oracle = GTC.type_a.line_fit_wtls(X, Y, u_x, u_y)
    summary = polynomial(points("x", X, u_x), points("y", Y, u_y)).summary()
    for value, u, expected in zip(summary["coefficients"], summary["u"], oracle.a_b, strict=True):
        assert value == approx(expected.x, abs=0.05 * expected.u)
        assert u == approx(expected.u, rel=0.01)


def test_lack_of_fit_is_one_row_that_brings_chi_square_to_its_dof():
    """With equal weights the closed form is: extra variance = s² − u²."""
    oracle, u = GTC.type_a.line_fit(X, Y), 0.05
    s = math.sqrt(oracle.ssr / 5)
    found = polynomial(points("x", X), points("y", Y, u))(np.mean(X))
    (row,) = (row for row in budget(found) if "curve" in row.source)
    assert (row.source, row.u, row.dof) == ("Lack of fit of the curve", approx(math.sqrt(s**2 - u**2)), None)
    assert standard_uncertainty(found) ** 2 == approx(u**2 / len(X) + s**2 - u**2)


def test_lack_of_fit_with_unequal_weights():
    u = np.array([0.02, 0.1, 0.05, 0.03, 0.08, 0.02, 0.04])

    def excess_chi_square(extra):
        return GTC.type_a.line_fit_wls(X, Y, np.hypot(u, extra).tolist()).ssr - 5

    expected = optimize.brentq(excess_chi_square, 0, 1)
    assert polynomial(points("x", X), points("y", Y, u)).summary()["lack_of_fit"] == approx(expected)


def test_an_error_common_to_all_points_does_not_average_down():
    common = Quantity.of(Input("standard", 0, 0.7))
    found = polynomial(points("x", X), [y + common for y in points("y", Y)])(5)
    assert found.sensitivities["standard"] == approx(1)


def test_sensitivities_to_x_are_the_derivatives_of_the_fit():
    common = Quantity.of(Input("gain", 1, 0.01))
    x = [point * common if i % 2 else point for i, point in enumerate(points("x", X))]

    def refitted(gain):
        return np.polyval(
            np.polyfit([value * gain if i % 2 else value for i, value in enumerate(X)], Y, 2), 5
        )

    expected = (refitted(1 + 1e-6) - refitted(1 - 1e-6)) / 2e-6
    assert polynomial(x, points("y", Y), 2)(5).sensitivities["gain"] == approx(expected, rel=1e-6)


def test_monte_carlo_repeats_the_fit():
    found = polynomial(points("x", X, 0.3), points("y", Y, 0.3), 2)(8)
    (sampled,) = simulate([found], 100_000, 0.95)
    random = np.random.default_rng(1)
    refits = [np.polyval(np.polyfit(random.normal(X, 0.3), random.normal(Y, 0.3), 2), 8) for _ in range(4000)]
    assert sampled.linearised == []
    assert (sampled.mean, sampled.u) == approx((np.mean(refits), np.std(refits)), abs=0.02)


def exact_least_squares(x, y, degree):
    """The normal equations in rational numbers, where conditioning does not matter."""
    x, y, size = [Fraction(one) for one in x], [Fraction(one) for one in y], degree + 1
    rows = [
        [sum(a ** (i + j) for a in x) for j in range(size)]
        + [sum(b * a**i for a, b in zip(x, y, strict=True))]
        for i in range(size)
    ]
    for i in range(size):
        rows[i] = [cell / rows[i][i] for cell in rows[i]]
        for j in set(range(size)) - {i}:
            rows[j] = [cell - rows[j][i] * pivot for cell, pivot in zip(rows[j], rows[i], strict=True)]
    return [float(row[-1]) for row in rows]


def test_a_polynomial_of_degree_ten_far_from_zero_keeps_nine_digits():
    """The shape of NIST's Filip problem, on which the normal equations keep none."""
    random = np.random.default_rng(10)
    x = random.uniform(-9, -3, 82).round(3)
    y = (0.85 + 0.07 * np.tanh(x + 6) + random.normal(0, 0.003, 82)).round(4)
    curve = polynomial(points("x", x), points("y", y), 10)
    assert curve.summary()["coefficients"] == approx(exact_least_squares(x, y, 10), rel=1e-9)


def test_repeated_points_do_not_determine_a_curve():
    with pytest.raises(Refusal, match="needs 3 different points, not 2"):
        polynomial(points("x", [1, 1, 2, 2]), points("y", [1, 2, 3, 4]), 2)
