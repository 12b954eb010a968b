"""Writes the trail."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.db import connection, models, transaction
from django.utils import timezone

from metrology.audit.models import Entry

SYSTEM = "(system)"
_LOCK = 0x6D657472
_acting: ContextVar[tuple[str, str]] = ContextVar("acting", default=(SYSTEM, ""))


@contextmanager
def changing(actor: str | None = None, reason: str | None = None) -> Iterator[None]:
    """One transaction, whose changes go into the trail under this name and reason.

    Writers take turns, on every database. That keeps the chain straight, and makes whatever is read
    inside (a run's state, the last certificate number) safe to act on.
    """
    outer_actor, outer_reason = _acting.get()
    token = _acting.set((actor or outer_actor, outer_reason if reason is None else reason))
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])
            yield
    finally:
        _acting.reset(token)


def write(
    action: str,
    record: models.Model | None = None,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
) -> None:
    actor, reason = _acting.get()
    with changing():
        sequence, previous = head()
        entry = Entry(sequence=sequence + 1, at=timezone.now(), actor=actor, action=action, reason=reason)
        entry.before, entry.after, entry.previous_hash = before or {}, after or {}, previous
        if record is not None:
            entry.record_type, entry.record_id = record._meta.label_lower, str(record.pk)
            entry.record_name = str(record)[:300]
        entry.hash = entry.computed_hash()
        entry.save()


def actor() -> str:
    return _acting.get()[0]


def latest(record: models.Model, action: str) -> Entry | None:
    own = Entry.objects.filter(record_type=record._meta.label_lower, record_id=str(record.pk))
    return own.filter(action=action).first()


def head() -> tuple[int, str]:
    return Entry.objects.values_list("sequence", "hash").first() or (0, "")
