"""A form field for each field that a method declares."""

from collections.abc import Iterable
from typing import Any

from django import forms

from methods.declaration import Field
from methods.refusal import Refusal
from methods.uncertainty.inputs import type_a
from metrology.cases.entries import check_size
from metrology.register import offers
from metrology.register.uploads import FilesField
from metrology.report.sheet import with_unit
from metrology.runs.forms.probes import ProbesField
from metrology.web.fields import NumberField, QuantityField, typed


def form_fields(declared: Iterable[Field], calibrates: bool = True) -> dict[str, forms.Field]:
    shown = [field for field in declared if not field.from_lot and (calibrates or not field.calibrates)]
    return {field.key: form_field(field) for field in shown}


def form_field(field: Field) -> forms.Field:
    unit, exponent = field.form_unit or (field.unit, 0)
    options: dict[str, Any] = {
        "label": with_unit(field.label, unit),
        "help_text": field.help,
        "required": field.required,
        "initial": field.default,
    }

    def within_limits(value: Any) -> None:
        if isinstance(value, dict):
            value = type_a(value["readings"])[0] if "readings" in value else value.get("value")
        try:
            if value is not None:
                check_size(value, field)
        except Refusal:
            low, high = (typed(limit, exponent) for limit in field.limits or (0, 0))
            message = (
                "It must be above zero."
                if field.positive and value <= 0
                else f"It must be from {low} to {high}."
            )
            raise forms.ValidationError(message) from None

    if field.layout:
        options["help_text"] = (
            f"An instrument's export, or a table headed like “{field.layout.example}”. {field.help}"
        )
        options["required"] = False  # they may be acquired later
        return FilesField(layout=field.layout, **options)
    if field.kind == "probes":
        return ProbesField(**options)
    if field.kind == "choice":
        widget = forms.Select({"class": "long"} if max(map(len, field.choices.values())) > 26 else {})
        return forms.ChoiceField(choices=list(field.choices.items()), widget=widget, **options)
    if field.kind == "flag":
        return forms.BooleanField(**options)
    if field.kind == "text":
        return forms.CharField(max_length=200, **options)
    options["validators"] = [within_limits]
    if field.kind == "integer":
        return forms.IntegerField(**options)
    if field.kind == "number":
        return NumberField(exponent=exponent, **options)
    register = offers.certified_values(*field.certified_as) if field.certified_as else None
    return QuantityField(exponent=exponent, register=register, **options)
