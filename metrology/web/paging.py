"""Pages that start beside a record, and count nothing. The last costs as little as the first."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import F, Q, QuerySet
from django.http import HttpRequest

from metrology.web.ids import ids
from metrology.web.search.columns import SEARCHED
from metrology.web.search.matching import searched

PAGE_SIZE, END = 50, "end"


class Page(list[Any]):
    """`before` and `after` are the keys at which the neighbouring pages start, where there are any."""

    def __init__(self, records: Iterable[Any], has_previous: bool, has_next: bool) -> None:
        super().__init__(records)
        self.before = self[0].pk if self and has_previous else None
        self.after = self[-1].pk if self and has_next else None


@dataclass(frozen=True)
class _Key:
    """A column of the order. An empty value counts as the greatest."""

    path: str
    descends: bool
    nullable: bool

    def order(self) -> Any:
        if self.descends:
            return F(self.path).desc(nulls_first=self.nullable or None)
        return F(self.path).asc(nulls_last=self.nullable or None)

    def beyond(self, value: Any) -> Q:
        if value is None:
            return ~Q(**{self.path: None}) if self.descends else Q(pk__in=[])
        found = Q(**{f"{self.path}__{'lt' if self.descends else 'gt'}": value})
        return found | Q(**{self.path: None}) if self.nullable and not self.descends else found


def paged(records: QuerySet[Any], after: str = "", before: str = "") -> Page:
    """In the order of `records`, which is by names of fields. An unknown start gives the first page."""
    keys, start = _keys(records, backward=bool(before)), before or after
    rest = records.order_by(*(key.order() for key in keys))
    if before != END and start:
        at = records.model._base_manager.filter(pk__in=ids([start]))
        if (values := at.values_list(*(key.path for key in keys)).first()) is None:
            return paged(records)
        rest = rest.filter(_beyond(keys, values))
    found = list(rest[: PAGE_SIZE + 1])
    has_more = len(found) > PAGE_SIZE
    if before:
        return Page(found[:PAGE_SIZE][::-1], True, before != END) if has_more else paged(records)
    return (
        Page(found[:PAGE_SIZE], bool(after), has_more) if found or not after else paged(records, before=END)
    )


def _keys(records: QuerySet[Any], backward: bool) -> list[_Key]:
    """Up to the first that no two records share."""
    keys = []
    for name in map(str, (*(records.query.order_by or records.model._meta.ordering), "pk")):
        model, fields = records.model, []
        for part in name.lstrip("-").split("__"):
            fields.append(model._meta.pk if part == "pk" else model._meta.get_field(part))
            model = fields[-1].related_model
        keys.append(_Key(name.lstrip("-"), name.startswith("-") != backward, any(one.null for one in fields)))
        if all(not one.null and one.unique for one in fields):
            break
    return keys


def _beyond(keys: Sequence[_Key], values: Sequence[Any]) -> Q:
    found = keys[0].beyond(values[0])
    if not keys[1:]:
        return found
    found |= Q(**{keys[0].path: values[0]}) & _beyond(keys[1:], values[1:])
    if keys[0].nullable:
        return found
    # It says nothing new, and lets an index on the first column start at the right place.
    return Q(**{f"{keys[0].path}__{'lte' if keys[0].descends else 'gte'}": values[0]}) & found


def page_of(request: HttpRequest, records: QuerySet[Any]) -> Page:
    """The page that is asked for, of the records that its search finds."""
    if records.model._meta.label_lower in SEARCHED:
        records = searched(records, request.GET.get("q", ""))
    return paged(records, request.GET.get("after", ""), request.GET.get("before", ""))
