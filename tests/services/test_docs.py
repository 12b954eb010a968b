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

PAGES = {page.name: page.read_text("utf-8") for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.S | re.M)
NO_COMMANDS = ("json", "text", "toml")

# By its first line, each block that is not run here, and why.
BLOCKS_NOT_HERE = {
    "make demo": "it serves until stopped, and then runs the tests. tests/browser starts the demo",
    "py -m venv": "it is for Windows",
    "pip install": "it needs the network, a terminal and Ctrl+C. tests/browser runs init and serve",
    "python examples/api/calibrate.py": "it needs a server. tests/api/test_example.py runs it",
    "cp deploy/systemd/": "it changes the system. docs/deployment.md says that it was not run",
    "cd deploy": "it needs Docker. docs/deployment.md says that it was not run",
}
# Commands within a sentence or a table. Those of `metrology` are synopses, which test_manual.py checks.
IN_A_LINE = re.compile(r"`((?:make|pip|python|tar|sha256sum|kill|docker\S*|system\S+|\.venv/bin/\S+) [^`]+)`")
LINES_NOT_HERE = {
    "make ": "each installs packages, and runs the tests or a study",
    ".venv/bin/pytest ": "it runs the tests",
    "python -m studies.": "a study takes minutes. .ci/run runs a small size of each",
    "python -m tests.fixtures.make_backup": "it writes into the repository, once for each release",
    "python manage.py check --deploy": "tests/metrology/test_commands.py runs it, with a proxy's settings",
    "pip install ": "it needs the network",
    "tar -xzf FILE": "its names are placeholders",
    "sha256sum -c ": "Windows and macOS may lack it, and a restore checks the same hashes",
    "kill -9": "it says what the study of faults does",
    "systemd-analyze verify": "it says what was run once, and needs systemd",
    "docker-compose config": "it says what was run once, and needs Docker",
}
FENCED = [(name, *block) for name, page in PAGES.items() for block in FENCE.findall(page)]
BLOCKS = [
    pytest.param(language, text, id=f"{name}: {text.splitlines()[0]}")
    for name, language, text in FENCED
    if language not in NO_COMMANDS and not text.startswith(tuple(BLOCKS_NOT_HERE))
]


def test_each_command_that_is_not_run_is_named_with_its_reason():
    lines = [line for page in PAGES.values() for line in IN_A_LINE.findall(FENCE.sub("", page))]
    assert [line for line in lines if not line.startswith(tuple(LINES_NOT_HERE))] == []
    for named, printed in ((LINES_NOT_HERE, lines), (BLOCKS_NOT_HERE, [text for *_, text in FENCED])):
        assert [start for start in named if not any(text.startswith(start) for text in printed)] == []


def run(folder, *command):
    variables = os.environ | {"METROLOGY_HOME": str(folder / "home"), "DATABASE_URL": ""}
    variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    variables["PYTHONPATH"] = str(ROOT)  # the studies are run in a clone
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
        assert language == "sh"
        assert run(folder, "bash", "-ec", text)
