from typing import Any

from django import forms

from metrology.accounts.forms import password_field
from metrology.quality.impact import deciding
from metrology.quality.impact.models import Decision, Nonconformity
from metrology.register.models import LOT_QUANTITIES, ReferenceValue
from metrology.register.offers import assets, lots
from metrology.register.uploads import DocumentField
from metrology.runs.offers import certified_calibrations
from metrology.web.editing import RecordForm
from metrology.web.fields import BLANK, QuantityField, unit_follows
from metrology.web.pickers import RecordField


class NonconformityForm(RecordForm):
    class Meta:
        model = Nonconformity
        fields = ["asset", "lot", "calibration", "finding", "first_day", "last_day", "stops_work"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            for name in ("asset", "lot", "calibration"):
                del self.fields[name]
            return
        offers = {"asset": assets(), "lot": lots(), "calibration": certified_calibrations()}
        self.fields |= {name: RecordField(offer, required=False) for name, offer in offers.items()}


class CorrectionForm(RecordForm):
    wrong = forms.ChoiceField(label="The value that was wrong", widget=forms.Select({"class": "wide"}))
    statement = QuantityField(label="Corrected value")
    document = DocumentField(required=False)
    field_order = ["wrong"]

    class Meta:
        model = ReferenceValue
        fields = ["statement", "temperature", "kind", "source", "document"]
        help_texts = {"temperature": "Only for a conductivity in place of the literature's."}

    def __init__(self, nonconformity: Nonconformity, *args: Any) -> None:
        super().__init__(*args)
        self._values = {str(value.pk): value for value in deciding.correctable(nonconformity)}
        choices = [
            (key, f"{one.label}{one.holds_at}: {one.text}; {one.dated}") for key, one in self._values.items()
        ]
        if nonconformity.lot:
            choices.append(
                ("conductivity", f"The literature's conductivity, in {LOT_QUANTITIES['conductivity'][1]}")
            )
            if nonconformity.lot.water_content is not None:
                choices.append(
                    ("water_content", f"The label's water content, {nonconformity.lot.water_content:g} %")
                )
        else:
            del self.fields["temperature"]
        self.fields["wrong"].choices = [("", BLANK), *choices]  # type: ignore[attr-defined]
        units = {key: unit for key, (_, unit) in LOT_QUANTITIES.items()}
        units |= {key: value.unit for key, value in self._values.items()}
        unit_follows(self.fields["statement"], units, "wrong")

    def value(self) -> ReferenceValue:
        chosen = self.cleaned_data["wrong"]
        self.instance.corrects, self.instance.quantity = self._values.get(chosen), chosen
        return self.instance


class DecisionForm(forms.Form):
    action = forms.ChoiceField(label="Decision", choices=[("", BLANK), *Decision.Action.choices])
    reason = forms.CharField(max_length=500, widget=forms.Textarea({"rows": 2}))
    password = password_field(required=False, help_text="Only to withdraw.")


class ClosingForm(forms.Form):
    conclusion = forms.CharField(
        max_length=2000,
        widget=forms.Textarea({"rows": 4}),
        help_text="The cause, the corrective action, and which customers were told.",
    )
