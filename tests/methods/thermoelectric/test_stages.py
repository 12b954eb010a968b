import numpy as np
import pytest
from pytest import approx

from certificates.validation.example import contributions, rows_of
from instruments.simulators.thermoelectric import Peltier
from methods.refusal import Refusal
from methods.thermoelectric.circuit import Liquid
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes, edited

RIG, RANDOM = Peltier(), np.random.default_rng(4)
FILES = {
    "suspended": RIG.suspended(RANDOM),
    "mounted": RIG.mounted(RANDOM),
    "empty": RIG.mounted(RANDOM),
    "water": RIG.mounted(RANDOM, Liquid(0.6057, 1.453e-7, 30, 2.4e-3)),
}
SEEBECK = {"seebeck": {"value": 212e-6, "u": 2.12e-6}}
BOTH = {"suspended": ["suspended"], "mounted": ["mounted"]}
SAMPLE = {"name": "A", "files": ["water"], "depth": 2.4e-3, "density": 997.0}


def evaluate(paths=None, name="case", **stated):
    return evaluate_stated(
        {"method": "thermoelectric", "temperature": 24.5, **stated}, FILES | (paths or {}), name
    )


def whole(inputs=SEEBECK, paths=None, calibration=BOTH, **sample):
    return evaluate(paths, inputs=RIG.constants | inputs, calibration=calibration, samples=[SAMPLE | sample])


@pytest.mark.parametrize("key", ["seebeck", "leg_length", "ceramic_fill", "ceramic_diffusivity"])
def test_sensitivities_pass_through_all_three_fits(key):
    value = RIG.constants[key]
    found = whole({key: {"value": value, "u": 0.01 * value}})["samples"]["A"]
    above, below = (whole({key: value * factor})["samples"]["A"] for factor in (1.002, 0.998))
    for result, entry in found.items():
        (row,) = (row for row in entry["budget"] if row["id"].endswith(key))
        refitted = (above[result]["value"] - below[result]["value"]) / 0.4
        assert row["sensitivity"] * row["u"] == approx(refitted, rel=0.02, abs=1e-5 * entry["value"])


def test_a_percent_of_depth_is_one_of_conductivity_and_two_of_diffusivity():
    result = whole({}, depth={"value": 2.4e-3, "u": 2.4e-5})
    found = [
        contributions(entry)["A: Depth of the liquid"] / entry["value"]
        for entry in result["samples"]["A"].values()
    ]
    assert found == approx([0.01, 0.02, 0.01], rel=1e-3)
    assert [row["r"] for row in rows_of(result, "Correlation of the results")] == approx(
        [1, -1, -1], abs=0.01
    )


def test_three_stored_stages_give_what_one_case_gives():
    paths = {
        "first": evaluate(
            name="first", inputs=RIG.constants | SEEBECK, calibration={"suspended": ["suspended"]}
        )
    }
    paths["second"] = evaluate(
        paths, "second", uses={"suspended": "first"}, calibration={"mounted": ["mounted"]}
    )
    expected = whole()["samples"]["A"]["conductivity"]
    for restated in ({}, RIG.constants | SEEBECK):
        found = evaluate(paths, uses={"sensor": "second"}, inputs=restated, samples=[SAMPLE])["samples"]["A"][
            "conductivity"
        ]
        assert (found["value"], found["u"]) == approx((expected["value"], expected["u"]))
        assert {row["link"] for row in found["budget"]} == {"first", "second", "case"}

    with pytest.raises(Refusal, match="seebeck: the calibration of second settles this, and differs"):
        evaluate(paths, uses={"sensor": "second"}, inputs={"seebeck": 2e-4}, samples=[SAMPLE])
    with pytest.raises(Refusal, match="needs the module's mounted stage too"):
        evaluate(paths, uses={"sensor": "first"}, samples=[SAMPLE])
    assert codes(evaluate(paths, uses={"sensor": "second"}, samples=[SAMPLE], temperature=30)) >= {
        "temperature-differs"
    }


@pytest.mark.parametrize(
    "liquid", [Liquid(0.06, 3.5e-8, 5, 1.5e-3), Liquid(1.5, 4e-7, 100, 4e-3), Liquid(0.15, 9e-8, 0, 3e-3)]
)
def test_unusual_liquids_need_no_starting_values(liquid):
    result = whole(
        {}, {"odd": RIG.mounted(np.random.default_rng(5), liquid)}, files=["odd"], depth=liquid.depth
    )
    for key in ("conductivity", "diffusivity"):
        found = result["samples"]["A"][key]
        assert found["value"] == approx(getattr(liquid, key), abs=2 * found["U"])
        assert found["U"] < 0.02 * found["value"]
    assert codes(result) == set()


def test_another_liquids_spectrum_among_the_repeats_is_said():
    other = RIG.mounted(np.random.default_rng(6), Liquid(0.242, 9.4e-8, 30, 2.4e-3))
    assert codes(whole(paths={"other": other}, files=["water", "other"])) == {"repeats-differ"}


def test_the_order_of_the_rows_and_the_sign_in_the_heading_do_not_matter():
    turned = edited(FILES["water"], lambda rows: rows[::-1] * [1, 1, -1]).replace(b"-Z", b"Z")
    assert (
        whole(paths={"water": turned})["samples"]["A"]["conductivity"]["value"]
        == whole()["samples"]["A"]["conductivity"]["value"]
    )


@pytest.mark.parametrize(
    "change",
    [
        {"files": ["empty"]},
        {
            "paths": {
                "water": edited(
                    FILES["water"], lambda rows: rows + np.outer(np.exp(-np.arange(50) / 9), [0, 0.03, 0])
                )
            }
        },
        {"calibration": {"suspended": ["mounted"], "mounted": ["suspended"]}},
        {"calibration": {"suspended": ["suspended"], "mounted": ["water"]}},
    ],
    ids=["empty cell", "drift", "stages swapped", "wet module"],
)
def test_a_poor_fit_is_said(change):
    assert "poor-fit" in codes(whole(**change))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows[10:], "lacks the low frequencies"),
        (lambda rows: rows[:22], "lacks the high frequencies"),
        (lambda rows: rows[::5], "needs 15 to 1000 frequencies"),
        (lambda rows: rows * [1, 1, -1], "should have a minus sign"),
        (lambda rows: rows * [-1, 1, 1], "line 3: the frequency is not above zero"),
        (lambda rows: np.where(rows == rows[4, 1], np.nan, rows), "line 7: the real is 'nan'"),
    ],
)
def test_a_bad_spectrum_is_refused(change, message):
    with pytest.raises(Refusal, match=f"sample 'A'.*water.*{message}"):
        whole(paths={"water": edited(FILES["water"], change)})
