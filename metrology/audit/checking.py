"""Finds what was changed, inserted or removed: in the trail, and in the records behind its back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.apps import apps
from django.db.models import BigIntegerField, Exists, OuterRef
from django.db.models.functions import Cast

from metrology.audit import guard, trail
from metrology.audit.models import Entry
from metrology.audit.records import CHANGED, CREATED, Record

BATCH = 100
# What reading a row raises where it holds nonsense.
UNREADABLE = (ValueError, TypeError, AttributeError)


def chain_faults() -> Iterator[str]:
    if absent := guard.missing():
        yield f"The database no longer guards the trail: {', '.join(absent)} was dropped or disabled."
    sequence = 0
    previous: str | None = ""
    for number, entry in _rows(Entry):
        if number > sequence + 1:
            yield f"Audit entries {sequence + 1} to {number - 1} are missing."
        elif number <= sequence:
            yield f"Audit entry {number} was inserted."
            continue
        elif entry and previous is not None and entry.previous_hash != previous:
            yield f"Audit entry {number} does not follow from the one before: one was inserted or rewritten."
        if entry is None or entry.hash != entry.computed_hash():
            yield f"Audit entry {number} was changed."
        sequence, previous = number, entry and entry.hash


def head_fault(sequence: int, stated: str, source: str) -> str | None:
    """A head that was kept elsewhere vouches for the whole trail up to it."""
    found = Entry.objects.filter(sequence=sequence).values_list("hash", flat=True).first()
    if found is None:
        return f"{source} names audit entry {sequence}, which is gone. The trail's end was cut off."
    if found != stated:
        return f"{source} names another audit entry {sequence}. It is mistyped, or the trail was rewritten."
    return None


def record_faults() -> Iterator[str]:
    """Replays the trail, and compares the outcome with every record as it stands."""
    for model in apps.get_models():
        if issubclass(model, Record):
            for batch in _batches(model):
                if any(_differences(model, batch)):
                    with trail.changing():  # again while nobody writes: it may have been changed meanwhile
                        found = list(_differences(model, _read(model, [pk for pk, _ in batch])))
                    yield from found
            yield from _removed(model)


def _differences(model: type[Record], batch: Sequence[tuple[int, Any]]) -> Iterator[str]:
    replayed: dict[str, dict[str, Any]] = defaultdict(dict)
    entries = Entry.objects.filter(
        record_type=model._meta.label_lower,
        record_id__in=[str(pk) for pk, _ in batch],
        action__in=(CREATED, CHANGED),
    )
    # A field that a migration added later stands at its default.
    defaults = {field.name: field.get_default() for field in model._meta.concrete_fields}
    try:
        for record_id, after in entries.order_by("sequence").values_list("record_id", "after"):
            replayed[record_id].update(after)
    except UNREADABLE:
        return  # `chain_faults` names that entry
    for pk, record in batch:
        name = f"{str(model._meta.verbose_name).capitalize()} {pk}"
        if record is None:
            yield f"{name} was changed behind the trail's back, and cannot be read."
        elif str(pk) not in replayed:
            yield f"{name} was added behind the trail's back, or its entries were cut off."
        else:
            known = defaults | replayed[str(pk)]
            if changed := [key for key, value in record.audited().items() if value != known[key]]:
                yield f"{name} was changed behind the trail's back: its {', '.join(changed)}."


def _removed(model: type[Record]) -> Iterator[str]:
    created = Entry.objects.filter(record_type=model._meta.label_lower, action=CREATED)
    standing = model._base_manager.filter(pk=Cast(OuterRef("record_id"), BigIntegerField()))
    gone = created.filter(record_id__regex=r"^[0-9]{1,18}$").filter(~Exists(standing))
    for pk, name in gone.values_list("record_id", "record_name"):
        yield f"{str(model._meta.verbose_name).capitalize()} {pk}, “{name}”, was removed."


def _rows(model: Any) -> Iterator[tuple[int, Any]]:
    return (row for batch in _batches(model) for row in batch)


def _batches(model: Any) -> Iterator[list[tuple[int, Any]]]:
    keys = rest = model._base_manager.order_by("pk").values_list("pk", flat=True)
    while batch := list(rest[:BATCH]):
        yield _read(model, batch)
        rest = keys.filter(pk__gt=batch[-1])


def _read(model: Any, keys: list[int]) -> list[tuple[int, Any]]:
    """None for a row that holds nonsense, which must not end the check."""
    try:
        return [(row.pk, row) for row in model._base_manager.filter(pk__in=keys).order_by("pk")]
    except UNREADABLE:
        return [row for key in keys for row in _read(model, [key])] if len(keys) > 1 else [(keys[0], None)]
