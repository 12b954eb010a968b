import hashlib
import json
from datetime import UTC
from typing import Any, NoReturn

from django.db import models

from metrology.audit.fields import JSONText

FORMAT = 1
_HASHED = (
    *("format", "sequence", "at", "actor", "action", "record_type", "record_id", "record_name"),
    *("before", "after", "reason", "previous_hash"),
)


class Immutable(Exception):
    """A fault in the program: it tried to change or delete what must stay."""


class Kept(models.QuerySet):
    """Closes the bulk routes, which would pass the trail by."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise Immutable(f"{self.model.__name__} records are saved one by one, and never deleted.")

    update = delete = bulk_create = bulk_update = _refuse


class Entry(models.Model):
    sequence = models.BigIntegerField(primary_key=True)
    format = models.PositiveSmallIntegerField(default=FORMAT)
    at = models.DateTimeField()
    actor = models.CharField(max_length=150)
    action = models.CharField(max_length=40)
    record_type = models.CharField(max_length=60, blank=True)
    record_id = models.CharField(max_length=40, blank=True)
    record_name = models.CharField(max_length=300, blank=True)
    before = JSONText(default=dict)
    after = JSONText(default=dict)
    reason = models.TextField(blank=True)
    previous_hash = models.CharField(max_length=64, blank=True)
    hash = models.CharField(max_length=64)

    objects = Kept.as_manager()

    class Meta:
        ordering = ["-sequence"]
        indexes = [
            models.Index(fields=["record_id", "record_type", "sequence"]),
            models.Index(fields=["actor", "action", "sequence"]),
            models.Index(fields=["at", "sequence"]),
            *(models.Index(fields=[key, "sequence"]) for key in ("actor", "action", "record_type")),
        ]

    def __str__(self) -> str:
        return f"Entry {self.sequence}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise Immutable("The audit trail is only ever added to.")
        super().save(force_insert=True)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise Immutable("The audit trail is only ever added to.")

    def content(self) -> dict[str, Any]:
        """What is hashed, in this order."""
        at = self.at and self.at.astimezone(UTC).isoformat()
        return {key: at if key == "at" else getattr(self, key) for key in _HASHED}

    def computed_hash(self) -> str:
        return hashlib.sha256(json.dumps(list(self.content().values())).encode()).hexdigest()

    @property
    def changes(self) -> list[tuple[str, Any, Any]]:
        return [(key.replace("_", " "), self.before.get(key), value) for key, value in self.after.items()]
