"""Makes a laboratory of a backup: its tables as they were then, its rows, and the migrations since."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import Error, connection, transaction

from methods.evaluation import Progress
from methods.refusal import Refusal, at
from metrology import home
from metrology.audit import guard, trail
from metrology.backup import archive, interrupted, numbers, places, scaffold, schema, survey, tables
from metrology.backup.contents import Contents


@dataclass(frozen=True)
class Restored:
    contents: Contents
    damage: list[str]
    next_number: int
    ended_jobs: int


def restore(
    path: Path,
    last_number: int | None = None,
    incomplete: bool = False,
    progress: Progress = lambda done, step: None,
) -> Restored:
    try:
        scaffold.refuse_a_used_folder()
        scaffold.refuse_a_used_database()
        places.refuse_an_absent_store()
        with at(str(path)):
            found = survey.of(path, progress)
            _refuse_damage(found.damage, incomplete)
        number = numbers.checked(last_number, found.contents)
        # The settings were read without a laboratory, and a migration may need its secret.
        settings.SECRET_KEY = home.read_identity(found.identity, str(path)).secret
        with scaffold.standing(found.identity) as add_file:
            progress(0.2, "Making the tables")
            with at(str(path)):
                _load(path, found.contents, add_file, progress)
            progress(0.9, "Migrating")
            guard.install()  # or its absence would go into the trail as a failure
            call_command("migrate", verbosity=0)
            with trail.changing(trail.SYSTEM, "metrology restore"):
                numbers.note(path.name, found.contents, number, len(found.damage))
                ended = interrupted.settle()
            return Restored(found.contents, found.damage, numbers.last() + 1, ended)
    except OSError as error:
        raise Refusal(f"nothing was restored: {error.filename or home.folder()}: {error.strerror}.") from None
    except Error as error:
        raise Refusal(f"nothing was restored, since the database failed: {error}") from None


def _refuse_damage(damage: list[str], allowed: bool) -> None:
    if damage and not allowed:
        advice = "Restore another, or give --incomplete to do without them."
        raise Refusal("\n".join([f"it lacks {len(damage)} file(s). {advice}", *archive.named(damage)]))


def _load(path: Path, contents: Contents, add_file: Callable[[str, bytes], None], progress: Progress) -> None:
    found = tables.of(schema.build(contents.migrations))
    for name in found.keys() | contents.columns.keys():
        if sorted(contents.columns.get(name, ())) != sorted(found[name].fields if name in found else ()):
            raise Refusal(f"its table {name} is not as its migrations make it. Use the version that made it.")
    members = archive.members(path, lambda done: progress(0.2 + 0.7 * done, "Restoring rows and files"))
    with connection.constraint_checks_disabled(), transaction.atomic():
        for table in found.values():
            table.empty()
        for name, data in members:
            top, *rest = name.split("/")
            if name == archive.CONTENTS and Contents.read(data) != contents:
                raise Refusal("it was replaced while it was read. Run `metrology restore` again.")
            if top == archive.TABLES:
                found[rest[0]].load(contents.columns[rest[0]], data)
            elif rest:
                add_file(name, data)
        connection.check_constraints()
        tables.continue_ids(found)
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:  # its planner would take the tables for empty
            cursor.execute(f"ANALYZE {', '.join(map(connection.ops.quote_name, found))}")
