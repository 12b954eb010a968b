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
_known: ContextVar[dict[Any, Any] | None] = ContextVar("known", default=None)


@contextmanager
def only_reading() -> Iterator[None]:
    token = _known.set({})
    try:
        yield
    finally:
        _known.reset(token)


def read_once(function: Callable[[M], T]) -> Callable[[M], T]:
    """For a function of one stored record. Never in a transaction: what is decided there is read anew."""

    @wraps(function)
    def remembered(record: M) -> T:
        if (known := _known.get()) is None or record.pk is None or connection.in_atomic_block:
            return function(record)
        if (key := (function, record.pk)) not in known:
            known[key] = function(record)
        return known[key]

    return remembered
