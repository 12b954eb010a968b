"""Numbers as people write them: with either decimal mark, and never with a guess."""

import re

import numpy as np

from methods.arrays import Array
from methods.refusal import Refusal

_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,4})?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}(?:[{other} ' ][0-9]{{3}})+(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}
_OVERLOAD = re.compile(r"[+-]?(?:ovld|ovl|ol|over(?:load|flow|range)?|open|inf(?:inity)?|∞)", re.IGNORECASE)
_COMMENT = re.compile(r"#(?!#+$|N/[AV]$|NV$|[A-Z/0]+[!?]$)")  # a spreadsheet's #DIV/0! is none
OVERLOAD = 9e37  # SCPI meters answer 9.9e37
MAX_LENGTH = 60


def plain(text: str) -> str | None:
    """The text as Python would write the number, or None if it is not one number."""
    text = text.strip().lstrip("'").replace("−", "-")
    return text.replace(",", ".") if len(text) <= MAX_LENGTH and _NUMBER.fullmatch(text) else None


def holds_data(cells: list[str]) -> bool:
    return any(cells) and not _COMMENT.match(cells[0])


def is_meant(text: str) -> bool:
    """Whether a cell was meant as a reading, be it a number or not."""
    return bool(re.match(r"$|'?[+−-]?[.,]?\d|#|nan$", text, re.IGNORECASE) or _OVERLOAD.fullmatch(text))


def is_overload(text: str) -> bool:
    return bool(_OVERLOAD.fullmatch(text)) or abs(float(plain(text) or 0)) >= OVERLOAD


def could_be_thousands(text: str) -> bool:
    return bool(_THOUSANDS.fullmatch(text.strip()))


def under_mark(text: str, mark: str) -> str:
    """Where the decimal mark is known, the other one can only part thousands."""
    other = ",."[mark == ","]
    if _GROUPED[mark].fullmatch(text):
        return re.sub(f"[{other} ' ]", "", text)
    if other in text and plain(text):
        raise Refusal(f"{text!r} does not have the decimal mark {mark!r} that was given for the file.")
    return text


def all_at_once(cells: list[str], joined: str) -> Array | None:
    """The short way, for a column of plain numbers. None where a cell needs a look."""
    if not joined.isascii() or "_" in joined:
        return None
    try:
        pointed = (cell.replace(",", ".") for cell in cells) if "," in joined else cells
        values = np.fromiter(map(float, pointed), float, len(cells))
    except ValueError:
        return None
    return values if (np.abs(values) < OVERLOAD).all() else None


def reading(text: str, column: str) -> float:
    if is_overload(text):
        raise Refusal(
            f"the meter reported an overload in the {column}. Repeat the reading, or leave the file out."
        )
    if (number := plain(text)) is None:
        cause = f"is {text[:MAX_LENGTH]!r}, which is not a number" if text else "is empty"
        raise Refusal(f"the {column} {cause}. Correct the line, or delete it.")
    return float(number)
