from collections.abc import Iterator
from contextlib import contextmanager


class Refusal(Exception):
    """No result is given. The message says where the fault is, what it is, and what to do."""


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place before the message of any refusal raised inside."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(f"{place}: {refusal}") from None
    except (OverflowError, ZeroDivisionError, FloatingPointError):
        raise Refusal(
            f"{place}: the numbers are too large or too small to compute with. Check their units."
        ) from None
