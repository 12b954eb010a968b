"""The pages on which a quality manager sets the least uncertainties."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from methods.catalogue import METHODS
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.register.models import Capability
from metrology.report.handy_units import every_unit
from metrology.web.editing import RecordForm, form_page, posted
from metrology.web.fields import NumberField, unit_follows
from metrology.web.lists import Filter, List

CAPABILITIES = List(
    "capabilities",
    "Method or quantity",
    [Filter.of("method", "Method", ((name, method.title) for name, method in METHODS.items()))],
    {"method": "method", "quantity": "quantity"},
    "method",
    {
        "Method": "method_title",
        "Quantity": "quantity",
        "Unit": "shown_unit",
        "Least U": "U",
        "Least relative U": "relative_U",
        "In force": "in_force",
    },
)


class CapabilityForm(RecordForm):
    method = forms.ChoiceField(choices=[(name, method.title) for name, method in METHODS.items()])
    relative_U = NumberField(
        label="Least relative U (%)",
        exponent=-2,
        required=False,
        error_messages={"max_value": "It must be 100 % at most."},
    )

    class Meta:
        model = Capability
        fields = ["method", "quantity", "unit", "U", "relative_U", "in_force"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.setdefault("quantity", "conductivity")
        unit_follows(self.fields["U"], every_unit(), "method", "quantity")


@require_safe
def capability_list(request: HttpRequest) -> HttpResponseBase:
    return CAPABILITIES.respond(request, Capability.objects.all(), "quality/capabilities.html")


def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user = user_of(request, Role.QUALITY_MANAGER)
    form = CapabilityForm(posted(request), instance=get_object_or_404(Capability, pk=pk) if pk else None)

    def save() -> str:
        form.keep(user)
        return reverse("capabilities")

    title = "Change a capability" if pk else "Add a capability"
    return form_page(request, form, title, save, "Runs not yet approved must then be evaluated again.")
