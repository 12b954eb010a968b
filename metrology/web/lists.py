"""A list's page: its search, filters, order and export, from one declaration."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from operator import attrgetter
from typing import Any

from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from metrology.web.paging import Page, page_of
from metrology.web.search.matching import searched
from metrology.web.spreadsheet import workbook_response

MAX_EXPORTED = 20_000


@dataclass(frozen=True)
class Filter:
    key: str
    label: str
    options: Mapping[str, tuple[str, Any]]
    """By the value in the address: its label, and the condition that it stands for."""

    @classmethod
    def of(cls, field: str, label: str, choices: Iterable[tuple[Any, Any]]) -> "Filter":
        return cls(field, label, {value: (text, Q(**{field: value})) for value, text in choices})


@dataclass(frozen=True)
class List:
    name: str
    hint: str
    """What its search looks at."""
    filters: Sequence[Filter]
    orders: Mapping[str, str]
    """By the key in the address, a field. A long list needs an index on each."""
    order: str
    """The key of the usual one. A minus sign turns it round."""
    columns: Mapping[str, str | Callable[[Any], Any]]
    """Of the export: by heading, an attribute or a function."""

    def respond(
        self,
        request: HttpRequest,
        records: QuerySet[Any],
        template: str,
        more: Callable[[Page], Mapping[str, Any]] = lambda page: {},
    ) -> HttpResponseBase:
        field, descends = self.sorting(request)
        sign = "-" * descends
        records = records.filter(*self.conditions(request)).order_by(sign + field, f"{sign}pk")
        if "export" in request.GET:
            return self._export(request, searched(records, request.GET.get("q", "")))
        page = page_of(request, records)
        return render(request, template, {"page": page, **self.controls(request), **more(page)})

    def conditions(self, request: HttpRequest) -> list[Any]:
        chosen = ((one, request.GET.get(one.key, "")) for one in self.filters)
        return [one.options[value][1] for one, value in chosen if value in one.options]

    def sorting(self, request: HttpRequest) -> tuple[str, bool]:
        """The field, and whether it descends."""
        order = self._order(request)
        return self.orders[order.removeprefix("-")], order.startswith("-")

    def controls(self, request: HttpRequest) -> dict[str, Any]:
        """What the templates in lists/ need."""
        filters = [(one, request.GET.get(one.key, "")) for one in self.filters]
        narrowed = bool(request.GET.get("q", "").strip() or any(value for _, value in filters))
        return {"list": self, "order": self._order(request), "filters": filters, "narrowed": narrowed}

    def _order(self, request: HttpRequest) -> str:
        asked = request.GET.get("sort", "")
        return asked if asked.removeprefix("-") in self.orders else self.order

    def _export(self, request: HttpRequest, records: QuerySet[Any]) -> HttpResponseBase:
        if records[MAX_EXPORTED:].exists():
            refusal = f"An export takes {MAX_EXPORTED:,} rows. Narrow the list by a search or a filter."
            return render(request, "refusal.html", {"refusal": refusal}, status=409)
        getters = [attrgetter(one) if isinstance(one, str) else one for one in self.columns.values()]
        rows = ([_cell(get(record)) for get in getters] for record in records.iterator(500))
        return workbook_response(self.name, list(self.columns), rows)


def _cell(value: Any) -> Any:
    if isinstance(value, datetime):  # a spreadsheet knows no time zones
        return timezone.localtime(value).replace(tzinfo=None, microsecond=0)
    return str(value) if isinstance(value, Model) else value
