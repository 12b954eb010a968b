"""The reading of a whole backup that comes before anything is touched."""

import shutil
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.conf import settings
from django.db import connection

from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology import home
from metrology.backup import archive, places, schema
from metrology.backup.contents import Contents


@dataclass(frozen=True)
class Survey:
    contents: Contents
    identity: bytes
    damage: list[str]


def of(path: Path, progress: Progress) -> Survey:
    members = archive.members(path, lambda done: progress(0.2 * done, "Checking the hashes"))
    name, data = next(members, ("", b""))
    if name != archive.CONTENTS:
        raise Refusal(f"it is no backup, since it does not begin with {archive.CONTENTS}.")
    contents, identity, damage = Contents.read(data), b"", []
    schema.pending(contents.migrations, "it")
    needed: Counter[Path] = Counter()
    free = cache(_free_bytes)
    for name, data in members:
        if name == home.MARKER:
            identity = data
        elif name == archive.DAMAGE:
            damage = data.decode(errors="replace").splitlines()
        elif name.startswith(archive.TABLES) and name.split("/")[1] not in contents.columns:
            raise Refusal(f"it holds {name}, which its {archive.CONTENTS} does not list. Use another copy.")
        elif folder := _filled_by(name):
            needed[folder] += len(data)
            if needed[folder] > free(folder):
                raise Refusal(
                    f"it holds more than the {free(folder) // 10**6} MB that are free for {folder}."
                )
    home.read_identity(identity, f"its {home.MARKER}")
    return Survey(contents, identity, damage)


def _filled_by(name: str) -> Path | None:
    if name.startswith(archive.FILES):
        return None if places.of(name).exists() else Path(settings.FILES)
    return home.folder() if connection.vendor == "sqlite" else None


def _free_bytes(folder: Path) -> int:
    return shutil.disk_usage(next(one for one in (folder, *folder.parents) if one.exists())).free
