"""The whole contents of the tests' laboratory: taken, put back, or thrown away."""

import shutil
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management.color import no_style
from django.db import connection, transaction

from metrology.audit import guard
from metrology.web.search import index

FILLED_BY_MIGRATE = {"auth_permission", "django_content_type"}


class Stock:
    def __init__(self):
        self.rows = {}
        with connection.cursor() as cursor:
            for table in _tables():
                cursor.execute(f"SELECT * FROM {table}")
                self.rows[table] = cursor.fetchall()
        self.files = {
            name: {
                file.relative_to(folder): file.read_bytes() for file in folder.rglob("*") if file.is_file()
            }
            for name, folder in _folders()
        }

    def put_back(self):
        empty(then=self.rows)
        for name, folder in _folders():
            shutil.rmtree(folder, ignore_errors=True)
            for path, data in self.files[name].items():
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                (folder / path).write_bytes(data)


def empty(then=None):
    """`then` holds rows to write instead, by table."""
    with transaction.atomic(), connection.cursor() as cursor:
        drop_the_guard()
        for table in _tables():
            cursor.execute(f"DELETE FROM {table}")
        for table, rows in (then or {}).items():
            if rows:
                cursor.executemany(f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(rows[0]))})", rows)
        for statement in connection.ops.sequence_reset_sql(no_style(), apps.get_models()) if then else ():
            cursor.execute(statement)
    guard.install()
    index.install()


def drop_the_guard():
    """As someone with full rights on the database could."""
    with connection.cursor() as cursor:
        for name in ("audit_no_update", "audit_no_delete", "audit_no_change", "audit_in_turn"):
            cursor.execute(
                f"DROP TRIGGER IF EXISTS {name}" + " ON audit_entry" * (connection.vendor != "sqlite")
            )


def _tables():
    names = connection.introspection.django_table_names(only_existing=True, include_views=False)
    return [connection.ops.quote_name(name) for name in names if name not in FILLED_BY_MIGRATE]


def _folders():
    return [(name, Path(getattr(settings, name))) for name in ("FILES", "KEYS")]
