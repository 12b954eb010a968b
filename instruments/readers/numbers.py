"""Numbers as people write them: with either decimal mark, and never with a guess."""

import re
from datetime import datetime, time

import numpy as np
from numpy.typing import NDArray

from methods.refusal import Refusal

_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_UNUSUAL = re.compile(r"[^0-9.eE+-]")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_OVERLOAD = re.compile(r"[+-]?(?:ovld|ovl|ol|over(?:load|flow|range)?|open|inf(?:inity)?)", re.IGNORECASE)
OVERLOAD = 9e37  # SCPI meters answer 9.9e37
MAX_LENGTH = 60


def plain(text: str) -> str | None:
    """The text as Python would write the number, or None if it is not one number."""
    text = text.strip().lstrip("'").replace("−", "-")
    return text.replace(",", ".") if len(text) <= MAX_LENGTH and _NUMBER.fullmatch(text) else None


def is_meant(text: str) -> bool:
    """Whether a cell was meant as a reading, be it a number or not."""
    return bool(re.match(r"$|[+-]?[.,]?\d|#|nan$", text, re.IGNORECASE) or _OVERLOAD.fullmatch(text))


def could_be_thousands(text: str) -> bool:
    return bool(_THOUSANDS.fullmatch(text))


def all_at_once(cells: list[str]) -> NDArray[np.float64] | None:
    """The short way, for a column of plain numbers with decimal points. None where a cell needs a look."""
    if _UNUSUAL.search("".join(cells)):
        return None
    try:
        values = np.array([float(cell) for cell in cells])
    except ValueError:
        return None
    return values if np.abs(values).max() < OVERLOAD else None


def reading(text: str, column: str) -> float:
    number = plain(text)
    if _OVERLOAD.fullmatch(text) or (number and abs(float(number)) >= OVERLOAD):
        raise Refusal(
            f"the meter reported an overload in the {column}. Repeat the reading, or leave the file out."
        )
    if number is None:
        cause = f"is {text[:MAX_LENGTH]!r}, which is not a number" if text else "is empty"
        raise Refusal(f"the {column} {cause}. Correct the line, or delete it.")
    return float(number)


def clock_seconds(text: str) -> float | None:
    """A time of day or an ISO date and time, in seconds from an arbitrary start."""
    if text.count(":") < 2:
        return None
    try:
        if "-" in text[:5]:
            moment = datetime.fromisoformat(text)
            return (moment - datetime(2000, 1, 1, tzinfo=moment.tzinfo)).total_seconds()
        clock = time.fromisoformat(text if text[2] == ":" else f"0{text}")
    except (ValueError, IndexError):
        return None
    return 3600 * clock.hour + 60 * clock.minute + clock.second + clock.microsecond / 1e6
