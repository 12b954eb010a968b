from typing import Any

from django.db.models import Q, QuerySet
from django_filters.rest_framework import FilterSet

from metrology.web.narrowing import during


class PeriodFilter(FilterSet):
    """Its filters that end in a comparison are the ends of a period."""

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        stated = self.form.cleaned_data
        ends = {key: stated.pop(key) for key in list(stated) if key.endswith(("__gte", "__lt", "__lte"))}
        period = Q(**{key: moment for key, moment in ends.items() if moment})
        return during(super().filter_queryset(queryset), period)
