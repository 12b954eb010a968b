"""Form fields for numbers, dates and quantities. They take either decimal mark, and never round."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from instruments.readers.numbers import plain
from methods.refusal import Refusal
from methods.uncertainty.inputs import DIVISORS
from metrology.cases.keys import MAX_SIZE
from metrology.cases.statements import stated_input
from metrology.web.offers import Offer

BLANK = "–"
"""The label of no choice."""
KINDS = {
    "u": "standard u",
    "U": "expanded U",
    **{shape: f"limits, {shape}" for shape in DIVISORS},
    "readings": "repeated readings",
    "exact": "exact",
}
_PARTS = ("value", "uncertainty", "kind", "k", "dof", "register")


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def parse(text: str, exponent: int = 0) -> float:
    if (number := plain(text)) is None:
        raise forms.ValidationError(
            f"{text[:40]!r} is not a number. Use one decimal point or comma, and no mark between thousands."
        )
    value = float(Decimal(number).scaleb(exponent))
    if abs(value) > MAX_SIZE:
        raise forms.ValidationError(f"{text[:40]!r} is too large.")
    return value


def typed(number: float | None, exponent: int = 0) -> str:
    """The text that parses back to exactly this number."""
    if number is None:
        return ""
    exact = Decimal(repr(number)).scaleb(-exponent).normalize()
    return f"{exact:f}" if -12 < exact.adjusted() < 16 else f"{exact:e}"


def unit_follows(field: forms.Field, units: Mapping[str, str], *choices: str) -> forms.Field:
    """Its label then shows a unit. `units` has it by the values of those fields, parted by spaces."""
    vars(field)["unit"] = {"choices": " ".join(choices), "units": json.dumps(units, ensure_ascii=False)}
    return field


class NumberField(forms.Field):
    """`exponent` is the power of ten of the unit in the form: -3 for mW."""

    def __init__(self, *, exponent: int = 0, **options: Any) -> None:
        self.exponent = exponent
        options["widget"] = forms.TextInput({"inputmode": "decimal", "class": "number"})
        super().__init__(**options)

    def to_python(self, value: Any) -> float | None:
        return parse(value, self.exponent) if value and value.strip() else None

    def prepare_value(self, value: Any) -> Any:
        return typed(value, self.exponent) if isinstance(value, int | float) else value


class DateField(forms.DateField):
    def __init__(self, **options: Any) -> None:
        options["widget"] = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
        super().__init__(input_formats=["%Y-%m-%d"], **options)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1900 <= value.year <= 2200:
            raise forms.ValidationError("Check the year.")


class QuantityWidget(forms.Widget):
    template_name = "forms/quantity.html"
    register: Offer | None = None

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> dict[str, str]:
        return {part: data.get(f"{name}-{part}", "").strip() for part in _PARTS}

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return False

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        parts = {"kind": "u", "k": "2"} | {key: text for key, text in (value or {}).items() if text}
        offered = self.register.listed([parts.get("register")]) if self.register else []
        if parts.get("register") and parts["register"] not in dict(offered):  # it must not vanish unseen
            offered.append((parts["register"], "A value that has been withdrawn"))
        own = {"parts": parts, "kinds": KINDS, "register": offered, "offer": self.register}
        return super().get_context(name, None, attrs) | own


class QuantityField(forms.Field):
    """Cleans to a quantity as a case file states it, or to {"register": id}."""

    widget = QuantityWidget

    def __init__(self, *, exponent: int = 0, register: Offer | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.exponent, self.widget.register = exponent, register

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"label": self.label}

    def to_python(self, value: Any) -> Any:
        if value["register"]:
            if value["value"]:
                raise forms.ValidationError("Choose a value from the register or type one, not both.")
            if not (self.widget.register and self.widget.register.has(value["register"])):
                raise forms.ValidationError("That value has been withdrawn. Choose another.")
            return {"register": int(value["register"])}
        if not value["value"]:
            if value["uncertainty"]:
                raise forms.ValidationError("The value is missing.")
            return None
        statement = self._statement(value)
        try:
            stated_input(statement, id="typed")
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return statement

    def _statement(self, parts: dict[str, str]) -> dict[str, Any]:
        kind = parts["kind"] if parts["kind"] in KINDS else "u"
        if kind in ("readings", "exact") and (parts["uncertainty"] or parts["dof"]):
            raise forms.ValidationError(f"“{KINDS[kind]}” takes no uncertainty or degrees of freedom.")
        if kind == "readings":
            readings = re.split(r"[;\s]+|,\s+", parts["value"].strip("; "))
            return {"readings": [parse(reading, self.exponent) for reading in readings]}
        statement: dict[str, Any] = {"value": parse(parts["value"], self.exponent)}
        if kind == "exact":
            return statement
        if not parts["uncertainty"]:
            raise forms.ValidationError("Give its uncertainty, or choose “exact”.")
        if (size := parse(parts["uncertainty"], self.exponent)) < 0:
            raise forms.ValidationError("An uncertainty cannot be negative.")
        statement |= {"half_width": size, "distribution": kind} if kind in DIVISORS else {kind: size}
        if kind == "U":
            if not parts["k"]:
                raise forms.ValidationError("Give the coverage factor k of this U.")
            statement["k"] = parse(parts["k"])
        return statement | ({"dof": parse(parts["dof"])} if parts["dof"] else {})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, float):
            return {"kind": "exact", "value": typed(value, self.exponent)}
        if not value or "kind" in value:  # as it was typed
            return value
        if "register" in value:
            return {"register": str(value["register"])}
        if "readings" in value:
            return {
                "kind": "readings",
                "value": "; ".join(typed(one, self.exponent) for one in value["readings"]),
            }
        size = next((key for key in ("u", "U", "half_width") if key in value), "exact")
        return {
            "kind": value.get("distribution", size),
            "value": typed(value["value"], self.exponent),
            "uncertainty": typed(value.get(size), self.exponent),
            "k": typed(value.get("k")),
            "dof": typed(value.get("dof")),
        }
