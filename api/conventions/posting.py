"""JSON as a browser would post it. Numbers arrive in SI units, and go into the form in the form's."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from django import forms
from django.db.models import Model
from django.http import QueryDict

from api.conventions.errors import Invalid
from methods.refusal import Refusal
from metrology.audit.records import Record
from metrology.cases.statements import stated_input
from metrology.register import directing
from metrology.register.uploads import TYPED, FilesField
from metrology.web.editing import RecordForm, sentence
from metrology.web.fields import NumberField, QuantityField, parse

F = TypeVar("F", bound=forms.BaseForm)
R = TypeVar("R", bound=RecordForm)
M = TypeVar("M", bound=Model)
Stated = dict[str, Any]


def filled(make: Callable[[Any], F], stated: Stated, exponents: Mapping[str, int] | None = None) -> F:
    """`make` builds the form from posted data, or from None."""
    posting = Posting()
    posting.enter(make(None), stated, exponents=exponents)
    posting.raise_faults()
    posting.collect(form := make(posting.data))
    posting.raise_faults()
    return form


def of_record(kind: type[R], record: Record, stated: Stated, exponents: Mapping[str, int] | None = None) -> R:
    if record.pk and stated["version"] != record.version:
        raise Refusal(f"Someone has changed {record} since you read it. Read it again.")
    return filled(lambda data: kind(data, instance=record), stated, exponents)


def taken(stated: Stated, key: str, model: type[M]) -> M:
    """Takes a record's id out of what is stated, and gives the record."""
    if (found := model._default_manager.filter(pk=int(stated.pop(key))).first()) is None:
        raise Invalid({key: [f"There is no such {model._meta.verbose_name}."]})
    return found


class Posting:
    """The data of one or several forms, and their faults by place."""

    def __init__(self) -> None:
        self.data = QueryDict(mutable=True)
        self.faults: dict[str, list[str]] = defaultdict(list)

    def enter(
        self,
        blank: forms.BaseForm,
        stated: Stated,
        place: str = "",
        exponents: Mapping[str, int] | None = None,
    ) -> None:
        """What is not stated stays as the blank form has it. `exponents` replace those of its fields."""
        for key in stated:
            if stated[key] and key not in (*blank.fields, "version", "reason"):
                self.fault(place, key, "It does not apply here.")
        for bound in blank:
            field: Any = bound.field
            try:
                value = bound.value()
                if bound.name in stated:
                    if exponents and bound.name in exponents:
                        field.exponent = exponents[bound.name]
                    value = field.prepare_value(_understood(field, stated[bound.name]))
                self._post(field, bound.html_name, value)
            except forms.ValidationError as error:
                self.fault(place, bound.name, *error.messages)
            except Refusal as refusal:
                self.fault(place, bound.name, sentence(refusal))

    def collect(self, form: forms.BaseForm, place: str = "") -> None:
        for key, messages in form.errors.items():
            field: Any = form.fields.get(key)
            exponent = getattr(field, "exponent", 0)
            unit = (
                f" That is in the page's unit, “{field.label}”. Here, 1 of that is 1e{exponent}."
                if exponent
                else ""
            )
            self.fault(place, key if field else "", *(f"{message}{unit}" for message in messages))

    def fault(self, place: str, key: str, *messages: str) -> None:
        self.faults[f"{place}.{key}".strip(".")] += messages

    def raise_faults(self) -> None:
        if self.faults:
            raise Invalid(self.faults)

    def _post(self, field: forms.Field, name: str, value: Any) -> None:
        if value is None or value is False:
            return
        if isinstance(field, FilesField):
            chosen: Stated = value if isinstance(value, dict) else {"ids": [int(value)]}
            self.data.setlist(name, [str(int(pk)) for pk in chosen.get("ids", [])])
            self.data.update({f"{name}-{part}": chosen.get(part, "") for part in ("typed", "columns")})
            for key, directions in chosen.get("directions", {}).items():
                if key not in (*self.data.getlist(name), *[TYPED] * bool(chosen.get("typed"))):
                    raise Refusal(f"there are directions for {key[:40]!r}, which is none of these files.")
                self.data.update(directing.as_posted(directions, f"{name}-{key}"))
        elif isinstance(field, QuantityField):
            self.data.update({f"{name}-{part}": text for part, text in value.items()})
        else:
            self.data.setlist(name, [str(one) for one in (value if isinstance(value, list) else [value])])


def _understood(field: forms.Field, value: Any) -> Any:
    if value is None:
        return None
    if isinstance(field, QuantityField):
        return _quantity(value if isinstance(value, dict) else {"value": value})
    if isinstance(field, NumberField):
        return parse(str(value))
    if isinstance(value, str) and isinstance(field.widget, forms.TextInput) and value.splitlines()[1:]:
        raise Refusal("it must be one line.")
    return _whole(value)


def _whole(part: Any) -> Any:
    """JSON does not tell 3.0 from 3."""
    if isinstance(part, dict):
        return {key: _whole(one) for key, one in part.items()}
    if isinstance(part, list):
        return [_whole(one) for one in part]
    return int(part) if isinstance(part, float) else part


def _parsed(part: Any) -> Any:
    return [_parsed(one) for one in part] if isinstance(part, list) else parse(str(part))


def _quantity(stated: Stated) -> Stated:
    if "register" in stated:
        if len(stated) > 1:
            raise Refusal("`register` stands alone: the value and its uncertainty are the register's.")
        return _whole(stated)
    statement: Stated = {
        key: part if key == "distribution" else _parsed(part) for key, part in stated.items()
    }
    stated_input(statement, id="stated")  # a form has room for one way only, and would drop a second unseen
    return {"distribution": "rectangular"} | statement if "half_width" in statement else statement
