"""Records' ids, out of what an address or a form has sent."""

from collections.abc import Iterable

_DIGITS = 17  # more could overflow a database's integers


def ids(sent: Iterable[object]) -> list[int]:
    """What is no id is left out."""
    return [int(text) for text in map(str, sent) if text.isdecimal() and len(text) <= _DIGITS]
