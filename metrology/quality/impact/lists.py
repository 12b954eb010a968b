"""The list of nonconformities, and that of the runs which one affects."""

from operator import attrgetter

from django.db.models import Q
from django.http import HttpRequest

from metrology.quality.impact.affected import Affected
from metrology.web.lists import Filter, List
from metrology.web.search.words import words_of

NONCONFORMITIES = List(
    "nonconformities",
    "Number, asset, lot or finding",
    [Filter("state", "State", {"open": ("Open", Q(closed=None)), "closed": ("Closed", ~Q(closed=None))})],
    {"number": "pk", "closed": "closed"},
    "-number",
    {
        "Number": "pk",
        "Raised": "raised",
        "Suspect": "subject",
        "For work": "period",
        "Finding": "finding",
        "Closed": "closed",
        "Conclusion": "conclusion",
        "Simulated": "simulated",
    },
)
_EFFECTS = {
    "unsettled": ("Not settled", lambda row: not row.is_settled),
    "beyond": ("Moves by more than U", attrgetter("is_beyond_U")),
    "flipped": ("En or conformity flips", attrgetter("flips")),
    "unknown": ("Shift not known", attrgetter("unknown")),
}
AFFECTED = List(
    "affected",
    "Run, certificate or customer",
    [Filter("effect", "Effect", _EFFECTS)],
    {"run": "run", "date": "day", "shift": "size", "settled": "is_settled"},
    "settled",
    {},
)


def narrowed(request: HttpRequest, rows: list[Affected]) -> list[Affected]:
    """In memory, since no table holds the shifts."""
    conditions, words = AFFECTED.conditions(request), words_of(request.GET.get("q", "").casefold())
    for condition in conditions:
        rows = list(filter(condition, rows))
    for word in words:
        rows = [
            row for row in rows if word in f"run {row.run} {row.certificate or ''} {row.customer}".casefold()
        ]
    field, descends = AFFECTED.sorting(request)
    return sorted(rows, key=attrgetter(field), reverse=descends)
