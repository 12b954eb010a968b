import math
import statistics
from itertools import pairwise

import pytest
from pytest import approx

from methods.case import Entry
from methods.liquids import correlations, literature, reference, survey
from methods.liquids.library import LIQUIDS
from methods.refusal import Refusal
from methods.uncertainty.covariance import covariance, standard_uncertainty
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity

exact = Quantity.exact
# Brionizio's Table 3 at 20 °C, for 0, 25, 50, 75 and 100 % water.
TABLE_3 = {
    "Assael": (0.162, 0.227, 0.308, 0.425, 0.603),
    "Fang": (0.164, 0.229, 0.315, 0.445, 0.598),
    "Filippov": (None, 0.230, 0.322, 0.445, None),
    "Reid": (None, 0.234, 0.321, 0.439, None),
    "Melinder": (None, None, 0.317, 0.438, 0.598),
    "KDB": (0.169, None, None, None, 0.609),
    "IAPWS": (None, None, None, None, 0.598),
    "Ramires": (None, None, None, None, 0.598),
    "Vargaftik": (0.168, None, None, None, None),
    "Miller": (0.169, None, None, None, None),
    "Touloukian": (0.168, None, None, None, None),
}


def stated(name, value, u):
    return Quantity.of(Input(name, value, u))


@pytest.mark.parametrize(("column", "water"), list(enumerate(correlations.COMPOSITIONS)))
def test_table_3_from_equations_5_to_12(column, water):
    found = {one.citation.split()[0].strip(","): one.function(20.0) for one in correlations.sources(water)}
    assert found == approx({name: row[column] for name, row in TABLE_3.items() if row[column]}, abs=0.00051)
    mean, of_mean = statistics.fmean(found.values()), statistics.stdev(found.values()) / math.sqrt(len(found))
    assert correlations.PUBLISHED[water] == approx((mean, of_mean), abs=0.00015)


def test_the_default_takes_each_distinct_source_in_range_once():
    """At 0 %, Assael is out of range and KDB repeats Miller and Yaws."""
    counted = [TABLE_3[name][0] for name in ("Fang", "Vargaftik", "Miller", "Touloukian")]
    found = literature.mixture(exact(0), exact(20), "sources", None)
    assert found.value == approx(statistics.fmean(counted), abs=1e-4)
    assert standard_uncertainty(found) == approx(statistics.stdev(counted), abs=1e-4)


@pytest.mark.parametrize(
    ("liquid", "celsius", "expected"),
    [
        ("water", 25, 0.60652),
        ("ethanol", 25, 0.16350),
        ("toluene", 25, 0.13035),
        ("water", 80, 0.6670),
        ("milk", 40, 0.564),
    ],
)
def test_pure_and_tabulated_liquids(liquid, celsius, expected):
    found = literature.fixed_liquid(liquid, "conductivity", exact(celsius), 0.005)
    assert found.value == approx(expected, rel=1e-4)
    assert standard_uncertainty(found) / found.value == approx(0.023 if liquid == "ethanol" else 0.005)


@pytest.mark.parametrize(
    ("liquid", "celsius", "entered", "message"),
    [
        ("ethanol", 80, None, "ethanol is a vapour"),
        ("water", 101, 0.01, "water is a vapour"),
        ("water", -5, 0.01, "outside the range"),
        ("milk", 20, 0.01, "outside the range"),
        ("water", 25, None, "laboratory must enter"),
        ("other", 25, 0.01, "the library has no conductivity"),
    ],
)
def test_no_value_and_no_uncertainty_is_made_up(liquid, celsius, entered, message):
    with pytest.raises(Refusal, match=message):
        literature.fixed_liquid(liquid, "conductivity", exact(celsius), entered)


@pytest.mark.parametrize(
    ("water", "celsius", "basis", "message"),
    [
        (50, 25, "published", "holds at 20 °C only"),
        (50, 90, "sources", "outside the range of every independent source"),
        (25, 20, "sources", "laboratory must enter"),
        (101, 20, "published", "outside the range of 0 to 100"),
    ],
)
def test_a_mixture_out_of_range_is_refused(water, celsius, basis, message):
    with pytest.raises(Refusal, match=message):
        literature.mixture(exact(water), exact(celsius), basis, None)


def test_between_compositions_the_value_rises_and_the_uncertainty_does_not_dip():
    found = [literature.mixture(exact(water), exact(20), "published", None) for water in range(0, 101, 5)]
    assert all(a.value < b.value for a, b in pairwise(found))
    least = min(u / mean for mean, u in correlations.PUBLISHED.values())
    assert all(standard_uncertainty(one) / one.value >= least * 0.999 for one in found)
    assert found[8].value == approx(correlations.reid(40, 20.0), rel=0.02)


def test_the_literatures_error_is_one_error_at_every_temperature():
    cool, warm = (literature.fixed_liquid("water", "conductivity", exact(t), 0.01) for t in (15, 40))
    assert covariance(cool, warm) == approx(0.01 * cool.value * 0.01 * warm.value)


def test_a_lot_is_taken_at_its_titration_and_the_runs_temperature():
    lot = Entry(
        "lot",
        {"liquid": "ethanol-water", "basis": "published", "water_content": stated("titration", 50.36, 0.14)},
    )
    found = reference.conductivity(lot, stated("bath", 20.0, 0.05))
    per_percent = math.log(0.4384 / 0.3169) / 25
    assert found.value == approx(0.3169 * math.exp(0.36 * per_percent))
    assert found.sensitivities["titration"] == approx(found.value * per_percent)
    assert found.sensitivities["bath"] == approx(443e-6, rel=0.03)  # Table 2


def test_a_certified_value_is_carried_a_little_way_and_no_further():
    lot = Entry(
        "lot",
        {"liquid": "water", "conductivity": stated("certified", 0.6065, 0.002), "stated_temperature": 25.0},
    )
    assert reference.conductivity(lot, exact(26)).value == approx(correlations.ramires(26.0), abs=3e-4)
    with pytest.raises(Refusal, match="holds at 25 °C, and the work was at 28 °C"):
        reference.conductivity(lot, exact(28))


@pytest.mark.parametrize("liquid", [key for key in LIQUIDS if key not in ("other", "solid")])
@pytest.mark.parametrize("celsius", [-150, 0.01, 24.5, 40, 78.4, 99.97, 300])
def test_the_survey_gives_a_value_or_a_reason_at_any_temperature(liquid, celsius):
    assert survey.side_by_side(liquid, celsius).rows
    assert all(bool(row.value) != bool(row.refusal) for row in survey.taken(liquid, celsius, 60.0, 0.01))
