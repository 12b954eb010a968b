"""What makes a restore all or nothing, across a folder and a database that cannot commit together.

While it lasts, a journal in the folder lists the files that it has added, and a table marks the database.
Either keeps other commands out, and tells the next restore what it may clear away.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from django.apps import apps
from django.db import Error, connection

from methods.refusal import Refusal
from metrology import home
from metrology.backup import locks, places
from metrology.web.search import tables as search

MARK = "metrology_restoring"
_ADDED = re.compile(r"[0-9a-f]{64}(\.pem)?\n")  # a crash may cut the last line short


def refuse_a_used_folder() -> None:
    if (home.folder() / home.MARKER).exists() and not home.is_being_restored():
        raise _used_folder()


def refuse_a_used_database() -> None:
    is_embedded, has_embedded = connection.vendor == "sqlite", (home.folder() / home.DATABASE).exists()
    if is_embedded and not has_embedded:
        return
    found = connection.introspection.table_names()
    is_used = bool(found) and MARK not in found
    if is_used if is_embedded else has_embedded:
        raise _used_folder()
    if is_used:
        raise Refusal(
            f"the database {connection.settings_dict['NAME']} has tables already, and a restore "
            "overwrites nothing. Set DATABASE_URL to an empty database."
        )


def refuse_a_half_restored_database() -> None:
    if MARK not in connection.introspection.table_names():
        return
    with locks.on_the_database():
        if MARK in connection.introspection.table_names():
            if not _execute(f"SELECT whole FROM {MARK}"):
                raise Refusal("a restore into this database did not end. Run `metrology restore` again.")
            _execute(f"DROP TABLE {MARK}")  # only this step was left


@contextmanager
def standing(identity: bytes) -> Iterator[Callable[[str, bytes], None]]:
    """Gives the way to add a file. The laboratory exists from the moment when the journal is deleted."""
    home.make_folder()
    with locks.on_the_database():
        refuse_a_used_folder()
        refuse_a_used_database()
        _clear()
        try:
            with (home.folder() / home.RESTORING).open("w", encoding="utf-8", buffering=1) as journal:

                def add(name: str, data: bytes) -> None:
                    if (path := places.of(name)).exists():
                        if path.read_bytes() == data:
                            return
                    # From a store elsewhere nothing is taken back, since others may come to rely on it.
                    elif path.is_relative_to(home.folder()):
                        journal.write(f"{path.relative_to(home.folder())}\n")
                    places.write(name, data)

                _execute(f"CREATE TABLE {MARK} (whole integer)")
                yield add
                _execute(f"INSERT INTO {MARK} VALUES (1)")
                add(home.MARKER, identity)
            places.sync_all()
        except BaseException:
            with suppress(OSError, Error):  # what is left stays marked
                _clear()
            raise
        (home.folder() / home.RESTORING).unlink()
        places.sync(home.folder())
        with suppress(Error):  # the laboratory is whole, and the next command does this too
            _execute(f"DROP TABLE {MARK}")


def _clear() -> None:
    journal = home.folder() / home.RESTORING
    if journal.exists():
        with journal.open(encoding="utf-8", errors="replace") as lines:
            for line in filter(_ADDED.search, lines):
                places.remove(home.folder() / line.strip())
        places.remove(home.folder() / home.MARKER)
    if connection.vendor == "sqlite":
        connection.close()
        for ending in ("", "-wal", "-shm"):
            (home.folder() / f"{home.DATABASE}{ending}").unlink(missing_ok=True)
    elif MARK in (found := connection.introspection.table_names()):
        ours = (MARK, "django_", search.PREFIX, *(f"{app.label}_" for app in apps.get_app_configs()))
        names = [connection.ops.quote_name(name) for name in found if name.startswith(ours)]
        _execute(f"DROP TABLE {', '.join(names)} CASCADE")
    journal.unlink(missing_ok=True)


def _execute(statement: str) -> list[tuple[int]]:
    with connection.cursor() as cursor:
        cursor.execute(statement)
        return cursor.fetchall() if cursor.description else []


def _used_folder() -> Refusal:
    return Refusal(
        f"{home.folder()} holds a laboratory, and a restore overwrites nothing. "
        "Set METROLOGY_HOME to a new folder, or move this one away."
    )
