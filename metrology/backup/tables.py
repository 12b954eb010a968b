"""Rows as lines of JSON that are the same for every database. Every table of every model is taken."""

import base64
import json
from collections.abc import Callable, Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.apps.registry import Apps
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import Error, connection, connections, models
from django.utils.duration import duration_iso_string

from methods.refusal import Refusal

PART_BYTES = 2_000_000
LEFT_OUT = ("django_session",)
_TEXT = ("CharField", "TextField")
_PLAIN = (*_TEXT, "BooleanField", "FloatField", "BigAutoField", "BigIntegerField")


class Table:
    def __init__(self, model: type[models.Model]) -> None:
        self.model, self.name = model, model._meta.db_table
        self.fields: dict[str, Any] = {
            str(field.column): field for field in model._meta.local_concrete_fields if not field.generated
        }

    def count(self) -> int:
        return models.QuerySet(self.model).count()

    def parts(self) -> Iterator[list[str]]:
        # Text stays as it is stored: a document that was parsed and written again might hash otherwise.
        values = [
            models.ExpressionWrapper(models.F(field.attname), models.TextField())
            if field.get_internal_type() in _TEXT
            else field.attname
            for field in self.fields.values()
        ]
        required = [place for place, field in enumerate(self.fields.values()) if _is_required_date(field)]
        encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
        lines, size = [], 0
        try:
            for row in models.QuerySet(self.model).order_by("pk").values_list(*values).iterator(200):
                if any(row[place] is None for place in required):  # as SQLite's driver reads nonsense
                    raise ValueError(f"row {row[0]} has no valid date")
                lines.append(encode(row) + "\n")
                if (size := size + len(lines[-1])) > PART_BYTES:
                    yield lines
                    lines, size = [], 0
        except (ValueError, TypeError) as error:
            raise Refusal(f"the table {self.name} cannot be read ({error}). Run `metrology audit`.") from None
        if lines:
            yield lines

    def empty(self) -> None:
        """Of what a migration has put there, since the backup has that too."""
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(self.name)}")

    def load(self, columns: list[str], part: bytes) -> None:
        quote = connection.ops.quote_name
        into = f"{quote(self.name)} ({', '.join(map(quote, columns))})"
        try:
            rows = self._rows(columns, part)
            with connection.cursor() as cursor, connection.wrap_database_errors:
                if connection.vendor == "sqlite":
                    cursor.executemany(
                        f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(columns))})", rows
                    )
                    return
                with cursor.copy(f"COPY {into} FROM STDIN") as copy:
                    for row in rows:
                        copy.write_row(row)
        except (Error, ValidationError, ValueError, TypeError, OverflowError, RecursionError) as error:
            cause = " ".join(str(error).split())[:300]
            raise Refusal(f"the database does not take a row of the table {self.name} ({cause}).") from None

    def _rows(self, columns: list[str], part: bytes) -> list[list[Any]]:
        readers = [
            (place, read) for place, name in enumerate(columns) if (read := _reader(self.fields[name]))
        ]
        rows = [json.loads(line) for line in part.splitlines()]
        for row in rows:
            if not isinstance(row, list) or len(row) != len(columns):
                raise ValueError(f"it has not {len(columns)} values")
            for place, read in readers:
                row[place] = None if row[place] is None else read(row[place])
        return rows


def of(apps: Apps) -> dict[str, Table]:
    stored = [one for one in apps.get_models(include_auto_created=True) if one._meta.managed]
    tables = sorted((Table(one) for one in stored if not one._meta.proxy), key=lambda table: table.name)
    return {table.name: table for table in tables if table.name not in LEFT_OUT}


def continue_ids(tables: dict[str, Table]) -> None:
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(
            no_style(), [one.model for one in tables.values()]
        ):
            cursor.execute(statement)


def _is_required_date(field: Any) -> bool:
    return isinstance(field, models.DateField) and not field.null


def _as_text(value: Any) -> str:
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
        case Decimal() | UUID():
            return str(value)
    raise TypeError(f"a backup has no form for {type(value).__name__}")


def _reader(field: Any) -> Callable[[Any], Any] | None:
    if field.is_relation:
        return _reader(field.target_field)
    if field.get_internal_type() in _PLAIN:
        return None
    database = connections["default"]  # itself, since its proxy is slow to ask a million times
    return lambda value: field.get_db_prep_save(field.to_python(value), database)
