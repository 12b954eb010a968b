"""One moment of the database, with the key that signed at that moment. Writers do not wait for it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from django.apps.registry import Apps
from django.conf import settings
from django.db import connection, models, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from methods.refusal import Refusal
from metrology.backup import schema, tables
from metrology.backup.contents import Contents
from metrology.version import VERSION

KEY_TRIES = 3


@dataclass(frozen=True)
class Snapshot:
    """Its models are those of the database's own migrations, which may be behind the software's."""

    apps: Apps
    contents: Contents
    fingerprint: str | None
    key: bytes | None

    def stored_files(self) -> "models.QuerySet[Any, tuple[str, str]]":
        rows = _rows(self.apps, "register.RawFile").values("sha256").annotate(known_as=models.Min("name"))
        return rows.order_by("sha256").values_list("sha256", "known_as")


@contextmanager
def taken() -> Iterator[Snapshot]:
    """A replaced key's file is deleted, so a snapshot that has just lost its key is taken again."""
    for tries_left in reversed(range(KEY_TRIES)):
        with _still():
            had = schema.applied()
            schema.pending(had)
            apps = schema.models_after(had)
            contents = _contents(apps, had)
            keys = _rows(apps, "certificates.SigningKey").order_by("pk")
            fingerprint = keys.values_list("fingerprint", flat=True).last()
            key = _key(fingerprint) if fingerprint else None
            if key or not fingerprint or not tries_left:
                yield Snapshot(apps, contents, fingerprint, key)
                return


def is_of_a_laboratory() -> bool:
    if "accounts_laboratory" not in connection.introspection.table_names():
        return False
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM accounts_laboratory")
        return cursor.fetchone() is not None


@contextmanager
def _still() -> Iterator[None]:
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")  # `atomic` would begin as a writer, and stop all others
            try:
                yield
            finally:
                connection.connection.rollback()
        return
    ours = connection.introspection.django_table_names(only_existing=True, include_views=False)
    names = map(connection.ops.quote_name, [MigrationRecorder.Migration._meta.db_table, *sorted(ours)])
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        cursor.execute("SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0")
        # This holds back only a migration: a table that it rewrote would look empty to the snapshot.
        cursor.execute(f"LOCK TABLE {', '.join(names)} IN ACCESS SHARE MODE")
        yield


def _contents(apps: Apps, had: set[schema.Migration]) -> Contents:
    try:
        issued = _rows(apps, "certificates.Certificate").order_by("sequence")
    except LookupError:
        raise Refusal("the database is not a whole laboratory's: its first migrations are missing.") from None
    number, certificate = issued.values_list("sequence", "number").last() or (0, "")
    return Contents(
        software=VERSION,
        made=timezone.now().isoformat(timespec="seconds"),
        laboratory=_rows(apps, "accounts.Laboratory").values_list("name", flat=True).first() or "",
        last_entry=_rows(apps, "audit.Entry").aggregate(last=models.Max("sequence"))["last"] or 0,
        last_number=number,
        last_certificate=certificate,
        migrations=sorted(had),
        columns={name: list(table.fields) for name, table in tables.of(apps).items()},
    )


def _rows(apps: Apps, label: str) -> "models.QuerySet[Any]":
    return models.QuerySet(apps.get_model(label))


def _key(fingerprint: str) -> bytes | None:
    try:
        data = Path(settings.KEYS, f"{fingerprint}.pem").read_bytes()
        private = serialization.load_pem_private_key(data, None)
        own = x509.load_pem_x509_certificates(data)[0]
    except (OSError, ValueError, TypeError, UnsupportedAlgorithm):
        return None
    is_it = own.fingerprint(hashes.SHA256()).hex() == fingerprint and own.public_key() == private.public_key()
    return data if is_it else None
