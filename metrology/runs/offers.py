"""The calibrations that forms choose among."""

from django.db.models import QuerySet

from metrology.runs.models import CERTIFIED, ENDED, Run, State
from metrology.web.ids import ids
from metrology.web.offers import Offer, offering

_HINT = "Item, or the run's number"


@offering
def calibrations(method: str = "", gives: str = "", other_than: str = "", *_: str) -> Offer:
    """Those that work can rest on."""
    runs = _calibrations(*ENDED).filter(method=method).exclude(result=None).exclude(pk__in=ids([other_than]))
    return Offer(
        (runs.filter(result__gives=gives) if gives else runs).order_by("item__name", "-work_date", "-pk"),
        _HINT,
        lambda run: f"{run.item}: {run} of {run.work_date}, {run.state}",
    )


@offering
def certified_calibrations(*_: str) -> Offer:
    runs = _calibrations(*(state for state in State if state not in CERTIFIED))
    return Offer(runs, _HINT, lambda run: f"{run}: {run.item}, {run.work_date}")


def _calibrations(*unwanted: State) -> QuerySet[Run]:
    """By the states that are left out: asked for the others, SQLite would read and sort all their runs."""
    runs = Run.objects.filter(purpose=Run.Purpose.CALIBRATION).exclude(state__in=unwanted)
    return runs.select_related("item").defer("entries")
