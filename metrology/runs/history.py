"""An asset's calibrations, inside and outside the laboratory, and when the next is due."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import F

from metrology.register.models import Asset, OutsideCalibration
from metrology.runs.models import Run, State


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
    runs = Run.objects.filter(item__in=by_id, purpose=Run.Purpose.CALIBRATION).defer("entries")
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


def due(history: list[Calibrated], day: date) -> date | None:
    """The last day on which all that was calibrated by `day` is still valid."""
    newest = {entry.what: entry for entry in reversed(history) if entry.counts and entry.dated <= day}
    return min((entry.last_day for entry in newest.values() if entry.last_day), default=None)
