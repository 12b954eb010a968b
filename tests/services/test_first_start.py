import json
import sqlite3
import urllib.error
import urllib.request
from contextlib import closing

import pytest

from tests.processes import init, metrology, running


def test_a_real_laboratory_from_init_to_audit(tmp_path):
    home = tmp_path / "home"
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
