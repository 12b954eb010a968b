import contextlib
import copy
import json
import shutil
import tomllib
from collections import defaultdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from metrology import Refusal, evaluate
from metrology.cases.in_memory import evaluate_stated
from metrology.cli import main
from metrology.report.text import report
from tests.cases import EXAMPLES

SENSOR = (EXAMPLES / "hot-ball/sensor-01.toml").read_text(encoding="utf-8")


def evaluate_text(folder, text, encoding="utf-8"):
    (folder / "case.toml").write_bytes(text.encode(encoding))
    return evaluate(folder / "case.toml")


@pytest.mark.parametrize("for_a_person", [True, False])
def test_monte_carlo_tells_its_progress_only_to_a_terminal(tmp_path, capsys, monkeypatch, for_a_person):
    (file := tmp_path / "case.toml").write_text(
        'method = "formula"\n[options]\nmonte_carlo = 1000\n[model.y]\nformula = "2 * x"\n'
        '[[samples]]\nname = "A"\nx = { value = 1.0, u = 0.1 }'
    )
    monkeypatch.setattr("sys.stderr.isatty", lambda: for_a_person)
    assert main(["evaluate", str(file), "--json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["samples"]["A"]["y"]["value"] == 2
    assert ("Uncertainty of A" in printed.err) == for_a_person


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_case_as_windows_saves_it(tmp_path, encoding):
    assert evaluate_text(tmp_path, SENSOR.replace("\n", "\r\n"), encoding) == evaluate_text(tmp_path, SENSOR)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("temperature =", "temprature =", "unknown key 'temprature'. Did you mean 'temperature'?"),
        ('"hot-ball"', '"hot-wire"', "method: it must be one of hot-ball"),
        ("20.0", "20,0", "not valid TOML: Expected newline or end of document after a statement (at line 4"),
        ("20.0", '"20"', "temperature: it must be a number"),
        ("20.0", "nan", "temperature: it must be a finite number"),
        ("u = 0.0013", "u = -0.0013", "reference '0 % water': conductivity: u: it must be at least 0"),
        ("u = 0.0013", "U = 0.0013", "reference '0 % water': conductivity: the key 'k' is missing"),
        ("u = 0.0013", "u = 0.0013, half_width = 1", "State the uncertainty in one way"),
        ("value = 0.1666", "value = 0", "conductivity: it must be above zero"),
        ("mixture 50", "mixture 25", "two samples have this name"),
        ('same_as = "25 % water"', 'same_as = "gin"', "same_as names 'gin'"),
        (
            "u = 0.0015 }",
            'u = 0.0015, id = "a" }\nfiles = ["no.csv"]',
            "files: no.csv: there is no such file",
        ),
        ('method = "', 'format = 2\nmethod = "', "written for a newer version"),
        ("[inputs]", '[uses]\nsensor = "case.toml"\n[inputs]', "use each other in a circle"),
        ("[inputs]", "deep = " + "[" * 5000, "nested too deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_named_with_its_file_and_key(tmp_path, old, new, message):
    with pytest.raises(Refusal) as refusal:
        evaluate_text(tmp_path, SENSOR.replace(old, new, 1))
    assert str(refusal.value).startswith(str(tmp_path / "case.toml"))
    assert message in str(refusal.value)


def test_one_id_is_one_input_along_the_whole_chain(tmp_path):
    folder = shutil.copytree(EXAMPLES / "chain", tmp_path / "chain")
    text = (folder / "measurement.toml").read_text(encoding="utf-8")
    with pytest.raises(Refusal, match="the input 'Pt100' is stated twice"):
        evaluate_text(folder, text.replace("= 20.0", '= { value = 20.0, u = 0.1, id = "Pt100" }'))


def test_a_stored_curve_excludes_references_of_ones_own(tmp_path):
    (tmp_path / "sensor.toml").write_text(SENSOR, encoding="utf-8")
    with pytest.raises(Refusal, match=r"references: the stored calibration under \[uses\] settles this"):
        evaluate_text(tmp_path, SENSOR.replace("[inputs]", '[uses]\nsensor = "sensor.toml"\n[inputs]'))


@pytest.mark.parametrize("case", sorted(EXAMPLES.glob("*/*.toml")), ids=lambda path: path.name)
def test_each_example_gives_a_sound_result(case):
    result = json.loads(json.dumps(evaluate(case), allow_nan=False))
    named = result["samples"] | result["calibration"].get("points", {})
    entries = [entry for results in named.values() for entry in results.values()]
    assert entries
    for entry in entries:
        assert sum(row["share"] for row in entry["budget"]) == pytest.approx(1)
        digits = entry["reported"]["value"].replace(".", "").lstrip("-0")  # the report may show mW for W
        assert digits in report(case.name, result).replace(".", "")
    assert ("SIMULATED" in report(case.name, result)) == case.read_text(encoding="utf-8").startswith(
        "# Simulated"
    )


def places(node):
    for key, child in (
        node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    ):
        yield node, key
        yield from places(child)


ODD = [
    0,
    -1,
    1,
    1e-300,
    1e99,
    10**400,
    float("inf"),
    True,
    "",
    "x",
    [],
    [[]],
    {},
    {"value": 1},
    {"readings": [1, 1]},
]
CASES = [tomllib.loads(path.read_text(encoding="utf-8")) for path in sorted(EXAMPLES.glob("[fhlt]*/*.toml"))]
for case in CASES:
    case.pop("uses", None)
PATHS = {path.name: path.read_bytes() for path in EXAMPLES.glob("[lt]*/*.csv")}


@settings(max_examples=400)
@given(
    st.sampled_from(CASES),
    st.lists(st.tuples(st.integers(0, 10_000), st.sampled_from(ODD)), min_size=1, max_size=2),
)
def test_any_value_anywhere_gives_a_result_or_a_refusal(case, changes):
    stated = copy.deepcopy(case)
    for at, value in changes:
        found = list(places(stated))
        parent, key = found[at % len(found)]
        parent[key] = copy.deepcopy(value)
    with contextlib.suppress(Refusal):
        assert json.dumps(evaluate_stated(stated, defaultdict(bytes, PATHS)), allow_nan=False)
