import hashlib
import json
from typing import Any

from django.db import models


class JSONText(models.Field):
    """JSON kept as text. PostgreSQL's jsonb would reorder keys and respell numbers, and so change a hash."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_: Any) -> Any:
        return None if value is None else json.loads(value)

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else json.dumps(value, allow_nan=False)

    def value_to_string(self, obj: models.Model) -> Any:
        return self.value_from_object(obj)


def digest(document: Any) -> str:
    """The SHA-256 by which the trail knows a large document."""
    return hashlib.sha256(json.dumps(document).encode()).hexdigest()
