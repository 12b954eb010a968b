from typing import Any

from django import forms

from methods.catalogue import METHODS
from metrology.quality.charts.models import ControlChart
from metrology.register.offers import assets, lots
from metrology.report.handy_units import every_unit
from metrology.web.editing import RecordForm
from metrology.web.fields import BLANK, unit_follows
from metrology.web.pickers import RecordField


class ChartForm(RecordForm):
    watched = forms.ChoiceField(
        label="Result to watch",
        choices=[
            (f"{method.name} {key}", f"{method.title}: {method.labelled(key)}")
            for method in METHODS.values()
            if method.matter and "measurement" in method.work
            for key in method.results
        ],
    )
    field_order = ["asset", "watched"]

    class Meta:
        model = ControlChart
        fields = ["asset", "lot", "temperature", "centre", "s", "every"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, offer in (("asset", assets()), ("lot", lots())):
            self.fields[name] = RecordField(offer, label=self.fields[name].label)
        for name in ("centre", "s"):
            unit_follows(self.fields[name], every_unit(), "watched")

    def clean_watched(self) -> str:
        self.instance.method, self.instance.quantity = self.cleaned_data["watched"].split()
        return self.cleaned_data["watched"]


class VerdictForm(forms.Form):
    suspect = forms.TypedChoiceField(
        label="Decision",
        coerce=lambda choice: choice == "suspect",
        widget=forms.Select({"class": "wide"}),
        choices=[
            ("", BLANK),
            ("back", "The sensor is sound: put it back into service"),
            ("suspect", "Its work since the last good check is suspect: raise a nonconformity"),
        ],
    )
    reason = forms.CharField(max_length=500, widget=forms.Textarea({"rows": 2}))
