"""Where a backup's members live in a laboratory."""

import os
from contextlib import suppress
from pathlib import Path

from django.conf import settings

from metrology import home
from metrology.backup import archive


def of(name: str) -> Path:
    top, _, rest = name.partition("/")
    if name == home.MARKER:
        return home.folder() / name
    if top not in (archive.FILES, archive.KEYS) or not archive.has_place_for(name):
        raise ValueError(f"{name!r} is no file of a laboratory")
    return Path(settings.FILES if top == archive.FILES else settings.KEYS, rest)


def write(name: str, data: bytes) -> None:
    path, is_secret = of(name), not name.startswith(archive.FILES)
    path.parent.mkdir(mode=0o700 if is_secret else 0o777, parents=True, exist_ok=True)
    with open(_partial(path), "wb", opener=lambda file, flags: os.open(file, flags, 0o600)) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    _partial(path).replace(path)


def remove(path: Path) -> None:
    _partial(path).unlink(missing_ok=True)
    path.unlink(missing_ok=True)
    for folder in path.parents[: len(path.relative_to(home.folder()).parts) - 1]:
        with suppress(OSError):  # it holds something else
            folder.rmdir()


def _partial(path: Path) -> Path:
    return path.with_name(f"{path.name}.partial")
