import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from certificates.validation.example import contributions, formula
from methods.refusal import Refusal
from metrology import evaluate
from metrology.cases.in_memory import evaluate_stated
from tests.cases import EXAMPLES, codes, formula_case

X = {"x": {"value": 3.0, "u": 0.1}}


@pytest.mark.parametrize(
    ("text", "value", "slope"),
    [
        ("-x^2", -9, 6),
        ("2 * x^2^0.5", 2 * 3 ** math.sqrt(2), 2 * math.sqrt(2) * 3 ** (math.sqrt(2) - 1)),
        ("x² − 2·x", 3, 4),
        ("x × 10⁻¹²", 3e-12, 1e-12),
        ("x - x", 0, 0),
        ("abs(1 - x) * pi", 2 * math.pi, math.pi),
        ("ln(x) +\n 1", math.log(3) + 1, 1 / 3),
    ],
)
def test_arithmetic_as_it_is_written(text, value, slope):
    found = formula(text, X)
    assert (found["value"], found["u"]) == approx((value, 0.1 * slope), abs=0)


def test_an_input_may_be_called_lambda_or_e():
    assert formula("lambda * e * λ", {"lambda": 2.0, "e": 3.0, "λ": {"value": 4.0, "u": 1.0}})["value"] == 24


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("open('x')", "'open' is not a function"),
        ("x.real", "is not arithmetic"),
        ("[x][0]", "is not arithmetic"),
        ("'3' * x", "is not arithmetic"),
        ("x < 4", "is not arithmetic"),
        ("x # + 1", "is not arithmetic"),
        ("1,5 * x", "decimals with a point"),
        ("2 x", "cannot be read"),
        ("2inch", "runs into a letter in '2i'"),
        ("0x1F * x", "runs into a letter in '0x'"),
        ("xx", "Did you mean 'x'"),
        ("1 / (x - 3)", "division by zero"),
        ("sqrt(-x)", "no finite value"),
        ("9^9^9^9", "no finite value"),
        ("-" * 300 + "x", "nested"),
        ("x+" * 2500 + "x", "may have 4000"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_not_arithmetic_is_refused(text, message):
    with pytest.raises(Refusal, match=message):
        formula(text, X)


def test_an_input_that_no_formula_uses_is_named():
    assert codes(evaluate_stated(formula_case("x", X | {"drift": {"value": 0.0, "u": 1.0}}))) == {
        "unused-input"
    }


def test_a_letter_may_stand_in_a_number_and_a_number_in_a_name():
    assert formula("1.e1 + .5E+1 + 2e-1 * x2y", {"x2y": 5})["value"] == approx(16)


def test_monte_carlo_trials_too_large_to_sum_are_refused():
    with pytest.raises(Refusal, match=r"sample 'A': the Monte Carlo trials reach 9\.0e\+307"):
        formula("9e307", {}, options={"monte_carlo": 1000})


TOKENS = [
    *"x()+-*/^,. ",
    "0",
    "1e308",
    "1e-320",
    "sqrt(",
    "exp(",
    "ln(",
    "atan2(",
    "acos(",
    "True",
    "1j",
    "\0",
]


@given(st.lists(st.sampled_from(TOKENS), min_size=1, max_size=12).map("".join))
def test_any_text_gives_a_finite_result_or_a_refusal(text):
    with contextlib.suppress(Refusal):
        found = formula(text, X)
        assert math.isfinite(found["value"] + found["U"])


def test_the_example_is_the_end_gauge_of_the_gum():
    length = evaluate(EXAMPLES / "formula/end-gauge.toml")["samples"]["gauge"]["length"]
    assert (length["value"], length["u"]) == approx((50_000_838, 32), abs=0.5)
    assert length["U"] == approx(93, abs=1.5)  # the GUM multiplies the rounded u by t at 16, not 16.7
    assert (contributions(length)["alpha"], contributions(length)["theta"]) == (0, 0)
