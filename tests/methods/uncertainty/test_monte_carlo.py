import math
import os

import pytest
from pytest import approx
from scipy import stats

from certificates.validation.example import formula
from methods.refusal import Refusal
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes, formula_case

OPTIONS = {"monte_carlo": 400_000, "coverage": 0.95}


@pytest.mark.parametrize(
    ("statement", "distribution"),
    [
        ({"value": 1.0, "u": 0.5}, stats.norm(1, 0.5)),
        ({"value": 1.0, "u": 0.5, "dof": 6}, stats.t(6, 1, 0.5)),
        ({"value": 1.0, "half_width": 0.5}, stats.uniform(0.5, 1)),
        ({"value": 1.0, "half_width": 0.5, "distribution": "triangular"}, stats.triang(0.5, 0.5, 1)),
        ({"value": 1.0, "half_width": 0.5, "distribution": "arcsine"}, stats.arcsine(0.5, 1)),
    ],
)
@pytest.mark.parametrize("correlations", [[], [{"between": ["x", "other"], "r": 0.6}]])
def test_each_distribution_keeps_its_shape(statement, distribution, correlations):
    inputs = {"x": statement, "other": {"value": 0.0, "u": 1.0}}
    found = formula("x + 0 * other", inputs, options=OPTIONS, correlations=correlations)["monte_carlo"]
    assert found["u"] == approx(distribution.std(), rel=0.01)
    assert (found["low"], found["high"]) == approx(distribution.interval(0.95), abs=0.02 * distribution.std())
    expected = distribution.cdf(found["edges"][1:]) - distribution.cdf(found["edges"][:-1])
    assert [count / found["trials"] for count in found["counts"]] == approx(expected, abs=0.002)


def test_correlated_inputs_are_drawn_together():
    inputs = {"a": {"value": 5.0, "u": 0.3}, "b": {"value": 2.0, "u": 0.3}}
    found = formula("a - b", inputs, options=OPTIONS, correlations=[{"between": ["a", "b"], "r": 0.875}])
    assert found["monte_carlo"]["u"] == approx(0.15, rel=0.005)
    assert found["monte_carlo"]["verdict"] == "valid"


def test_a_square_at_zero_overturns_first_order():
    result = evaluate_stated(formula_case("x^2", {"x": {"value": 0.0, "u": 1.0}}, options=OPTIONS))
    found = result["samples"]["A"]["y"]["monte_carlo"]
    assert found["u"] == approx(math.sqrt(2), rel=0.01)
    assert found["high"] == approx(stats.chi2.ppf(0.975, 1), rel=0.01)
    assert "first-order-not-valid" in codes(result)


def test_a_dominant_rectangular_input_overturns_first_order():
    """JCGM 101, 9.2.4."""
    widths = {"a": 1, "b": 1, "c": 1, "d": 10}
    inputs = {name: {"value": 0.0, "half_width": math.sqrt(3) * u} for name, u in widths.items()}
    assert formula("a + b + c + d", inputs, options=OPTIONS)["monte_carlo"]["verdict"] == "not-valid"


def test_too_few_trials_do_not_condemn_a_linear_model():
    for seed in range(10):
        found = formula("x", {"x": {"value": 0.0, "u": 0.9}}, options={"monte_carlo": 2000, "seed": seed})
        assert found["monte_carlo"]["verdict"] != "not-valid"


def test_a_seed_gives_the_same_numbers_on_any_number_of_processors(monkeypatch):
    def sampled(processors, seed):
        monkeypatch.setattr(os, "cpu_count", lambda: processors)
        found = formula("exp(x)", {"x": {"value": 0.0, "u": 0.3}}, options=OPTIONS | {"seed": seed})
        return found["monte_carlo"]

    assert sampled(1, seed=5) == sampled(6, seed=5)
    assert sampled(1, seed=5)["u"] != sampled(1, seed=6)["u"]


def test_trials_outside_the_models_domain_are_refused_not_dropped():
    with pytest.raises(Refusal, match=r"no finite value in \d+ of 400000 Monte Carlo trials"):
        formula("sqrt(x)", {"x": {"value": 1.0, "u": 0.5}}, options=OPTIONS)
