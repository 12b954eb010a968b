from dataclasses import replace
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.quality.drift import exhibits
from metrology.quality.drift.models import DriftLimit
from metrology.quality.drift.outlook import outlooks
from metrology.quality.drift.tracks import Lineage, lineages
from metrology.quality.impact import holding
from metrology.register.models import Asset
from metrology.report.drawing import inline
from metrology.web.editing import RecordForm, form_page, posted


class LimitForm(RecordForm):
    class Meta:
        model = DriftLimit
        fields = ["limit"]


@require_safe
def page(request: HttpRequest, pk: int, number: int | None = None) -> HttpResponse:
    asset = get_object_or_404(Asset, pk=pk)
    limits = dict(asset.drift_limits.values_list("quantity", "limit"))
    parts = [_part(asset, lineage, limits) for lineage in lineages(asset, number)]
    parts.sort(key=lambda part: part["soonest"] is None)
    return render(request, "quality/drift.html", {"asset": asset, "number": number, "parts": parts})


def _part(asset: Asset, lineage: Lineage, limits: dict[str, float | None]) -> dict[str, Any]:
    found = list(outlooks(lineage, limits))
    soonest = min(found, key=lambda one: one.trend.least_time_to(one.limit), default=None)
    plots = [*exhibits.overlays(lineage), exhibits.course(soonest)] if soonest else []
    simulated = asset.simulated or any(result.simulated for result in lineage.results)
    return {
        "lineage": lineage,
        "simulated": simulated,
        "soonest": soonest,
        "is_brief": any(one.is_brief for one in found),
        "doubts": holding.doubting(lineage.results),
        "leaves": min(filter(None, (one.leaves for one in found)), default=None),
        "months": min((one.months for one in found), default=None),
        "plots": [
            (one.title, inline(replace(one, title="Simulated: " * simulated + one.title))) for one in plots
        ],
        "trends": exhibits.trends(found),
        "steps": exhibits.steps(lineage),
        "quantities": {track.quantity: track.label for track in lineage.tracks},
    }


def set_limit(request: HttpRequest, pk: int) -> HttpResponse:
    user, asset = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Asset, pk=pk)
    quantity = request.GET.get("quantity", "")
    labels = {track.quantity: track.label for lineage in lineages(asset) for track in lineage.tracks}
    if quantity not in labels:
        raise Http404
    limit = asset.drift_limits.filter(quantity=quantity).first() or DriftLimit(asset=asset, quantity=quantity)
    form = LimitForm(posted(request), instance=limit)
    form.fields["limit"].label = labels[quantity]

    def save() -> str:
        return form.keep(user).get_absolute_url()

    return form_page(request, form, f"Limit of drift of {asset}", save)
