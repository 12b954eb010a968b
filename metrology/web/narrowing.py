"""Conditions that keep a query on a long table from reading all of it."""

import json
from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.models import BooleanField, Case, F, Func, Max, Min, Q, QuerySet, When
from django.db.models.expressions import RawSQL

_LISTED = {
    "sqlite": "SELECT value FROM json_each(%s)",
    "postgresql": "SELECT json_array_elements_text(%s::json)::bigint",
}


class Bound(Func):
    """One that gives way to a page's start: SQLite uses only one bound on each side."""

    template, output_field = "(%(expressions)s)", BooleanField()

    def as_sqlite(self, compiler: Any, connection: Any, *_: Any, **__: Any) -> Any:
        return self.as_sql(compiler, connection, template="likely(%(expressions)s)")


def among(keys: Iterable[int]) -> Any:
    """For `__in`, as one parameter. Thousands of parameters take longer to prepare than their query takes."""
    listed = sorted(keys)
    return RawSQL(_LISTED[connection.vendor], [json.dumps(listed)]) if listed else []


def during(records: QuerySet[Any], period: Q) -> QuerySet[Any]:
    """Lists are read in the order of their keys, so the period also becomes a span of those."""
    if not period:
        return records
    key = F("pk") + 0  # or PostgreSQL would read inward from both ends of the table
    span = records.model.objects.filter(period).aggregate(first=Min(key, default=0), last=Max(key, default=0))
    # As a case, the period tempts no planner to read it by its own index, and then to sort it.
    within = Case(When(period, then=True), default=False)
    return records.filter(within, Bound(Q(pk__gte=span["first"])), Bound(Q(pk__lte=span["last"])))
