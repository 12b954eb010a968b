"""The two steps of docs/adding-a-method.md are all that a new method needs."""

import os
import shutil
import subprocess
import sys

from tests.cases import EXAMPLES, ROOT


def test_the_guides_example(tmp_path):
    methods = shutil.copytree(ROOT / "methods", tmp_path / "methods")
    shutil.copy(EXAMPLES / "method/hot_plate.py", methods)
    catalogue = (methods / "catalogue.py").read_text("utf-8")
    listed = "from methods.hot_plate import HOT_PLATE\n\n_LISTED = (HOT_PLATE,"
    (methods / "catalogue.py").write_text(catalogue.replace("_LISTED = (", listed), "utf-8")

    command = [
        sys.executable,
        "-P",
        "-m",
        "pytest",
        "-q",
        "-o",
        "pythonpath=",
        "-o",
        "django_find_project=false",
        "tests/services/new_method.py",
    ]
    variables = os.environ | {"TEST_DATABASE_URL": "", "PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"}
    done = subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, encoding="utf-8")
    assert (done.returncode, "1 passed" in done.stdout) == (0, True), done.stdout
