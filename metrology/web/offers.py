"""The records among which a field chooses. A few are all listed; of many, the page searches."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, JsonResponse
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from metrology.web.ids import ids
from metrology.web.paging import page_of

MAX_LISTED, NEWEST, MAX_TERMS = 100, 10, 50
Choices = list[tuple[str, str]]


@dataclass(frozen=True)
class Offer:
    records: QuerySet[Any]
    hint: str
    """What a search can be for."""
    label: Callable[[Any], str] = str
    kept: Any = None
    """The key of one more that may be chosen, since it was before."""
    query: dict[str, Any] = field(default_factory=dict)

    @property
    def eligible(self) -> QuerySet[Any]:
        kept = ids([self.kept])
        return self.records | self.records.model.objects.filter(pk__in=kept) if kept else self.records

    @property
    def address(self) -> str:
        """Empty where all are listed."""
        return (
            f"{reverse('choices')}?{urlencode(self.query, doseq=True)}" if self._newest[MAX_LISTED:] else ""
        )

    @property
    def is_empty(self) -> bool:
        return not self._newest

    def has(self, key: Any) -> bool:
        return self.eligible.filter(pk__in=ids([key])).exists()

    def listed(self, chosen: Iterable[Any]) -> Choices:
        others = set(ids(chosen)) - {int(key) for key, _ in self._listed}
        return self._choices(others) + self._listed if others else self._listed

    @cached_property
    def _newest(self) -> list[int]:
        return list(self.records.order_by("-pk").values_list("pk", flat=True)[: MAX_LISTED + 1])

    @cached_property
    def _listed(self) -> Choices:
        return self._choices([*self._newest[: NEWEST if self.address else None], *ids([self.kept])])

    def _choices(self, among: Iterable[int]) -> Choices:
        return [(str(one.pk), self.label(one)) for one in self.eligible.filter(pk__in=among)]


_OFFERINGS: dict[str, Callable[..., Offer]] = {}


def offering(function: Callable[..., Offer]) -> Callable[..., Offer]:
    """Lets a page search what the function offers. Its arguments are texts, from anyone logged in."""

    @wraps(function)
    def offered(*terms: str) -> Offer:
        return replace(function(*terms), query={"among": function.__name__, "of": terms})

    _OFFERINGS[function.__name__] = offered
    return offered


@require_safe
def choices(request: HttpRequest) -> JsonResponse:
    if (offered := _OFFERINGS.get(request.GET.get("among", ""))) is None:
        return JsonResponse({"among": sorted(_OFFERINGS)})
    offer = offered(*(term.replace("\x00", "") for term in request.GET.getlist("of")[:MAX_TERMS]))
    page = page_of(request, offer.records.order_by("-pk"))
    return JsonResponse({"choices": [(str(one.pk), offer.label(one)) for one in page], "after": page.after})
