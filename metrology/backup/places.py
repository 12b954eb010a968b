"""Where a backup's members live in a laboratory."""

import os
from contextlib import suppress
from pathlib import Path

from django.conf import settings

from methods.refusal import Refusal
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
    mode = 0o600 if is_secret else 0o666  # the store may be shared with a worker under another account
    with open(_partial(path), "wb", opener=lambda file, flags: os.open(file, flags, mode)) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    _partial(path).replace(path)


def refuse_an_absent_store() -> None:
    """Its mount point would take the files, and hide them once the share is mounted."""
    store = Path(settings.FILES)
    if not store.is_relative_to(home.folder()) and not store.is_dir():
        raise Refusal(f"{store}, which METROLOGY_FILES names, is not there. Mount its share, or create it.")


def sync_all() -> None:
    store = Path(settings.FILES)
    for folder in (*store.glob("??"), store, Path(settings.KEYS), home.folder()):
        sync(folder)


def sync(folder: Path) -> None:
    """So that its new names outlast a power cut. Windows opens no folder."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def remove(path: Path) -> None:
    _partial(path).unlink(missing_ok=True)
    path.unlink(missing_ok=True)
    for folder in path.parents[: len(path.relative_to(home.folder()).parts) - 1]:
        with suppress(OSError):  # it holds something else
            folder.rmdir()


def _partial(path: Path) -> Path:
    return path.with_name(f"{path.name}.partial")
