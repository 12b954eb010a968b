"""Lots of the liquids whose conductivity the library knows, added in one step."""

from dataclasses import dataclass
from itertools import count
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from methods.liquids.correlations import COMPOSITIONS
from methods.liquids.library import LIQUIDS, MIXTURE
from methods.liquids.literature import BASES
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.audit import trail
from metrology.register import keeping
from metrology.register.forms import ENTERED_U
from metrology.register.models import Lot
from metrology.web.editing import form_page, posted
from metrology.web.fields import DateField, NumberField


@dataclass(frozen=True)
class Standard:
    liquid: str
    water_content: float | None = None

    @property
    def label(self) -> str:
        if self.liquid == MIXTURE:
            return Lot(liquid=MIXTURE, water_content=self.water_content).contents
        return LIQUIDS[self.liquid].name + " *" * self.lacks_uncertainty

    @property
    def lacks_uncertainty(self) -> bool:
        return self.liquid != MIXTURE and LIQUIDS[self.liquid].sources["conductivity"].relative_u is None


_MIXTURES = {f"EW-{water:03.0f}": Standard(MIXTURE, water) for water in COMPOSITIONS}
STANDARDS = _MIXTURES | {
    key.upper(): Standard(key) for key, one in LIQUIDS.items() if "conductivity" in one.sources
}


class StandardsForm(forms.Form):
    liquids = forms.MultipleChoiceField(
        choices={code: one.label for code, one in STANDARDS.items()},
        initial=list(_MIXTURES),
        widget=forms.CheckboxSelectMultiple,
        help_text="The five mixtures calibrate a hot ball. * Its source states no uncertainty.",
    )
    basis = forms.ChoiceField(
        label="Literature for the mixtures",
        choices=BASES,
        initial="published",
        widget=forms.Select({"class": "wide"}),
        help_text="The table holds at 20 °C only. The sources need your figure below, for 25 % water.",
    )
    entered = NumberField(**ENTERED_U)
    supplier = forms.CharField(max_length=200, required=False)
    expires = DateField(label="Valid through", required=False)
    simulated = forms.BooleanField(
        required=False, help_text="Only to try the software. All work with them is marked so."
    )

    def clean(self) -> None:
        stated = self.cleaned_data
        needed = not self.errors and any(
            _takes_entered(STANDARDS[code], stated) for code in stated["liquids"]
        )
        if needed and not 1e-6 <= (stated["entered"] or 0) <= 0.5:
            self.add_error("entered", "What you have chosen needs one, of 50 % at most.")


def _takes_entered(standard: Standard, stated: dict[str, Any]) -> bool:
    has_one_source = (standard.water_content, stated["basis"]) == (25, "sources")
    return standard.lacks_uncertainty or has_one_source


def page(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request, Role.TECHNICIAN), StandardsForm(posted(request))

    def save() -> str:
        with trail.changing():
            for code in form.cleaned_data["liquids"]:
                keeping.save(user, _lot(code, form.cleaned_data))
        return reverse("lots")

    lead = "Tick those that you have. Each becomes a lot that takes its conductivity from the literature."
    return form_page(request, form, "Add standard liquids", save, lead, "Add them")


def _lot(code: str, stated: dict[str, Any]) -> Lot:
    standard, codes = STANDARDS[code], (f"{code}-{number}" for number in count(1))
    return Lot(
        code=next(one for one in codes if not Lot.objects.filter(code=one).exists()),
        liquid=standard.liquid,
        water_content=standard.water_content,
        literature_relative_u=stated["entered"] if _takes_entered(standard, stated) else None,
        **{key: stated[key] for key in ("basis", "supplier", "expires", "simulated")},
    )
