from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest

PAGE_SIZE, MAX_WORDS = 50, 10


def page_of(request: HttpRequest, records: QuerySet[Any], searched: Sequence[str]) -> Page:
    """The page asked for, of the records in which every word of the search occurs."""
    for word in request.GET.get("q", "").replace("\x00", "")[:500].split()[:MAX_WORDS]:
        records = records.filter(Q(*((f"{field}__icontains", word) for field in searched), _connector=Q.OR))
    return Paginator(records, PAGE_SIZE).get_page(request.GET.get("page"))
