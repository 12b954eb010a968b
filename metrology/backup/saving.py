"""Makes a backup."""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from django.db import Error, connection

from methods.evaluation import Progress
from methods.refusal import Refusal, at
from metrology import home
from metrology.backup import archive, places, snapshot, tables
from metrology.backup.contents import Contents

INCOMPLETE = ".incomplete"


@dataclass(frozen=True)
class Saved:
    path: Path
    contents: Contents
    damage: list[str]
    """What it lacks. With any, `path` is not the name that was asked for."""


def save(path: Path, progress: Progress = lambda done, step: None) -> Saved:
    """One lost file must not cost the backup of all the rest, nor may that rest pass for a whole one."""
    if os.path.lexists(path):
        raise _taken(path)
    try:
        descriptor, name = tempfile.mkstemp(".partial", f"{path.name}.", path.parent)  # for its owner only
        partial = Path(name)
        try:
            with os.fdopen(descriptor, "wb") as file:
                with archive.writing(file) as add:
                    contents, damage = _fill(add, progress)
                file.flush()
                os.fsync(file.fileno())
            with at(f"{path}, read back"):
                for _ in archive.members(partial, lambda done: progress(0.9 + done / 10, "Reading it back")):
                    pass
            path = path.with_name(path.name + INCOMPLETE) if damage else path
            _name(partial, path, damage)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise Refusal(f"{path} cannot be written ({error.strerror}). Choose another place.") from None
    except Error as error:
        raise Refusal(f"the database cannot be read, and no backup was made: {error}") from None
    return Saved(path, contents, damage)


def _fill(add: archive.Add, progress: Progress) -> tuple[Contents, list[str]]:
    damage = []
    with archive.spool() as wanted:
        with snapshot.taken() as moment:
            if connection.vendor == "sqlite":
                connection.check_constraints()  # which a restore enforces, and an outside tool may not have
            add(archive.CONTENTS, moment.contents.written())
            add(home.MARKER, (home.folder() / home.MARKER).read_bytes())
            if moment.key:
                add(f"{archive.KEYS}/{moment.fingerprint}.pem", moment.key)
            elif moment.fingerprint:
                damage.append(f"The signing key's file is missing or damaged. ({moment.fingerprint})")
            _add_tables(add, tables.of(moment.apps), progress)
            count = 0
            for file in moment.stored_files().iterator():
                wanted.write(json.dumps(file).encode() + b"\n")
                count += 1
        # A stored file never changes, so the snapshot need not be held while they are copied.
        damage += _add_files(add, wanted, count, progress)
    if damage:
        add(archive.DAMAGE, "".join(f"{line}\n" for line in damage).encode())
    return moment.contents, damage


def _add_tables(add: archive.Add, found: dict[str, tables.Table], progress: Progress) -> None:
    done, total = 0, sum(table.count() for table in found.values())
    for name, table in found.items():
        for number, lines in enumerate(table.parts(), 1):
            progress(0.6 * done / total, "The database")
            add(f"{archive.TABLES}/{name}/{number:06}.jsonl", "".join(lines).encode())
            done += len(lines)


def _add_files(add: archive.Add, wanted: IO[bytes], count: int, progress: Progress) -> Iterator[str]:
    wanted.seek(0)
    for done, (sha256, known_as) in enumerate(map(json.loads, wanted)):
        progress(0.6 + 0.3 * done / count, "The stored files")
        name = f"{archive.FILES}/{sha256[:2]}/{sha256}"
        try:
            data = places.of(name).read_bytes()
        except (FileNotFoundError, ValueError):
            fault = "is missing"
        except OSError as error:
            fault = f"cannot be read ({error.strerror})"
        else:
            if hashlib.sha256(data).hexdigest() == sha256:
                add(name, data)
                continue
            fault = "was changed"
        yield f"The stored file {known_as} {fault}. ({sha256})"


def _name(partial: Path, path: Path, damage: list[str]) -> None:
    try:
        os.link(partial, path)  # unlike a rename, it never replaces
    except OSError:
        if os.path.lexists(path):
            raise _taken(path, *archive.named(damage)) from None
        partial.rename(path)  # a memory stick's file system has no links
    places.sync(path.parent)


def _taken(path: Path, *damage: str) -> Refusal:
    return Refusal("\n".join([f"{path} exists, and is not replaced. Choose another name.", *damage]))
