"""A form as a JSON Schema. The same schema documents a request and checks it."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import islice
from typing import Any

from django import forms
from django.utils.html import strip_tags
from jsonschema import Draft202012Validator

from api.conventions.errors import Invalid
from instruments.readers.units import USUAL
from methods.declaration import Layout
from methods.uncertainty.inputs import DIVISORS
from metrology.cases.entries import MAX_FILES, MAX_PROBES
from metrology.cases.statements import MAX_READINGS
from metrology.register.uploads import DocumentField, FilesField
from metrology.runs.forms.probes import ProbesField
from metrology.web.fields import NumberField, QuantityField, typed

Shape = dict[str, Any]
MAX_ID, MAX_FAULTS = 2**53, 50
ID: Shape = {"type": "integer", "minimum": 1, "maximum": MAX_ID}
TEXT: Shape = {"type": "string"}
FLAG: Shape = {"type": "boolean"}
NUMBER: Shape = {"type": ["number", "string"], "maxLength": 100, "examples": [0.6065]}
QUANTITY: Shape = {"$ref": "#/components/schemas/Quantity"}


def table(properties: Mapping[str, Shape], required: Collection[str] = ()) -> Shape:
    shape = {"type": "object", "properties": dict(properties), "additionalProperties": False}
    return shape | ({"required": list(required)} if required else {})


def list_of(item: Shape, most: int) -> Shape:
    return {"type": "array", "items": item, "maxItems": most}


def choice(options: Collection[str]) -> Shape:
    return {"type": "string", "enum": list(options)}


def joined(*tables: Shape) -> Shape:
    properties = {key: shape for one in tables for key, shape in one["properties"].items()}
    return table(properties, dict.fromkeys(key for one in tables for key in one.get("required", ())))


def either(*tables: Shape) -> Shape:
    """Told apart by their first key."""
    return {"anyOf": list(tables)}


def of_form(form: Any, without: Collection[str] = ()) -> Shape:
    """Of a form or of its class."""
    every = form.fields if isinstance(form, forms.BaseForm) else form.base_fields
    fields = {key: field for key, field in every.items() if key not in without}
    required = [key for key, field in fields.items() if field.required and field.initial is None]
    return table({key: _of_field(field) for key, field in fields.items()}, required)


def of_change(form: Any, without: Collection[str] = ()) -> Shape:
    """What is left out stays as it is."""
    version = TEXT | {"description": "As you read it, so that nobody's change is overwritten unseen."}
    more = {"version": version, "reason": TEXT | {"maxLength": 500}}
    return table(of_form(form, without)["properties"] | more, more)


def directions(layout: Layout) -> Shape:
    column = {"type": "integer", "minimum": 0, "maximum": 999}
    take = table({"column": column, "unit": choice(USUAL), "negated": FLAG})
    return table(
        {
            "take": table({one.key: take for one in layout.columns}),
            "decimal_mark": choice((".", ",")),
            "sheet": TEXT | {"maxLength": 200},
        }
    )


COMPONENTS = {
    "Quantity": table(
        dict.fromkeys(("value", "u", "U", "k", "half_width", "dof"), NUMBER)
        | {"distribution": choice(DIVISORS), "readings": list_of(NUMBER, MAX_READINGS), "register": ID}
    )
    | {
        "type": ["object", "number", "string", "null"],
        "description": "As in a case file: a `value` with `u`, with `U` and `k`, or with `half_width`; or "
        "`readings`; or an exact number. `register` alone names a reference value by its id.",
        "examples": [{"value": 0.6065, "u": 0.0026}],
    }
}


def check(stated: Any, shape: Shape) -> None:
    if tables := shape.get("anyOf"):
        named = (one for one in tables if isinstance(stated, dict) and one["required"][0] in stated)
        shape = next(named, tables[0])
    faults: dict[str, list[str]] = defaultdict(list)
    validator = Draft202012Validator(shape | {"components": {"schemas": COMPONENTS}})
    for error in islice(validator.iter_errors(stated), MAX_FAULTS):
        place, rule = list(map(str, error.absolute_path)), error.validator
        known: Any = error.schema
        if rule == "additionalProperties":
            for key in [key for key in error.instance if key not in known["properties"]][:MAX_FAULTS]:
                faults[".".join([*place, key[:60]])] = [
                    f"No such key. Here are: {', '.join(known['properties']) or 'none'}."
                ]
        elif rule == "required":
            faults |= {
                ".".join([*place, key]): ["It is missing."]
                for key in known["required"]
                if key not in error.instance
            }
        else:  # never with the value, which may be a password
            faults[".".join(place)].append(
                _WANTED.get(str(rule), "It breaks a rule: {}.").format(_listed(error.validator_value))
            )
    if faults:
        raise Invalid(faults)


_WANTED = {
    "type": "Its type must be {}.",
    "enum": "It must be one of: {}.",
    "minimum": "It must be {} or more.",
    "maximum": "It must be {} or less.",
    "maxItems": "It may have {} items.",
    "maxLength": "It may have {} characters.",
    "pattern": "It must match {}.",
}


def _listed(wanted: Any) -> str:
    return ", ".join(str(one) for one in wanted if one) if isinstance(wanted, list) else str(wanted)


def _of_field(field: forms.Field) -> Shape:
    shape, label, about = dict(_kind(field)), str(field.label or ""), strip_tags(str(field.help_text))
    if "unit in which the result is shown" in about:
        about = "In the result's SI unit."
    if (exponent := getattr(field, "exponent", 0)) and (named := re.fullmatch(r"(.*?) \((.+)\)", label)):
        label, about = named[1], f"1 {named[2]} is sent as {typed(1.0, -exponent)}. {about}"
    if not field.required and "type" in shape and shape["type"] != "boolean":
        shape["type"] = [*([shape["type"]] if isinstance(shape["type"], str) else shape["type"]), "null"]
        shape |= {"enum": [*shape["enum"], "", None]} if "enum" in shape else {}
    notes = {"title": label, "description": about.strip(), "default": field.initial}
    return shape | {key: note for key, note in notes.items() if note not in (None, "")}


def _kind(field: Any) -> Shape:
    if isinstance(field, forms.ModelMultipleChoiceField | forms.TypedMultipleChoiceField):
        return list_of(ID, 500)
    if isinstance(field, DocumentField | forms.ModelChoiceField) or getattr(field, "coerce", None) is int:
        return ID
    if isinstance(field, FilesField) and field.widget.layout:
        by_file = {"type": "object", "additionalProperties": directions(field.widget.layout)}
        ids = list_of(ID, MAX_FILES)
        return table({"ids": ids, "typed": TEXT, "columns": TEXT, "directions": by_file})
    if isinstance(field, forms.ChoiceField):
        options: Any = field.choices
        return choice([str(key) for key, _ in options if key])
    kinds = (
        (QuantityField, QUANTITY),
        (NumberField, NUMBER),
        (ProbesField, list_of(ID | {"maximum": MAX_PROBES}, MAX_PROBES)),
        (forms.IntegerField, {"type": "integer"}),
        (forms.BooleanField, FLAG),
        (forms.DateField, TEXT | {"format": "date"}),
        (forms.CharField, TEXT | ({"maxLength": most} if (most := getattr(field, "max_length", 0)) else {})),
    )
    return next(shape for kind, shape in kinds if isinstance(field, kind))
