"""An asset's calibrations, inside and outside the laboratory, and when the next is due."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import F, Q

from metrology.reading_once import read_once
from metrology.register.models import Asset, OutsideCalibration
from metrology.runs.models import Due, Run, State


@dataclass(frozen=True)
class Calibrated:
    dated: date
    last_day: date | None
    record: Run | OutsideCalibration
    what: str
    """Calibrations of one kind replace each other: a new ξ-curve does not renew the thermometer."""
    status: str
    counts: bool


def histories(assets: Iterable[Asset]) -> dict[int, list[Calibrated]]:
    """By asset, the newest first."""
    by_id, found = {asset.pk: asset for asset in assets}, defaultdict(list)
    for outside in OutsideCalibration.objects.filter(asset__in=by_id).select_related("asset"):
        status = "withdrawn" if outside.withdrawn else "outside"
        entry = Calibrated(
            outside.dated, outside.last_day, outside, "Outside calibration", status, not outside.withdrawn
        )
        found[outside.asset_id].append(entry)
    runs = Run.objects.filter(item__in=by_id, purpose=Run.Purpose.CALIBRATION).defer("entries").order_by()
    for run in runs.select_related("item").annotate(gives=F("result__gives")):
        what = f"{run.title} ({run.gives})" if run.gives else run.title
        found[run.item_id or 0].append(
            Calibrated(
                run.work_date, run.last_day(run.gives), run, what, run.state, run.state == State.APPROVED
            )
        )
    return {
        pk: sorted(found[pk], key=lambda entry: (entry.dated, entry.record.pk), reverse=True) for pk in by_id
    }


@read_once
def of_asset(asset: Asset) -> list[Calibrated]:
    return histories([asset])[asset.pk]


def due(history: list[Calibrated], day: date) -> date | None:
    """The last day on which all that was calibrated by `day` is still valid."""
    return min((entry.last_day for entry in in_force(history, day) if entry.last_day), default=None)


def in_force(history: list[Calibrated], day: date) -> list[Calibrated]:
    """The newest of each kind on that day."""
    return list(
        {entry.what: entry for entry in reversed(history) if entry.counts and entry.dated <= day}.values()
    )


def keep_due(instance: Asset | OutsideCalibration | Run, **_: Any) -> None:
    """After each save that may move an asset's due date."""
    if isinstance(instance, Run):
        pk = (
            instance.item_id
            if instance.is_certified and instance.purpose == Run.Purpose.CALIBRATION
            else None
        )
    else:
        pk = instance.pk if isinstance(instance, Asset) else instance.asset_id
    if pk:
        last_day = due(histories(Asset.objects.filter(pk=pk))[pk], date.max)
        Due.objects.update_or_create(asset_id=pk, defaults={"last_day": last_day})


@read_once
def adjusted_after(run: Run) -> Run | None:
    """The first later calibration of its kind that records an adjustment, withdrawn or not."""
    if run.result is None or run.item_id is None:
        return None
    later = Q(work_date__gt=run.work_date) | Q(as_found=run)
    alike = Run.objects.filter(later, item=run.item_id, method=run.method, result__gives=run.result.gives)
    adjusted = alike.filter(purpose=run.purpose, state__in=(State.APPROVED, State.WITHDRAWN))
    return adjusted.exclude(adjustment="").order_by("work_date").first()
