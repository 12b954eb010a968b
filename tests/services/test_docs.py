"""The commands in the manual, as they are printed there. They need bash, and TEST_DATABASE_URL."""

import os
import re
import shutil
import subprocess
import sys
import uuid
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.cases import EXAMPLES, ROOT

NOT_HERE = {
    "make ": ".ci/run calls `make test`, and the browser's tests start the demo",
    "systemctl": "docs/deployment.md says that it was not run",
    "docker ": "the same",
    "calibrate.py": "tests/api/test_example.py runs it",
}
BLOCKS = [
    pytest.param(language, text, id=f"{page.name}: {text.splitlines()[0]}")
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
    for language, text in re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)
    if not any(words in text for words in NOT_HERE)
]


def run(folder, *command):
    variables = os.environ | {"METROLOGY_HOME": str(folder / "home"), "DATABASE_URL": ""}
    variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def laboratory(tmp_path_factory):
    """A folder with the examples, a restored laboratory, and its first certificate."""
    folder = tmp_path_factory.mktemp("docs")
    shutil.copytree(EXAMPLES, folder / "examples")
    (folder / "backups").mkdir()
    run(folder, "metrology", "restore", max((ROOT / "tests/fixtures").glob("backup-*.tar.gz")))
    export = (
        "from certificates.keys import trust_file; from certificates.models import Certificate; "
        "from metrology.register.files import content; first = Certificate.objects.last(); "
        "open('C-2026-0001.pdf', 'wb').write(content(first.pdf)); open('lab-root.pem', "
        "'wb').write(trust_file()); print(*first.snapshot['approval']['audit_head'], sep=':')"
    )
    opening = "from metrology.commands.opening import open_database; open_database(); "
    return folder, run(folder, "python", "-c", opening + export).strip()


@pytest.fixture
def database():
    server, name = os.environ["TEST_DATABASE_URL"], f"docs_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        yield (
            f"createdb --maintenance-db={server} {name}",
            urlsplit(server)._replace(path=f"/{name}").geturl(),
        )
        connection.execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


@pytest.mark.parametrize(("language", "text"), BLOCKS)
def test_it_runs(laboratory, database, language, text):
    folder, head = laboratory
    own = {
        "412:9f3a…": head,
        "createdb metrology": database[0],
        "postgres://metrology@localhost/metrology": database[1],
        " /backups/": " backups/",
        "=/srv/": "=srv-",
        ".venv/bin/": "",
    }
    for printed, here in own.items():
        text = text.replace(printed, here)
    if language == "python":
        assert run(folder, "python", "-c", text) == ""  # it would print a refusal
    else:
        assert run(folder, "bash", "-ec", text)
