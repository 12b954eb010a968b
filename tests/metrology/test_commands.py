import json
import os
import subprocess
import sys

import pytest

from tests.cases import EXAMPLES, ROOT
from tests.processes import metrology

WATER = """
method = "hot-ball"
temperature = 25.0
options = { degree = 1 }
references = [
    { name = "water", liquid = "water", literature_relative_u = 0.005, ratio = 0.01 },
    { name = "toluene", liquid = "toluene", literature_relative_u = 0.01, ratio = 0.005 },
]
"""


@pytest.fixture
def home(tmp_path):
    return tmp_path / "home"


def test_evaluate_prints_a_line_a_case_and_goes_on_after_a_bad_one(home, tmp_path):
    (tmp_path / "water.toml").write_text(WATER)
    done = metrology(
        home, "evaluate", "water.toml", "missing.toml", EXAMPLES / "formula/end-gauge.toml", "--json"
    )
    assert [json.loads(line)["method"] for line in done.stdout.splitlines()] == ["hot-ball", "formula"]
    assert (done.returncode, done.stderr) == (2, "missing.toml: there is no such file.\n")


def test_evaluate_needs_no_laboratory_and_imports_nothing_heavy(home):
    done = metrology(home, "evaluate", EXAMPLES / "chain/measurement.toml", PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"django", "celery", "scipy.stats", "scipy.optimize", "reportlab", "CoolProp"}
    assert "Budget: Thermal conductivity, Batch 17" in done.stdout
    assert (done.returncode, home.exists()) == (0, False)


def test_djangos_deployment_check_is_clean_for_https(home):
    def check(url):
        variables = os.environ | {"METROLOGY_HOME": str(home), "METROLOGY_URL": url}
        variables["DJANGO_SETTINGS_MODULE"] = "metrology.settings"
        command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
        return subprocess.run(command, env=variables, capture_output=True, encoding="utf-8")

    assert check("https://lab.example").stdout == "System check identified no issues (0 silenced).\n"
    assert "must read like https://lab.example" in check("http://lab.example").stderr
