"""Writes records in bulk, each with its entry in the trail as `Record.save` would make it."""

import hashlib
import json
from collections import defaultdict
from datetime import UTC, date, datetime
from functools import cache
from typing import Any

from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import Max

from metrology.audit import trail
from metrology.audit.fields import JSONText
from metrology.audit.models import FORMAT, Entry
from metrology.audit.records import CHANGED, CREATED
from metrology.runs.models import Result

BATCH = 50_000
Values = dict[str, Any]


class Loader:
    """Values are as the trail states them: by a field's name, with dates as text."""

    def __init__(self) -> None:
        self.at, self.actor = datetime.now(UTC), trail.SYSTEM
        self._sequence, self._hash = trail.head()
        self._rows: dict[Any, list[list[Any]]] = defaultdict(list)
        self._results: list[list[Any]] = []
        self._last: dict[Any, int] = {}

    @property
    def day(self) -> date:
        return self.at.date()

    def next(self, model: Any) -> int:
        if model not in self._last:
            self._last[model] = model.objects.aggregate(last=Max("pk"))["last"] or 0
        return self._last[model] + 1

    def add(self, model: Any, title: str | None, values: Values, later: Values | None = None) -> int:
        """`later` is a change that follows at once. Without a title it is bookkeeping, and has no entry."""
        pk = self._last[model] = self.next(model)
        defaults, texts, moments = _shape(model)
        values = defaults | values
        row = values | (later or {})
        row |= {name: json.dumps(row[name]) for name in texts}
        row |= {name: row[name][:-6].replace("T", " ") for name in moments if row[name]}
        self._rows[model].append([pk, *row.values()])
        if title:
            self.note(CREATED, model, pk, title, after=values)
        if title and later:
            self.note(CHANGED, model, pk, title, {name: values[name] for name in later}, later)
        return pk

    def copy_result(self, original: Result, stated: Values, run: int, scope: tuple[str, str]) -> int:
        """The database copies the large parts, with the first text of `scope` replaced by the second."""
        pk = self._last[Result] = self.next(Result)
        self._results.append([pk, run, str(self.at)[:-6], *scope, original.pk])
        after = stated | {"run": run, "number": 1, "at": self.at.isoformat()}
        self.note(CREATED, Result, pk, f"Result 1 of run {run}", after=after)
        return pk

    def note(
        self,
        action: str,
        model: Any,
        pk: int,
        title: str,
        before: Values | None = None,
        after: Values | None = None,
        reason: str = "",
    ) -> None:
        self._sequence += 1
        about = [self.actor, action, model._meta.label_lower, str(pk), title]
        changes, at = [json.dumps(before or {}), json.dumps(after or {})], self.at.isoformat()
        parts = [json.dumps([FORMAT, self._sequence, at, *about])[:-1], *changes]
        content = ", ".join([*parts, json.dumps([reason, self._hash])[1:]])
        previous, self._hash = self._hash, hashlib.sha256(content.encode()).hexdigest()
        stored = at[:-6].replace("T", " ")
        self._rows[Entry].append(
            [self._sequence, FORMAT, stored, *about, *changes, reason, previous, self._hash]
        )

    def flush(self, when_full: bool = False) -> None:
        if when_full and len(self._rows[Entry]) < BATCH:
            return
        with transaction.atomic(), connection.cursor() as cursor:
            for model, rows in self._rows.items():
                columns = ", ".join(f'"{field.column}"' for field in model._meta.concrete_fields)
                table = f"{model._meta.db_table} ({columns})"
                if connection.vendor == "postgresql":
                    with cursor.cursor.copy(f"COPY {table} FROM STDIN") as copy:
                        for row in rows:
                            copy.write_row(row)
                elif rows:
                    cursor.executemany(
                        f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(rows[0]))})", rows
                    )
            cursor.executemany(_COPY, [[*row[:4], *row[3:]] for row in self._results])
            for statement in connection.ops.sequence_reset_sql(no_style(), list(self._last)):
                cursor.execute(statement)
        self._rows.clear()
        self._results.clear()


_COPY = """
    INSERT INTO runs_result (id, run_id, number, at, "case", document, figures, simulated, gives, samples)
    SELECT %s, %s, 1, %s, "case", CASE WHEN %s = '' THEN document ELSE replace(document, %s, %s) END,
    figures, simulated, gives, samples FROM runs_result WHERE id = %s"""


@cache
def _shape(model: Any) -> tuple[Values, list[str], list[str]]:
    """Its defaults in the order of its columns, and which of them hold JSON and moments."""
    fields = model._meta.concrete_fields[1:]
    return (
        {field.name: field.get_default() for field in fields},
        [field.name for field in fields if isinstance(field, JSONText)],
        [field.name for field in fields if field.get_internal_type() == "DateTimeField"],
    )
