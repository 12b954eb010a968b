"""Rounding, the capability, En and decisions."""

import math

import pytest
from pytest import approx
from scipy import stats

from certificates.validation.example import formula
from methods.refusal import Refusal
from methods.uncertainty.rounding import reported
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes, formula_case


@pytest.mark.parametrize(
    ("value", "expanded", "floor", "text"),
    [
        (0.60651, 2 * 0.002649, 0, ("0.6065", "0.0053")),
        (1.0125, 0.0125, 0, ("1.013", "0.013")),  # ties go away from zero, though the floats lie below
        (-2.675, 0.145, 0, ("-2.68", "0.15")),
        (5.4321, 0.0996, 0, ("5.43", "0.10")),
        (50_000_838.4, 925.0, 0, ("50000840", "930")),
        (-0.00004, 0.012, 0, ("0.000", "0.012")),
        (0.5, 0.001, 0.01234, ("0.500", "0.013")),  # 0.012 would lie below the capability
        (0.5, 0.01239, 0.01234, ("0.500", "0.013")),
        (0.5, 0.001, 0.012, ("0.500", "0.012")),
        (2.5, 0, 0, ("2.5", "0")),
    ],
)
def test_rounding(value, expanded, floor, text):
    assert reported(value, expanded, floor) == text


@pytest.mark.parametrize(
    ("statement", "u"),
    [
        ({"value": 1.0, "U": 0.3, "k": 3}, 0.1),
        ({"value": 1.0, "half_width": 0.3}, 0.3 / math.sqrt(3)),
        ({"value": 1.0, "half_width": 0.3, "distribution": "triangular"}, 0.3 / math.sqrt(6)),
        ({"value": 1.0, "half_width": 0.3, "distribution": "arcsine"}, 0.3 / math.sqrt(2)),
        ({"readings": [0.9, 1.0, 1.1]}, 0.1 / math.sqrt(3)),
    ],
)
def test_each_way_to_state_an_input(statement, u):
    found = formula("x", {"x": statement})
    assert (found["value"], found["u"]) == approx((1, u))


def test_the_laboratorys_own_rows_enter_the_budget():
    terms = [
        {"name": "Drift", "quantity": "y", "relative_u": 0.002},
        {"name": "Handling", "quantity": "y", "u": 0.12, "dof": 4},
    ]
    found = formula("x", {"x": {"value": 20.0, "u": 0.03}}, terms=terms)
    assert found["u"] == approx(0.13)
    assert found["dof"] == approx(4 * (0.13 / 0.12) ** 4)
    assert [row["source"] for row in found["budget"]] == ["Handling", "Drift", "x"]


def test_a_negative_correlation_has_a_negative_row():
    inputs = {"a": {"value": 1.0, "u": 3.0}, "b": {"value": 1.0, "u": 4.0}}
    found = formula("a + b", inputs, correlations=[{"between": ["a", "b"], "r": -0.375}])
    assert found["u"] == approx(4)
    assert [row["share"] for row in found["budget"]] == approx([1, 9 / 16, -9 / 16])


def test_a_correlation_of_zero_is_none():
    inputs = {name: {"value": 1.0, "u": 0.1, "dof": 4} for name in "ab"}
    assert formula("a + b", inputs, correlations=[{"between": ["a", "b"], "r": 0}])["dof"] == approx(8)


def test_an_impossible_correlation_matrix_is_refused():
    inputs = {name: {"value": 1.0, "u": 0.1} for name in "abc"}
    pairs = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", -0.9)]
    with pytest.raises(Refusal, match="correlations between a, b, c are impossible"):
        formula("a + b + c", inputs, correlations=[{"between": [a, b], "r": r} for a, b, r in pairs])


@pytest.mark.parametrize(("r", "en"), [(0, 0.88), (0.75, 1.77)])
def test_en_allows_for_correlation(r, en):
    sample = {"reference": {"y": {"value": 0.600, "u": 0.004}}}
    correlations = [{"between": ["x", "reference.y"], "r": r}]
    case = formula_case("x", {"x": {"value": 0.610, "u": 0.004}}, sample, correlations=correlations)
    result = evaluate_stated(case)
    found = result["samples"]["A"]["y"]
    assert (found["en"], found["zeta"] / 2) == approx((en, en), abs=0.005)
    assert ("en-exceeded" in codes(result)) == (en > 1)


def test_en_leaves_out_an_input_that_both_values_share():
    shared = {"value": 10.0, "u": 0.5, "id": "standard"}
    found = formula("s + d", {"s": shared, "d": {"value": 0.3, "u": 0.1}}, {"reference": {"y": shared}})
    assert found["zeta"] == approx(3)


@pytest.mark.parametrize("u_shared", [0.1, 0.5, 5.0])
def test_en_leaves_it_out_though_its_certificate_has_another_coverage_factor(u_shared):
    """The difference is d itself, so En is 0.3 over 2 × 0.1."""
    shared = {"value": 10.0, "U": 3 * u_shared, "k": 3, "id": "standard"}
    found = formula("s + d", {"s": shared, "d": {"value": 0.3, "u": 0.1}}, {"reference": {"y": shared}})
    assert found["en"] == approx(1.5)


def test_independent_values_each_keep_their_coverage_factor():
    reference = {"y": {"value": 9.5, "U": 0.4, "k": 3}}
    assert formula("x", {"x": {"value": 10.0, "u": 0.15}}, {"reference": reference})["en"] == approx(1)


def test_a_value_cannot_be_compared_with_itself():
    shared = {"value": 10.0, "u": 0.5, "id": "standard"}
    with pytest.raises(Refusal, match="has no En"):
        formula("s", {"s": shared}, {"reference": {"y": shared}})


@pytest.mark.parametrize(
    ("value", "simple", "guarded", "four_way"),
    [
        (0.7, "pass", "pass", "pass"),  # on limit − U, where 0.9 − 0.2 is not 0.7 in floats
        (0.71, "pass", "fail", "conditional-pass"),
        (0.9, "pass", "fail", "conditional-pass"),
        (0.91, "fail", "fail", "conditional-fail"),
        (1.1, "fail", "fail", "conditional-fail"),
        (1.11, "fail", "fail", "fail"),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_decision_rules(sign, value, simple, guarded, four_way):
    for rule, expected in {"simple": simple, "guarded": guarded, "four-way": four_way}.items():
        specification = {"y": {"lower": -0.9, "upper": 0.9, "rule": rule}}
        found = formula("x", {"x": {"value": sign * value, "u": 0.1}}, {"specification": specification})
        assert found["decision"] == expected
        assert found["conformity"]["probability"] == approx(stats.norm.cdf(0.9, value, 0.1))


def test_the_probability_of_conformity_follows_students_t():
    found = formula("x", {"x": {"value": 1.0, "u": 0.1, "dof": 3}}, {"specification": {"y": {"upper": 1.2}}})
    assert found["conformity"]["probability"] == approx(stats.t.cdf(2, 3))


def test_the_capability_raises_u_for_the_certificate_the_guard_band_and_en():
    sample = {
        "specification": {"y": {"upper": 10.2, "rule": "guarded"}},
        "reference": {"y": {"value": 9.5, "u": 0.2}},
    }
    inputs = {"x": {"value": 10.0, "u": 0.01}}
    found = formula("x", inputs, sample, capability={"y": {"relative_U": 0.03}})
    assert (found["U"], found["reported"]["U"]) == (approx(0.02), "0.30")
    assert found["en"] == approx(0.5 / math.hypot(0.3, 0.4))
    assert (found["decision"], formula("x", inputs, sample)["decision"]) == ("fail", "pass")
