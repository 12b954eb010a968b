"""The fuzzing study would notice each kind of finding."""

import math
import os

import numpy as np
import pytest

from methods.refusal import Refusal
from studies.fuzzing.specimen import Specimen
from studies.fuzzing.trials import outcome, outcomes


def refuse():
    raise Refusal("no.")


@pytest.mark.parametrize(
    ("attempt", "found"),
    [
        (lambda: 1.0, "result"),
        (refuse, "refusal"),
        (lambda: [math.inf], "ValueError"),
        (lambda: {}["key"], "KeyError"),
        (lambda: np.minimum(np.exp(1000.0), 1), "RuntimeWarning"),
    ],
)
def test_only_a_finite_result_or_a_refusal_passes(attempt, found):
    assert outcome(Specimen("", {}, attempt)).startswith(found)


def crashing(random):
    return Specimen("", {}, lambda: os._exit(7))


def endless(random):
    return Specimen("", {}, lambda: sum(range(10**15)))


def test_the_study_goes_on_after_a_crash_and_names_a_hang():
    crash, hang = outcomes([(crashing, 0), (endless, 1)], seed=1, seconds=0.2)
    assert (crash, hang) == ("A crash, with the status 7", "A hang: no end in 0.2 s")
