from collections.abc import Sequence
from functools import partial
from typing import Any

from django import forms
from django.db.models import F, Prefetch
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from methods.outcome import Plot, Series
from methods.uncertainty.rounding import reported
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.quality.proficiency import rounds
from metrology.quality.proficiency.models import Round
from metrology.register.uploads import DocumentField, posted_with_uploads
from metrology.report.drawing import inline
from metrology.report.handy_units import as_shown
from metrology.runs.models import Result
from metrology.web.editing import RecordForm, form_page, reason_page
from metrology.web.fields import QuantityField, unit_follows
from metrology.web.lists import Filter, List

ROUNDS = List(
    "proficiency",
    "Provider, round, sample or sensor",
    [Filter.of("kind", "Kind", Round.Kind.choices)],
    {"date": "result__run__work_date", "round": "name"},
    "-date",
    {
        "Date": "result.run.work_date",
        "Provider": "provider",
        "Round": "name",
        "Run": "result.run_id",
        "Its state": "result.run.state",
        "Sample": "sample",
        "Quantity": lambda one: one.entry["label"],
        "Unit": lambda one: one.entry["unit"],
        "Ours": lambda one: one.entry["value"],
        "Our U": lambda one: max(one.entry["U"], one.entry["capability"] or 0),
        "Assigned": "theirs.value",
        "Its U": "theirs.U",
        "En": "scores.en",
        "ζ": "scores.zeta",
        "Verdict": "verdict",
        "Withdrawn because": "withdrawn",
        "Simulated": "result.simulated",
    },
)


class RoundForm(RecordForm):
    ours = forms.TypedChoiceField(label="Our value", coerce=int, widget=forms.Select({"class": "wide"}))
    assigned = QuantityField(label="Assigned value")
    document = DocumentField(required=False, label="The report")
    field_order = ["kind", "provider", "name", "ours"]

    class Meta:
        model = Round
        fields = ["kind", "provider", "name", "assigned", "document"]

    def __init__(self, result: Result, *args: Any) -> None:
        super().__init__(*args, instance=Round(result=result))
        samples = result.document["samples"]
        self._values = [(name, key) for name in samples for key in samples[name]]
        shown = [
            (name, as_shown(result.run.declaration, key, samples[name][key])) for name, key in self._values
        ]
        self.fields["ours"].choices = [  # type: ignore[attr-defined]
            (index, f"{name}: {one['label']}, {one['reported']['value']} {one['unit']}")
            for index, (name, one) in enumerate(shown)
        ]
        units = {str(index): one["unit"] for index, (_, one) in enumerate(shown)}
        unit_follows(self.fields["assigned"], units, "ours")

    def clean_ours(self) -> int:
        self.instance.sample, self.instance.quantity = self._values[self.cleaned_data["ours"]]
        return self.cleaned_data["ours"]


@require_safe
def history(request: HttpRequest) -> HttpResponseBase:
    results = Result.objects.select_related("run").defer("case", "figures")
    found = Round.objects.select_related("document").prefetch_related(Prefetch("result", results))
    return ROUNDS.respond(request, found, "quality/proficiency.html", _rows_and_plots)


def _rows_and_plots(page: Sequence[Round]) -> dict[str, Any]:
    standing = [one for one in reversed(page) if not one.withdrawn]
    return {
        "rows": [(one, " ± ".join(reported(one.theirs.value, one.theirs.U))) for one in page],
        "plots": [(name, _plot(standing, name, limit)) for name, limit in (("En", 1), ("ζ", 2)) if standing],
    }


def new(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request, Role.QUALITY_MANAGER)
    result = get_object_or_404(Result, run=pk, run__result=F("pk"))
    form = RoundForm(result, posted_with_uploads(request))

    def save() -> str:
        rounds.enter(user, form.instance)
        return form.instance.get_absolute_url()

    return form_page(request, form, f"Compare {result.run} with another laboratory", save)


def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    user, round_ = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Round, pk=pk)
    title, lead = f"Withdraw: {round_}", "For a mistake in the entry. It stays on record."
    return reason_page(request, round_, title, partial(rounds.withdraw, user, round_), lead, "Withdraw it")


def _plot(found: Sequence[Round], name: str, limit: float) -> str:
    days = [one.result.run.work_date for one in found]
    x = [day.year + (day.timetuple().tm_yday - 1) / 365.25 for day in days]
    scores = [one.scores.en if name == "En" else one.scores.zeta for one in found]
    ends = [min(x) - 0.25, max(x) + 0.25]
    series = [
        Series(name, x, scores, "points"),
        *(Series("Limits", ends, [side * limit] * 2) for side in (-1, 1)),
    ]
    simulated = any(one.result.simulated for one in found)
    return inline(Plot(f"{'Simulated: ' * simulated}{name} of each round", "Year", name, series))
