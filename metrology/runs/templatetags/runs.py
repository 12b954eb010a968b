"""What pages of the apps below show of runs, without importing them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django import template
from django.db.models import QuerySet

from metrology.accounts.models import Laboratory
from metrology.register.models import Asset, Lot, RawFile
from metrology.runs import history, probes
from metrology.runs.models import Result, Run, for_lists

register = template.Library()
SHOWN = 50


@dataclass(frozen=True)
class Standing:
    asset: Asset
    history: list[history.Calibrated]
    due: date | None
    overdue: bool


@register.simple_tag
def standings(assets: Asset | Iterable[Asset]) -> list[Standing]:
    listed = [assets] if isinstance(assets, Asset) else list(assets)
    today, histories = Laboratory.get().today(), history.histories(listed)
    dues = {pk: history.due(entries, today) for pk, entries in histories.items()}
    return [Standing(one, histories[one.pk], dues[one.pk], (dues[one.pk] or today) < today) for one in listed]


@register.simple_tag
def runs_with(record: Asset | Lot) -> QuerySet[Run]:
    latest = record.links.order_by("-result_id").values("result_id").distinct()[:SHOWN]
    return for_lists(Run.objects.filter(pk__in=Result.objects.filter(pk__in=latest).values("run")))


@register.simple_tag
def probe_units(asset: Asset) -> list[list[probes.Entry]]:
    return probes.units(asset)


@register.simple_tag
def files_of(run: Run) -> QuerySet[RawFile]:
    return RawFile.objects.filter(pk__in=run.file_ids).order_by("name")
