"""A page that only reads asks the same thing from many places, and need look it up only once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, TypeVar

from django.db import connection
from django.db.models import Model

M = TypeVar("M", bound=Model)
T = TypeVar("T")
_known: ContextVar[tuple[int, dict[Any, Any]]] = ContextVar("known", default=(-1, {}))
"""How many transactions were open when the reading began, and what it has read."""


@contextmanager
def only_reading() -> Iterator[None]:
    token = _known.set((len(connection.atomic_blocks), {}))
    try:
        yield
    finally:
        _known.reset(token)


def read_once(function: Callable[[M], T]) -> Callable[[M], T]:
    """For a function of one stored record. A transaction that begins meanwhile reads it anew."""

    @wraps(function)
    def remembered(record: M) -> T:
        depth, known = _known.get()
        if record.pk is None or depth != len(connection.atomic_blocks):
            return function(record)
        if (key := (function, record.pk)) not in known:
            known[key] = function(record)
        return known[key]

    return remembered
