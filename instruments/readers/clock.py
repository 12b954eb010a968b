"""A column of clock times, with or without dates, as seconds from its first."""

import re
from array import array
from datetime import date

import numpy as np

from methods.arrays import Array
from methods.refusal import Refusal

DAY = 86_400
_DATE = r"(\d{1,4})([-/.])(\d{1,2})[-/.](\d{1,4})"
_STAMP = re.compile(
    rf"(?:(?P<date>{_DATE})(?:T|,? +))?"
    r"(?P<h>\d{1,4}):(?P<m>[0-5]\d):(?P<s>[0-5]\d)(?:[.,](?P<part>\d{1,30})|:(?P<ms>\d{3}))?"
    r" ?(?P<half>[AP]M)? ?(?:Z|(?P<zone>[+-]\d\d):?(?P<zone_minutes>\d\d))?",
    re.IGNORECASE | re.ASCII,
)


def is_stamp(text: str) -> bool:
    return bool(_STAMP.fullmatch(text))


def day_of(cell: str) -> str:
    """The date in a cell that holds only that. A workbook's has the time of midnight."""
    day = cell.removesuffix(" 00:00:00")
    return day if any(possible_dates(day)) else ""


def is_time_of_day(text: str) -> bool:
    """Without a date. A log that starts at 0:00:00 counts the time since then."""
    stamp = _STAMP.fullmatch(text)
    return bool(stamp and not stamp["date"] and re.search("[1-9]", text))


def possible_dates(text: str) -> list[date | None]:
    """With the day first, and with the month first. They differ only where the text leaves that open."""
    if not (match := re.fullmatch(_DATE, text, re.ASCII)):
        return [None, None]
    a, b, c = (int(part) for part in match.group(1, 3, 4))
    if match[2] == "-" and len(match[1]) < 4 and c < 100:  # 26-03-14 may start with the year, too
        return [None, None]
    year = c if c > 99 else c + (1900 if c > 69 else 2000)
    orders = [(a, b, c)] * 2 if len(match[1]) == 4 else [(year, b, a), (year, a, b)]
    return [_date(*order) for order in (orders[:1] * 2 if match[2] == "." else orders)]


class Stamps:
    def __init__(self) -> None:
        self._of_day = array("d")
        self._dates: list[tuple[int, str]] = []
        """Each change of date, and its row."""

    def add(self, text: str) -> None:
        if not (stamp := _STAMP.fullmatch(text)):
            raise Refusal(f"the time is {text[:60]!r}, which is no clock time as in the first row.")
        hours = int(stamp["h"])
        if stamp["half"]:
            hours = hours % 12 + 12 * (stamp["half"].upper() == "PM")
        seconds = (
            3600 * hours + 60 * int(stamp["m"]) + float(f"{stamp['s']}.{stamp['part'] or stamp['ms'] or 0}")
        )
        if zone := stamp["zone"]:
            seconds -= 3600 * int(zone) + 60 * int(zone[0] + stamp["zone_minutes"])
        if not self._dates or self._dates[-1][1] != (stamp["date"] or ""):
            self._dates.append((len(self._of_day), stamp["date"] or ""))
        self._of_day.append(seconds)

    def seconds(self) -> Array:
        seconds = np.array(self._of_day)
        if len(self._dates) > 1:
            rows = np.diff([row for row, _ in self._dates], append=len(seconds))
            seconds += DAY * np.repeat(self._days(), rows)
        elif not self._dates[0][1] and seconds.max() < DAY:  # times of day, which may pass midnight
            seconds += DAY * np.cumsum(np.diff(seconds, prepend=seconds[0]) < -DAY / 2)
        return (seconds - seconds[0]).round(9)

    def _days(self) -> tuple[int, ...]:
        """Of 3/4 and 4/4, only one order makes neighbouring days, as a logger's are."""
        valid = set()
        for dates in zip(*(possible_dates(text) for _, text in self._dates), strict=True):
            if all(dates):
                valid.add(tuple((one - dates[0]).days for one in dates))
        chosen = valid if len(valid) == 1 else valid & {tuple(range(len(self._dates)))}
        if not chosen:
            first, second = (text or "no date" for _, text in self._dates[:2])
            cause = "may have the day or the month first" if valid else "are not all dates of one form"
            raise Refusal(f"its dates ({first}, {second} …) {cause}. Write them like 2026-04-03.")
        return chosen.pop()


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None
