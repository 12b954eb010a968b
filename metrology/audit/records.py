"""The base of every record: each save goes into the trail, and nothing is deleted."""

from collections.abc import Collection, Mapping
from typing import Any, ClassVar, NoReturn

from django.db import models

from methods.refusal import Refusal
from metrology.audit import trail
from metrology.audit.fields import digest
from metrology.audit.models import Immutable, Kept

CREATED, CHANGED = "created", "changed"


class Record(models.Model):
    changeable: ClassVar[tuple[str, ...] | None] = None
    """The only fields that may change once the record exists. None allows all."""
    seen_version = ""
    """The one that a form showed. Only inside the transaction is it sure that nobody else has saved."""

    objects = Kept.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with trail.changing():
            stored = None if self._state.adding else type(self)._base_manager.get(pk=self.pk)
            if stored and self.seen_version and self.seen_version != stored.version:
                raise Refusal(f"Someone changed {stored} at this very moment. Look at it again.")
            self.seen_version = ""
            super().save(*args, **kwargs)
            # Read back, so that the trail has what the database has.
            after = type(self)._base_manager.get(pk=self.pk).audited()
            if stored is None:
                trail.write(CREATED, self, after=after)
                return
            before = stored.audited()
            changed = [key for key in after if after[key] != before[key]]
            if changed and not stored.may_change(changed, after):
                raise Immutable(f"{self} cannot change its {', '.join(changed)}.")
            if changed:
                trail.write(CHANGED, self, *({key: side[key] for key in changed} for side in (before, after)))

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise Immutable(f"{self} cannot be deleted.")

    def may_change(self, fields: Collection[str], after: Mapping[str, Any]) -> bool:
        return self.changeable is None or set(fields) <= set(self.changeable)

    @property
    def version(self) -> str:
        return digest(self.audited())

    def audited(self) -> dict[str, Any]:
        values = {field.name: field.value_from_object(self) for field in self._meta.concrete_fields}
        return {
            name: value.isoformat() if hasattr(value, "isoformat") else value
            for name, value in values.items()
            if name != "id"
        }
