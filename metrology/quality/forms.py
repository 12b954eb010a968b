from django import forms

from methods.catalogue import METHODS
from metrology.quality.models import Capability
from metrology.web.editing import RecordForm
from metrology.web.fields import NumberField


class CapabilityForm(RecordForm):
    method = forms.ChoiceField(choices=[(name, method.title) for name, method in METHODS.items()])
    relative_U = NumberField(label="Least relative U (%)", exponent=-2, required=False)

    class Meta:
        model = Capability
        fields = ["method", "result", "unit", "U", "relative_U", "in_force"]
