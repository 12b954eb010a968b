import json
import os
import sqlite3
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import closing

import pytest

from tests.cases import EXAMPLES, ROOT
from tests.processes import init, metrology, running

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


def test_a_real_laboratory_from_init_to_audit(home):
    assert "Create one with `metrology init`" in metrology(home, "serve").stderr
    assert "too short" in metrology(home, "init", "--name", "A", "--admin", "a", typed="short\n").stderr
    assert init(home).returncode == 0
    assert "already holds a laboratory" in init(home).stderr
    assert "holds a real laboratory" in metrology(home, "demo").stderr
    assert len(json.loads((home / "laboratory.json").read_text())["secret"]) >= 50

    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with running(home, "serve", "--port", "0") as server:
        login = opener.open(server.address).read().decode()
        assert "Thermal Laboratory" in login
        assert "demo" not in login
        assert b"--accent" in opener.open(f"{server.address}/static/style.css").read()
        with pytest.raises(urllib.error.HTTPError) as missing:
            opener.open(f"{server.address}/nowhere")
        assert b"URLconf" not in missing.value.read()  # as Django's debug page would say

    assert metrology(home, "audit").returncode == 0
    with closing(sqlite3.connect(home / "metrology.sqlite3")) as database, database:
        database.execute("DROP TRIGGER audit_no_update")
        database.execute("UPDATE audit_entry SET reason = 'other' WHERE sequence = 1")
    done = metrology(home, "audit")
    assert (done.returncode, "Audit entry 1 was changed." in done.stdout) == (1, True)


def test_djangos_deployment_check_is_clean_for_https(home):
    def check(url):
        variables = os.environ | {"METROLOGY_HOME": str(home), "METROLOGY_URL": url}
        variables["DJANGO_SETTINGS_MODULE"] = "metrology.settings"
        command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
        return subprocess.run(command, env=variables, capture_output=True, encoding="utf-8")

    assert check("https://lab.example").stdout == "System check identified no issues (0 silenced).\n"
    assert "must read like https://lab.example" in check("http://lab.example").stderr
