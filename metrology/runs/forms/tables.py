"""Forms that clean to a table of a run's entries: one, or a list that the user can lengthen."""

import copy
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import QueryDict

MAX_ROWS = 500
Check = Callable[[dict[str, Any]], None]


class TableForm(forms.Form):
    use_required_attribute = False

    def __init__(self, fields: Mapping[str, forms.Field], check: Check | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.fields, self.check = copy.deepcopy(dict(fields)), check
        self._ignored: Collection[str] = ()

    def clean(self) -> None:
        if self.check and not self.errors:
            self.check(self.stated())

    def ignore(self, keys: Collection[str]) -> None:
        """They stay on the page with what was typed, and are neither required nor stored."""
        self._ignored = keys
        for key in self.fields.keys() & keys:
            self.fields[key].required = False

    def stated(self) -> dict[str, Any]:
        kept = {key: value for key, value in self.cleaned_data.items() if key not in self._ignored}
        return {key: value for key, value in kept.items() if value not in (None, "", [])}

    def is_blank(self) -> bool:
        """Nothing typed, chosen or uploaded, beyond what a new row starts with."""
        for bound in self:
            value = bound.data
            if isinstance(value, dict):
                value = any(part for key, part in value.items() if key not in ("kind", "k"))
            if value and value != bound.field.initial and not isinstance(bound.field, forms.BooleanField):
                return False
        return True


@dataclass
class Rows:
    key: str
    title: str
    noun: str
    fields: Mapping[str, forms.Field]
    help: str = ""
    check: Check | None = None
    offered: int = 0
    """Empty rows in a new form."""
    folded: bool = False
    rows: list[tuple[int, TableForm]] = field(default_factory=list)

    def bind(self, data: QueryDict | None, stored: list[dict[str, Any]]) -> None:
        if data is None:
            initial = stored or [{}] * self.offered
            self.rows = [(index, self._form(index, initial=row)) for index, row in enumerate(initial)]
            return
        indexes = [int(index) for index in data.getlist(self.key) if index.isdecimal() and len(index) < 7]
        bound = [
            (index, self._form(index, data=data)) for index in list(dict.fromkeys(indexes))[: MAX_ROWS + 1]
        ]
        self.rows = [(index, self._form(index) if form.is_blank() else form) for index, form in bound]

    def is_valid(self) -> bool:
        if len(self.rows) > MAX_ROWS:
            raise forms.ValidationError(f"{self.title}: a run may have {MAX_ROWS} rows.")
        return not [form for _, form in self.rows if form.is_bound and not form.is_valid()]

    def stated(self) -> list[dict[str, Any]]:
        return [form.stated() for _, form in self.rows if form.is_bound]

    @property
    def template(self) -> TableForm:
        return self._form("__index__")

    @property
    def next_index(self) -> int:
        return max((index + 1 for index, _ in self.rows), default=0)

    def _form(self, index: int | str, **options: Any) -> TableForm:
        return TableForm(self.fields, self.check, prefix=f"{self.key}-{index}", **options)
