"""Brings the database up to this version."""

from django.conf import settings
from django.core.management import call_command
from django.core.management.sql import emit_post_migrate_signal
from django.db import connection
from django.utils import timezone

from methods.refusal import Refusal
from metrology import home
from metrology.backup import archive, locks, schema
from metrology.terminal import Pace

FOLDER = "backups"


def migrate() -> None:
    with locks.on_the_database():
        had = schema.applied()
        if not schema.pending(had):
            # Its hooks put back what was dropped meanwhile, such as the trail's guard.
            emit_post_migrate_signal(0, False, connection.alias, plan=[])
            return
        if had and connection.vendor == "sqlite" and not settings.DEMO:
            _back_up(len(had))
        call_command("migrate", verbosity=0)


def refuse_if_behind() -> None:
    if behind := schema.pending(schema.applied()):
        raise Refusal(
            f"the database is {len(behind)} migration(s) behind this version of the software. "
            f"Start `metrology {'demo' if settings.DEMO else 'serve'}` once, which migrates it."
        )


def _back_up(migrations: int) -> None:
    from metrology.backup import saving, snapshot

    if not snapshot.is_of_a_laboratory():
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT sequence, hash FROM audit_entry ORDER BY sequence DESC LIMIT 1")
        entry, digest = cursor.fetchone() or (0, "")
    # Named by its state, so that a service that fails and starts again does not fill the disk.
    name = f"{timezone.now():%Y-%m-%d}-schema-{migrations}-entry-{entry}-{digest[:8]}.tar.gz"
    path = home.folder() / FOLDER / name
    made = [one for one in (path, path.with_name(name + saving.INCOMPLETE)) if one.is_file()]
    if not made:
        print("Backing up the laboratory before its database is migrated ...")
        try:
            path.parent.mkdir(mode=0o700, exist_ok=True)
            saved = saving.save(path, Pace())
        except (OSError, Refusal) as cause:
            raise Refusal(f"the database was not migrated, since its backup failed: {cause}") from None
        made = [saved.path]
        for line in archive.named(saved.damage):  # no reason to stop: a migration risks only the database
            print(line)
    print(f"The laboratory as it was before the migration is in {made[0]}.")
