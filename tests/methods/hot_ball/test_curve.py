"""The default ξ-curve and the full budget."""

import numpy as np
import pytest
from pytest import approx

from certificates.validation import brionizio_tables as paper
from certificates.validation.example import contributions
from methods.refusal import Refusal
from methods.uncertainty.archive import unpack
from methods.uncertainty.covariance import covariance
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes, k_of
from tests.methods.hot_ball.rig import conductivity, cubic_through, references


def evaluate(known, ratio=0.0068, **more):
    return evaluate_stated(
        {"method": "hot-ball", "references": known, "samples": [{"name": "A", "ratio": ratio}], **more}
    )


def test_value_and_uncertainty_agree_with_numpys_weighted_cubic():
    known = [row | {"ratio": row["ratio"]["value"]} for row in paper.case("02")["references"]]
    for row in known:
        row["conductivity"]["u"] *= 3  # so that there is no lack of fit
    found = k_of(evaluate(known, 0.008))
    assert (found["value"], found["u"]) == approx(cubic_through(known, 0.008))


@pytest.mark.parametrize("key", ["conductivity", "ratio"])
def test_each_references_k_and_ratio_are_independent_inputs(key):
    def shifted(by):
        known = references()
        known[2][key]["value"] *= 1 + by
        return k_of(evaluate(known))["value"]

    stated = references()[2][key]
    expected = abs(shifted(1e-6) - shifted(-1e-6)) / 2e-6 * stated["u"] / stated["value"]
    label = {"conductivity": "R2: Conductivity", "ratio": "R2: Q/ΔT"}[key]
    assert contributions(k_of(evaluate(references())))[label] == approx(expected, rel=1e-4)


def test_the_reference_conductivities_largely_cancel_in_the_water_content():
    sample = {"name": "A", "ratio": paper.RATIO["02"][2]}
    found = evaluate_stated(paper.case("02", [sample]))["samples"]["A"]
    slope = np.polynomial.Polynomial(paper.WATER_CURVE).deriv()(paper.CONDUCTIVITY[2])
    in_full = slope * contributions(found["conductivity"])["50 %: Conductivity"]
    assert contributions(found["water_content"])["50 %: Conductivity"] < 0.35 * in_full


def test_references_of_one_name_are_one_liquid():
    known = references()
    found = k_of(evaluate([*known, known[2]]))
    sources = [row["source"] for row in found["budget"]]
    assert (sources.count("R2: Conductivity"), sources.count("R2: Q/ΔT")) == (1, 2)


def test_one_liquid_is_stated_once_or_alike():
    known = references()
    readings_only = {"name": "R2", "ratio": known[2]["ratio"]}
    assert k_of(evaluate([*known, readings_only])) == k_of(evaluate([*known, known[2]]))
    with pytest.raises(Refusal, match="reference 'R2': conductivity is stated twice, and differs"):
        evaluate([*known, readings_only | {"conductivity": 0.3}])


def test_a_stored_curve_gives_what_one_case_gives_and_correlates_its_results():
    sensor = {"sensor": evaluate_stated({"method": "hot-ball", "references": references()}, name="sensor")}

    def measured(name):
        sample = {"name": "A", "ratio": {"value": 0.0068, "u": 2e-5}}
        return evaluate_stated(
            {"method": "hot-ball", "uses": {"sensor": "sensor"}, "samples": [sample]}, sensor, name
        )

    first, second = measured("monday"), measured("friday")
    at_once = k_of(evaluate(references(), {"value": 0.0068, "u": 2e-5}))
    assert (k_of(first)["value"], k_of(first)["u"]) == approx((at_once["value"], at_once["u"]), rel=1e-12)
    stored = [unpack(result["stored"])["samples"]["A"]["conductivity"] for result in (first, second)]
    assert covariance(*stored) == approx(k_of(evaluate(references()))["u"] ** 2)


def test_monte_carlo_refits_the_curve_and_says_when_it_cannot():
    options = {"options": {"monte_carlo": 50_000}}
    found = k_of(evaluate(references(), **options))
    assert found["monte_carlo"]["u"] == approx(found["u"], rel=0.02)
    assert found["monte_carlo"]["linearised"] == []
    sensor = {"sensor": evaluate_stated({"method": "hot-ball", "references": references()})}
    stated = {"method": "hot-ball", "uses": {"sensor": "sensor"}, "samples": [{"name": "A", "ratio": 0.0068}]}
    stored = k_of(evaluate_stated(stated | options, sensor, "later"))
    assert stored["monte_carlo"]["linearised"] == ["the stored calibration of sensor"]


def test_the_edge_of_the_range():
    result = evaluate(references(), 0.009 * 1.04)
    assert (k_of(result)["value"], codes(result)) == (approx(conductivity(0.009 * 1.04)), {"extrapolated"})
    for ratio in (0.009 * 1.06, 0.004 * 0.94):
        with pytest.raises(Refusal, match=r"sample 'A': .* more than 5 % outside the calibrated range"):
            evaluate(references(), ratio)


def test_a_lower_degree_is_never_a_fallback():
    with pytest.raises(Refusal, match="degree 3 needs at least 4 reference liquids, and there are 3"):
        evaluate(references()[::2])
    result = evaluate(references()[::2], options={"degree": 1})
    assert (k_of(result)["value"], codes(result)) == (approx(conductivity(0.0068)), set())
    assert codes(evaluate(references()[1:])) == {"no-redundancy"}


def test_swapped_readings_are_noticed():
    known = references()
    known[1]["ratio"], known[2]["ratio"] = known[2]["ratio"], known[1]["ratio"]
    assert codes(evaluate_stated({"method": "hot-ball", "references": known})) == {
        "curve-not-monotonic",
        "poor-fit",
    }


def test_water_content_is_warned_below_five_percent_and_left_out_for_other_liquids():
    samples = [{"name": "dry", "ratio": 5.75e-3}, {"name": "oil", "ratio": 5.75e-3, "ethanol_water": False}]
    result = evaluate_stated(paper.case("02", samples))
    assert [(w["code"], w["sample"]) for w in result["warnings"]] == [("low-water-content", "dry")]
    assert list(result["samples"]["oil"]) == ["conductivity"]
