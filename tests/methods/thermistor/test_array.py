"""Simulated arrays with known truth."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from certificates.validation.example import contributions, rows_of
from instruments.simulators.thermistor import ThermistorArray
from methods.refusal import Refusal
from metrology.cases.in_memory import evaluate_stated
from tests.cases import codes, edited, k_of

RANDOM = np.random.default_rng(16)
ARRAY = ThermistorArray.unequal(RANDOM, 20)
TRUTH = {"water": 0.628, "ethanol": 0.175, "glycol": 0.31}
BATHS = {"water": (39.5, 40.0, 40.5), "ethanol": (39.5, 40.5), "glycol": (40.0,)}
FILES = {f"{name}-{bath}": ARRAY.session(TRUTH[name], RANDOM, bath) for name in TRUTH for bath in BATHS[name]}


def references(names=TRUTH, baths=BATHS):
    return [
        {
            "name": name,
            "conductivity": {"value": TRUTH[name], "u": 0.004 * TRUTH[name], "id": name},
            "temperature": bath,
            "files": [f"{name}-{bath}"],
        }
        for name in names
        for bath in baths[name]
    ]


def evaluate(paths=None, name="case", **stated):
    return evaluate_stated(
        {"method": "thermistor", "temperature": 40.0, **stated}, FILES | (paths or {}), name
    )


STORED = {"stored": evaluate(name="stored", references=references())}


def session(k=0.45, array=ARRAY, **conditions):
    return array.session(k, np.random.default_rng(1), **conditions)


def measure(data, stored=STORED["stored"], **sample):
    return evaluate(
        {"a.csv": data, "stored": stored},
        uses={"sensor": "stored"},
        samples=[{"name": "A", "files": ["a.csv"], **sample}],
    )


def messages(result):
    return " ".join(warning["message"] for warning in result["warnings"])


@pytest.mark.parametrize(("k", "bath"), [(0.2, 40.0), (0.45, 39.6), (0.6, 40.4)])
def test_three_references_and_kp_leave_little_error(k, bath):
    result = measure(session(k, bath=bath))
    assert (k_of(result)["value"], codes(result)) == (approx(k, rel=0.003), set())


@pytest.mark.parametrize(("calibration", "bias"), [("per-probe", 0.006), ("published", 0.013)])
def test_two_references_leave_a_curvature_that_the_budget_holds(calibration, bias):
    sample = {"name": "A", "files": ["a.csv"]}
    result = evaluate(
        {"a.csv": session(0.3)},
        references=references(["water", "ethanol"]),
        samples=[sample],
        options={"calibration": calibration},
    )
    assert k_of(result)["value"] / 0.3 - 1 == approx(-bias, rel=0.5)
    assert contributions(k_of(result))["Curvature between two references"] == approx(0.3 * bias, rel=0.1)


def test_the_references_do_not_average_down_over_probes():
    one, many = (
        contributions(k_of(measure(session(0.31), probes=probes))) for probes in ([3], list(range(1, 17)))
    )
    assert one["glycol: Conductivity"] == approx(many["glycol: Conductivity"], rel=0.01)
    assert many["glycol: Conductivity"] == approx(0.004 * 0.31, rel=0.01)
    own = "A: scatter of the pulses in a.csv"
    assert one[own] / many[own] == approx(4, rel=0.25)


def test_without_sessions_at_two_temperatures_kp_comes_from_the_bridge():
    files = {f"{name}-40.0": session(k) for name, k in TRUTH.items()}
    result = measure(
        session(bath=40.5),
        evaluate(files, "stored", references=references(baths=dict.fromkeys(TRUTH, (40.0,)))),
    )
    assert k_of(result)["value"] == approx(0.45, rel=0.005)
    assert contributions(k_of(result))["Kp, taken from the bridge and not measured"] > 0.003


def test_spikes_are_filtered():
    calm, hit = (k_of(measure(session(array=replace(ARRAY, spikes=share)))) for share in (0, 0.04))
    assert (hit["value"], hit["u"]) == (approx(calm["value"], rel=5e-4), approx(calm["u"], rel=0.02))


def test_faulty_probes_are_named_mapped_and_left_out():
    def open_circuit(rows):
        rows[:, 1 + 9] = 700
        return rows

    result = measure(edited(session(bubbles=(17,), shorted=(4,)), open_circuit))
    assert k_of(result)["value"] == approx(0.45, rel=0.003)
    assert codes(result) == {"probe-outlier", "probe-saturated"}
    for words in (
        "probe 4 is left out, because it is at",
        "probe 9 is left out, because it does not",
        "probe 17 is left",
    ):
        assert words in messages(result)
    first, second = rows_of(result, "Map of the probes")
    assert (first["4"], first["9"], second["7"], second["Liquid"]) == ("saturated", "dead", "fouled", "A")


@pytest.mark.parametrize(("name", "bath"), [("water", 40.0), ("glycol", 40.0), ("ethanol", 40.5)])
def test_a_bubble_in_a_reference_session_leaves_that_probe_uncalibrated(name, bath):
    stored = evaluate(
        {f"{name}-{bath}": session(TRUTH[name], bath=bath, bubbles=(5,))}, "stored", references=references()
    )
    assert [probe["probe"] for probe in stored["calibration"]["probes"] if probe["status"] != "good"] == [5]
    assert "probe 5 is left out" in messages(measure(session(), stored))
    assert codes(measure(session(), stored, probes=[1, 2, 3])) == set()


def test_a_probe_is_retired_or_recalibrated_alone():
    changed = replace(ARRAY, shell=ARRAY.shell * np.where(np.arange(20) == 6, 1.1, 1))
    files = {
        f"{name}-{bath}": changed.session(TRUTH[name], RANDOM, bath)
        for name in TRUTH
        for bath in (39.5, 40.5)
    }
    again = references(["water", "ethanol"], dict.fromkeys(TRUTH, (39.5, 40.5)))
    revised = evaluate(
        STORED | files,
        "revised",
        uses={"base": "stored"},
        calibration={"recalibrate": [7], "retire": [2]},
        references=again,
    )
    before, after = (result["calibration"]["probes"] for result in (STORED["stored"], revised))
    assert [new["probe"] for old, new in zip(before, after, strict=True) if old != new] == [2, 7]
    assert (after[1]["status"], after[6]["calibrated_in"], after[7]["calibrated_in"]) == (
        "retired",
        "revised",
        "stored",
    )

    data = session(array=changed)
    assert "probe 7 is left out" in messages(measure(data))
    assert codes(measure(data, revised)) == set()
    alone = k_of(measure(data, revised, probes=[7]))
    assert alone["value"] == approx(0.45, abs=alone["U"])
    assert alone["U"] < 0.008
    with pytest.raises(Refusal, match="probe 2 is retired"):
        measure(data, revised, probes=[2])


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (session(np.repeat([0.3, 0.5], 10)), {"poor-fit"}),
        (session(0.75), {"extrapolated"}),
        (session(bath=42), {"temperature-differs"}),
    ],
    ids=["two liquids", "beyond the references", "a warm bath"],
)
def test_doubtful_sessions_are_warned(data, expected):
    assert codes(measure(data)) == expected


def test_where_most_probes_have_bubbles_the_result_does_not_pass_for_repaired():
    assert codes(measure(session(bubbles=(1, 2)), probes=[1, 2, 3])) == {"probe-outlier", "poor-fit"}


def test_one_probe_a_liquid_and_a_short_costs_only_its_own_sample():
    truth = np.linspace(0.2, 0.6, 20)
    samples = [{"name": f"tube {number}", "probes": [number]} for number in range(1, 21)]
    result = evaluate(
        STORED | {"a": session(truth, shorted=(4,))},
        uses={"sensor": "stored"},
        inputs={"files": ["a"]},
        samples=samples,
    )
    assert [one["conductivity"]["value"] for one in result["samples"].values()] == approx(
        np.delete(truth, 3), rel=0.007
    )
    assert "tube 4 has no result: probe 4 is saturated." in messages(result)


def test_a_probe_given_to_two_samples_is_warned():
    samples = [{"name": "A", "probes": [1, 2]}, {"name": "B", "probes": [2, 3]}]
    result = evaluate(
        STORED | {"a": session()}, uses={"sensor": "stored"}, inputs={"files": ["a"]}, samples=samples
    )
    assert "B: probe 2 also stands for A" in messages(result)


@pytest.mark.parametrize(
    ("data", "sample", "message"),
    [
        (
            session(array=ThermistorArray.unequal(RANDOM, 19)),
            {},
            "it has 19 probes, and the calibration has 20",
        ),
        (session().replace(b"Probe 7,", b"Probe 21,"), {}, "no column is headed as probe 7"),
        (session(), {"probes": [21]}, "there is no probe 21"),
        (session(), {"probes": [1, 1]}, "each once"),
        (edited(session(), lambda rows: rows[:-4]), {}, "line 289: pulse 23 has 9 reading"),
        (edited(session(), lambda rows: rows[:52]), {}, r"it has 4 pulse\(s\)"),
        (edited(session(), lambda rows: rows[rows[:, 1] <= 4]), {}, "its pulses last 4 s"),
        (edited(session(), lambda rows: np.c_[rows[:, :2], 0 * rows[:, 2:] + 1394]), {}, "no pulse shows"),
        (session().replace(b"\n2,0.5,", b"\n2,0.5,x"), {}, "line 17: the reading of Probe 1 is 'x"),
        (session(0.08), {}, "outside the method's range|has no result"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_cause(data, sample, message):
    with pytest.raises(Refusal, match=message):
        measure(data, **sample)


def test_bad_references_are_refused():
    with pytest.raises(Refusal, match="need two reference liquids"):
        evaluate(references=references(["water"]))
    with pytest.raises(Refusal, match="Check that each liquid has its own files"):
        evaluate(
            {"water-40.0": FILES["glycol-40.0"], "glycol-40.0": FILES["water-40.0"]}, references=references()
        )
    with pytest.raises(Refusal, match="it has 20 probes, and the array is stated to have 60"):
        evaluate(references=references(), inputs={"probe_count": 60})
