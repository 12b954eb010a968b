from typing import Any

from django import forms

from methods.liquids.library import MIXTURE
from metrology.register import models
from metrology.register.uploads import DocumentField
from metrology.report.sheet import with_unit
from metrology.web.editing import RecordForm
from metrology.web.fields import NumberField, QuantityField, unit_follows

ENTERED_U: dict[str, Any] = {
    "label": "Relative standard uncertainty of the literature (%)",
    "help_text": "The laboratory's own figure, for where the sources give none. It never lowers theirs.",
    "exponent": -2,
    "required": False,
    "error_messages": {"max_value": "It must be 50 % at most."},
}


def _quantities(quantities: dict[str, tuple[str, str]]) -> forms.ChoiceField:
    return forms.ChoiceField(
        choices=[(key, with_unit(label, unit)) for key, (label, unit) in quantities.items()]
    )


def _value(quantities: dict[str, tuple[str, str]], about: str) -> forms.Field:
    units = {key: unit for key, (_, unit) in quantities.items()}
    return unit_follows(QuantityField(label="Value", help_text=about), units, "quantity")


class AssetForm(RecordForm):
    class Meta:
        model = models.Asset
        fields = [
            *("name", "kind", "maker", "model", "serial", "firmware"),
            *("owner", "location", "status", "interval", "simulated"),
            *("driver", "address", "baud_rate", "heater_resistance", "counts_per_volt"),
        ]


class EventForm(RecordForm):
    class Meta:
        model = models.AssetEvent
        fields = ["dated", "kind", "description"]


class LotForm(RecordForm):
    literature_relative_u = NumberField(**ENTERED_U)

    class Meta:
        model = models.Lot
        fields = [
            *("code", "liquid", "water_content", "description", "supplier"),
            *("opened", "expires", "basis", "literature_relative_u", "simulated"),
        ]


class LotValueForm(RecordForm):
    quantity = _quantities(models.LOT_QUANTITIES)
    statement = _value(
        models.LOT_QUANTITIES,
        "For replicate titrations, choose “repeated readings” and type them: 25.51; 25.54; 25.53",
    )
    document = DocumentField(required=False)

    class Meta:
        model = models.ReferenceValue
        fields = ["quantity", "statement", "temperature", "kind", "source", "dated", "document"]


class OutsideForm(RecordForm):
    document = DocumentField(required=False, label="The certificate's file")

    class Meta:
        model = models.OutsideCalibration
        fields = ["laboratory", "number", "dated", "valid_through", "document"]


class OutsideValueForm(RecordForm):
    quantity = _quantities(models.ASSET_QUANTITIES)
    statement = _value(
        models.ASSET_QUANTITIES,
        "A correction is what must be added to a reading. A relative one is a fraction: 50 ppm is 0.00005.",
    )

    class Meta:
        model = models.ReferenceValue
        fields = ["quantity", "statement", "temperature"]


class SurveyForm(forms.Form):
    liquid = forms.ChoiceField(
        choices=[pair for pair in models.liquid_choices().items() if pair[0] not in ("other", "solid")]
    )
    temperature = NumberField(label="Temperature (°C)")
    water_content = NumberField(label="Water content (%)", required=False, help_text="For ethanol in water.")
    entered = NumberField(**ENTERED_U)

    DEFAULTS = {"liquid": MIXTURE, "temperature": "20", "water_content": "75"}

    def clean_entered(self) -> Any:
        if not 0 <= (self.cleaned_data["entered"] or 0) <= 0.5:
            raise forms.ValidationError("Give 0 to 50 %.")
        return self.cleaned_data["entered"]

    def clean_temperature(self) -> Any:
        if not -273.15 < self.cleaned_data["temperature"] < 4000:
            raise forms.ValidationError("Give a temperature in °C.")
        return self.cleaned_data["temperature"]
