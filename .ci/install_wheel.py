"""Installs a wheel beside nothing but what it declares: install_wheel.py WHEEL FOLDER EXTRA...

Those packages are linked from this environment, which spares fetching and compiling them again.
"""

import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib.metadata import PathDistribution, distribution
from pathlib import Path

from packaging.requirements import Requirement


def needed(package, extras, seen):
    for one in map(Requirement, package.requires or ()):
        applies = not one.marker or any(one.marker.evaluate({"extra": extra}) for extra in ("", *extras))
        if applies and (key := (one.name, *sorted(one.extras))) not in seen:
            seen.add(key)
            yield (found := distribution(one.name))
            yield from needed(found, one.extras, seen)


def main(wheel, folder, *extras):
    venv.create(folder, symlinks=True)
    site = Path(sysconfig.get_path("purelib", vars={"base": folder}))
    (described,) = (one for one in zipfile.Path(wheel).iterdir() if one.name.endswith(".dist-info"))
    parts = {
        file.parts[0]: package.locate_file(file.parts[0])
        for package in needed(PathDistribution(described), extras, set())
        for file in package.files
        if file.parts[0] not in ("..", "__pycache__")
    }
    for name, original in parts.items():
        (site / name).symlink_to(original)
    # Without an index, pip fails unless the linked versions meet every requirement.
    pip = [sys.executable, "-m", "pip", "--isolated", "--python", f"{folder}/bin/python"]
    return subprocess.call([*pip, "install", "-q", "--no-index", f"{wheel}[{','.join(extras)}]"])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
