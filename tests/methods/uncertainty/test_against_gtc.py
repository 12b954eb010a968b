"""Random expressions and chains, with GTC as the independent program."""

import json
import math
import operator
import subprocess
import sys

import GTC
import pytest
from hypothesis import given
from hypothesis import strategies as st

from methods.uncertainty.archive import pack, unpack
from methods.uncertainty.budget import budget
from methods.uncertainty.covariance import covariance, uncertainty_and_dof
from methods.uncertainty.coverage import coverage_factor
from methods.uncertainty.functions import FUNCTIONS, atan2
from methods.uncertainty.inputs import Input, correlate
from methods.uncertainty.quantity import Quantity

OURS = FUNCTIONS | {"atan2": atan2}
THEIRS = vars(GTC)
# Each stays finite and smooth for any two numbers. `f` holds one library's functions.
OPERATIONS = {
    "add": lambda f, a, b: a + b,
    "subtract": lambda f, a, b: a - b,
    "multiply": lambda f, a, b: a * f["tanh"](b),
    "divide": lambda f, a, b: a / (1 + b * b),
    "constants": lambda f, a, b: 2 - 0.5 * a + 3 / (1 + b**2),
    "power": lambda f, a, b: (2 + f["sin"](a)) ** f["cos"](b) - 2 ** f["sin"](-b),
    "root": lambda f, a, b: f["sqrt"](1 + a * a + b * b),
    "logarithm": lambda f, a, b: f["log"](1 + a * a) - f["log10"](2 + b * b),
    "exponential": lambda f, a, b: f["exp"](f["atan"](a)) + f["tan"](f["tanh"](b)),
    "arcs": lambda f, a, b: f["asin"](f["sin"](a) / 2) * f["acos"](f["cos"](b) / 2),
    "hyperbolic": lambda f, a, b: f["sinh"](f["sin"](a)) / f["cosh"](f["cos"](b)),
    "angle": lambda f, a, b: f["atan2"](a, 1 + b * b),
}
COUNT = 4
statement = st.tuples(st.floats(0.1, 3), st.floats(1e-4, 0.5), st.just(math.inf) | st.integers(1, 60))
statements = st.lists(statement, min_size=COUNT, max_size=COUNT)
index = st.integers(0, 50)
programs = st.lists(st.tuples(st.sampled_from(list(OPERATIONS)), index, index), min_size=1, max_size=12)


def ours(stated):
    return [Quantity.of(Input(f"x{number}", *row)) for number, row in enumerate(stated)]


def theirs(stated):
    return [GTC.ureal(*row) for row in stated]


def run(program, functions, values):
    """Each step combines two earlier values, so inputs are met again along several ways."""
    values = list(values)
    for name, a, b in program:
        values.append(OPERATIONS[name](functions, values[-1 - a % len(values)], values[b % len(values)]))
    return values


def assert_alike(mine, oracle, with_dof=True):
    u, dof = uncertainty_and_dof(mine)
    assert mine.value == pytest.approx(oracle.x, rel=1e-10, abs=1e-12)
    assert u == pytest.approx(oracle.u, rel=1e-8, abs=1e-8)
    if with_dof and u > 1e-7:
        assert 1 / dof == pytest.approx(1 / oracle.df, rel=1e-6, abs=1e-5)


@given(statements, programs)
def test_value_uncertainty_dof_and_sensitivities(stated, program):
    inputs = theirs(stated)
    mine, oracle = run(program, OURS, ours(stated))[-1], run(program, THEIRS, inputs)[-1]
    assert_alike(mine, oracle)
    for number, one in enumerate(inputs):
        expected = GTC.reporting.sensitivity(oracle, one)
        assert mine.sensitivities.get(f"x{number}", 0) == pytest.approx(expected, rel=1e-8, abs=1e-10)


@given(statements, programs, programs)
def test_results_that_share_inputs_are_correlated(stated, first, second):
    inputs = theirs(stated)
    mine = [run(program, OURS, ours(stated))[-1] for program in (first, second)]
    oracle = [run(program, THEIRS, inputs)[-1] for program in (first, second)]
    assert covariance(*mine) == pytest.approx(GTC.get_covariance(*oracle), rel=1e-8, abs=1e-12)


@given(statements, programs, st.floats(-0.99, 0.99), st.just(math.inf) | st.integers(2, 20))
def test_two_correlated_inputs_from_one_set_of_readings(stated, program, r, dof):
    stated = [(*row[:2], dof) for row in stated[:2]] + stated[2:]
    mine = ours(stated)
    correlate(mine[0].inputs["x0"], mine[1].inputs["x1"], r)
    pair = GTC.multiple_ureal([row[0] for row in stated[:2]], [row[1] for row in stated[:2]], dof)
    GTC.set_correlation(r, *pair)
    result = run(program, OURS, mine)[-1]
    assert_alike(result, run(program, THEIRS, [*pair, *theirs(stated[2:])])[-1])
    if uncertainty_and_dof(result)[0]:
        assert sum(row.share for row in budget(result)) == pytest.approx(1)


@given(statements, st.lists(programs, min_size=2, max_size=4))
def test_a_chain_of_stored_results(stated, chain):
    """Each link opens the last one's JSON, and states the root inputs anew."""
    roots = theirs(stated)
    mine, oracle = ours(stated), roots
    for program in chain:
        stored = json.dumps(pack(run(program, OURS, mine)[-2:]))
        mine = [*ours(stated), *unpack(json.loads(stored))]
        oracle = [*roots, *run(program, THEIRS, oracle)[-2:]]
    assert_alike(mine[-1], oracle[-1])


STORE = """
import json, sys
from methods.uncertainty.archive import pack
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity
own = Quantity.of(Input(f"run:{sys.argv[1]}", float(sys.argv[2]), 0.03, 4))
print(json.dumps(pack(own * Quantity.of(Input("lot:7", 0.6, 0.005, 9)))))
"""


@pytest.mark.parametrize("combine", [operator.add, operator.sub, operator.truediv])
def test_results_stored_by_two_processes_combine_in_a_third(combine):
    stored = [
        unpack(json.loads(subprocess.check_output([sys.executable, "-c", STORE, number, value])))
        for number, value in (("1", "2.0"), ("2", "2.5"))
    ]
    lot = GTC.ureal(0.6, 0.005, 9)
    assert_alike(combine(*stored), combine(*(GTC.ureal(value, 0.03, 4) * lot for value in (2.0, 2.5))))


@given(st.floats(1, 500), st.floats(0.6, 0.999))
def test_coverage_factor(dof, coverage):
    if coverage != 0.9545:
        assert coverage_factor(dof, coverage) == pytest.approx(GTC.reporting.k_factor(dof, 100 * coverage))
