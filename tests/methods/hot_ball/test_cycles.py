import math

import pytest
from pytest import approx

from certificates.validation.example import data_file
from methods.refusal import Refusal
from tests.cases import codes, k_of
from tests.methods.hot_ball.rig import HEADER, conductivity, cycle, measure, rows


def own_rows(result):
    return {row["source"]: row for row in k_of(result)["budget"] if row["source"].startswith("A: ")}


def test_the_step_is_the_last_five_heated_readings_less_the_five_before():
    result = measure({"a.csv": cycle(1.25, creep=0.0005)})
    assert k_of(result)["value"] == approx(conductivity(0.008 / 1.25))
    assert codes(result) == set()


def test_the_scatter_of_the_readings_is_pooled_over_the_cycles():
    result = measure({f"{start}.csv": cycle(1.25, start=start) for start in (20.0, 20.01, 20.02)})
    ((name, row),) = own_rows(result).items()
    ratio = 0.008 / 1.25
    assert (name, row["dof"]) == ("A: scatter of the readings", 24)
    assert row["u"] == approx(0.002 * math.sqrt(2 / 5 / 3))
    assert row["sensitivity"] == approx(-(30 + 6000 * ratio) * ratio / 1.25)


def test_scatter_between_cycles_counts_once():
    steps = (1.24, 1.25, 1.26)
    found = own_rows(measure({f"{step}.csv": cycle(step) for step in steps}))
    ratios = [0.008 / step for step in steps]
    mean = sum(ratios) / 3
    of_mean = math.sqrt(sum((ratio - mean) ** 2 for ratio in ratios) / 2 / 3)
    assert math.hypot(*(row["contribution"] for row in found.values())) == approx(
        (30 + 6000 * mean) * of_mean
    )
    assert found["A: scatter between the cycles"]["dof"] == 2


def test_steady_readings_of_a_coarse_display_are_not_exact():
    coarse = cycle(1.25, creep=0.0005, indicates=lambda t: round(t + 0.001, 2))
    assert own_rows(measure({"a.csv": coarse}))["A: last digit of the readings"]["u"] == approx(
        0.01 / math.sqrt(6)
    )


def test_one_file_may_hold_several_cycles():
    first, second = rows(1.24), [(t + 150, *rest) for t, *rest in rows(1.26)]
    together = k_of(measure({"both.csv": data_file(HEADER, first + second)}))
    apart = k_of(measure({"a.csv": cycle(1.24), "b.csv": cycle(1.26)}))
    assert (together["value"], together["u"]) == approx((apart["value"], apart["u"]))


def test_a_cycle_at_a_much_lower_power_is_not_overlooked():
    low = [(t + 150, *rest) for t, *rest in rows(0.48, milliwatts=3)]
    result = measure({"both.csv": data_file(HEADER, rows(1.25) + low)})
    assert k_of(result)["value"] == approx(conductivity((0.008 / 1.25 + 0.003 / 0.48) / 2))


def test_a_baseline_that_still_falls_is_not_recovered():
    cooling = [(t, celsius + 0.025 * max(4 - t, 0), power) for t, celsius, power in rows(1.25)]
    assert codes(measure({"a.csv": data_file(HEADER, cooling)})) == {"not-recovered"}


def test_a_file_given_twice_counts_once():
    twice = measure({"a.csv": cycle(1.25), "copy.csv": cycle(1.25)})
    assert k_of(twice)["u"] == k_of(measure({"a.csv": cycle(1.25)}))["u"]
    assert codes(twice) == {"repeated-file"}


@pytest.mark.parametrize(
    ("files", "more", "expected"),
    [
        ({"a.csv": cycle(1.25, heated=29)}, {}, {"not-steady"}),
        ({"a.csv": cycle(1.25, heated=30)}, {}, set()),
        ({"a.csv": cycle(1.25, creep=0.002)}, {}, {"not-steady"}),
        ({"a.csv": cycle(1.25), "b.csv": cycle(1.25, start=20.06)}, {}, {"not-recovered"}),
        ({"a.csv": cycle(1.25), "b.csv": cycle(1.25, start=20.05)}, {}, set()),
        ({"a.csv": cycle(1.25)}, {"inputs": {"power_limit": 0.006}}, {"convection"}),
        ({"a.csv": cycle(1.25)}, {"inputs": {"power_limit": 0.008}}, set()),
        ({"a.csv": cycle(1.25)}, {"temperature": 25.0}, {"temperature-differs"}),
    ],
)
def test_checks_of_a_cycle(files, more, expected):
    assert codes(measure(files, **more)) == expected


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (cycle(1.25, milliwatts=0), "a.csv: the heater never came on"),
        (cycle(0.001), "a.csv: the temperature rises by 0.001 K"),
        (cycle(1.25, heated=3), "a.csv, line 7: the heating lasts fewer than 5 readings"),
        (data_file(HEADER, rows(1.25)[3:]), "a.csv, line 4: the heating starts after fewer than 5"),
        (data_file(HEADER, rows(1.25)[::-1]), "a.csv, line 3: the time does not increase"),
        (data_file("Time (s),Resistance (Ω),Power (mW)", rows(1.25)), "needs the thermometer's calibration"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_cycle_is_refused_with_its_place(data, message):
    with pytest.raises(Refusal, match=f"sample 'A'.*{message}"):
        measure({"a.csv": data})
