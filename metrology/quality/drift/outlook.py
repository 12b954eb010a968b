"""From a track's trend to the day on which it would leave its limit, and to an interval."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from methods.refusal import Refusal
from methods.uncertainty.trend import Trend, trend
from metrology.quality.drift.tracks import Lineage, Mark, Track

YEAR = 365.25
FAR = 100.0
"""In years: later than this is never."""


@dataclass(frozen=True)
class Outlook:
    track: Track
    marks: list[Mark]
    trend: Trend
    """In years since the newest calibration."""
    limit: float
    limit_is_set: bool

    @property
    def leaves(self) -> date | None:
        """Only where there is a drift to speak of."""
        return self._after(self.trend.time_to(self.limit)) if self.trend.is_significant else None

    @property
    def leaves_at_earliest(self) -> date | None:
        return self._after(self.trend.least_time_to(self.limit))

    @property
    def months(self) -> int:
        """Never more than twice the time through which it has been watched."""
        watched = (self.marks[-1].day - self.marks[0].day).days / YEAR
        return math.floor(12 * min(self.trend.least_time_to(self.limit), 2 * watched))

    @property
    def is_brief(self) -> bool:
        return self.marks[-1].day - self.marks[0].day < timedelta(30)

    def _after(self, years: float) -> date | None:
        return self.marks[-1].day + timedelta(math.floor(years * YEAR)) if years < FAR else None


def outlooks(lineage: Lineage, limits: Mapping[str, float | None]) -> Iterator[Outlook]:
    """Of the tracks that have calibrations on two days or more."""
    for track in lineage.tracks:
        marks = lineage.after_adjustment(track)
        try:
            found = (
                trend(
                    [years(mark.day, marks[-1].day) for mark in marks],
                    [mark.value.quantity for mark in marks],
                )
                if marks
                else None
            )
        except Refusal:
            continue
        if found:
            limit = limits.get(track.quantity)
            yield Outlook(track, marks, found, limit or marks[-1].value.U, limit is not None)


def years(day: date, since: date) -> float:
    return (day - since).days / YEAR
