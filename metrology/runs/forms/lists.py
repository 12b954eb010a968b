"""The lists of a run's form: references, samples, the model, and the checks."""

from typing import Any

from django import forms

from methods.declaration import Method
from methods.formula.arithmetic import MAX_LENGTH
from methods.refusal import Refusal
from methods.uncertainty.decisions import RULES, Specification
from methods.uncertainty.inputs import DIVISORS
from metrology.register import offers
from metrology.register.models import ASSET_QUANTITIES
from metrology.runs.forms.fields import form_fields
from metrology.runs.forms.tables import Rows
from metrology.web.editing import sentence
from metrology.web.fields import NumberField, QuantityField, unit_follows
from metrology.web.pickers import KeyField


def lists(method: Method, calibrates: bool) -> list[Rows]:
    lots = offers.lots(method.matter)
    found = _model() if method.own_model else []
    if method.reference and calibrates:
        fields = {"lot": KeyField(lots), **form_fields(method.reference)}
        about = "Each lot brings its conductivity and its Karl Fischer value from the register."
        found.append(
            Rows(
                "references", "Reference liquids", "reference", fields, about, offered=method.usual_references
            )
        )

    fields = {"name": _text("Name", required=not method.matter)}
    if method.matter:
        about = "Its values in the register are then compared by En."
        fields["lot"] = KeyField(lots, label="Lot, if registered", required=False, help_text=about)
    optional = calibrates and bool(method.reference or method.calibration)
    title = "Check samples" if optional and method.matter else method.samples_title
    fields |= form_fields(method.sample)
    found.append(
        Rows("samples", title, "sample", fields, check=_named, offered=int(not optional), folded=optional)
    )
    return found + _checks(method)


def _model() -> list[Rows]:
    results = {
        "name": _text("Result", required=True),
        "unit": _text("Unit"),
        "formula": forms.CharField(max_length=MAX_LENGTH, widget=forms.TextInput({"class": "wide"})),
    }
    inputs = {
        "name": _text("Name in the formulas", required=True),
        "unit": _text("Unit"),
        "sample": _text("Only for the sample"),
        "value": QuantityField(label="Value", register=offers.certified_values(*ASSET_QUANTITIES)),
    }
    about = (
        "Numbers, inputs, earlier results, + - * / ^, and functions such as sqrt, exp, ln and sin. "
        "Units are not converted."
    )
    return [
        Rows("model", "Measurement model", "result", results, about, offered=1),
        Rows("own_inputs", "Inputs", "input", inputs, offered=3),
    ]


def _checks(method: Method) -> list[Rows]:
    def result() -> forms.Field:
        if method.own_model:
            return _text("Result", required=True)
        choices = [(key, method.labelled(key)) for key in method.results]
        return forms.ChoiceField(label="Result", choices=choices, initial=choices[0][0])

    def number(label: str, **options: Any) -> NumberField:
        return NumberField(label=label, **{"required": False} | options)

    def sized(field: forms.Field) -> forms.Field:
        return unit_follows(field, {key: method.unit(key) for key in method.results}, "quantity")

    sample = _text("Sample", help_text="Empty for every sample.")
    comparison = {
        "sample": sample,
        "quantity": result(),
        "value": sized(QuantityField(label="Reference value")),
    }
    specification = {
        "sample": sample,
        "quantity": result(),
        "lower": sized(number("Lower limit")),
        "upper": sized(number("Upper limit")),
        "rule": forms.ChoiceField(label="Decision rule", choices=list(RULES.items()), initial="simple"),
        "guard_band": sized(number("Guard band", help_text="Empty for U.")),
    }
    term = {
        "name": _text("Name", required=True),
        "quantity": result(),
        "u": sized(number("Standard u")),
        "relative_u": number("or relative u (%)", exponent=-2),
        "distribution": forms.ChoiceField(
            choices=[(shape, shape) for shape in ("normal", *DIVISORS)], initial="normal"
        ),
        "dof": number("Degrees of freedom"),
    }
    correlation = {
        "first": _text("Input", required=True),
        "second": _text("Other input", required=True),
        "r": number("r", required=True),
    }
    in_unit = "In the unit of the result that you choose."
    names = (
        "Name an input or one of the laboratory's budget rows. "
        "Records that runs share are correlated by themselves."
    )
    return [
        Rows(
            "comparisons",
            "Comparisons with other values (En)",
            "comparison",
            comparison,
            in_unit,
            folded=True,
        ),
        Rows(
            "specifications", "Specifications", "specification", specification, in_unit, _limits, folded=True
        ),
        Rows(
            "terms",
            "The laboratory's own budget rows",
            "budget row",
            term,
            in_unit,
            _one_uncertainty,
            folded=True,
        ),
        Rows("correlations", "Correlations", "correlation", correlation, names, folded=True),
    ]


def _text(label: str, required: bool = False, **options: Any) -> forms.Field:
    return forms.CharField(label=label, max_length=200, required=required, **options)


def _named(row: dict[str, Any]) -> None:
    if not row.keys() & {"name", "lot"}:
        raise forms.ValidationError({"name": "Name the sample, or choose its lot."})


def _limits(row: dict[str, Any]) -> None:
    try:
        Specification(row.get("lower"), row.get("upper"), row["rule"], row.get("guard_band"))
    except Refusal as refusal:
        raise forms.ValidationError(sentence(refusal)) from None


def _one_uncertainty(row: dict[str, Any]) -> None:
    if ("u" in row) == ("relative_u" in row):
        raise forms.ValidationError("Give either a standard or a relative uncertainty.")
