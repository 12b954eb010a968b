from collections.abc import Sequence
from functools import partial
from typing import Any

from django.db.models import OuterRef, Prefetch, Subquery
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.quality.charts import checking, exhibits
from metrology.quality.charts.forms import ChartForm, VerdictForm
from metrology.quality.charts.lists import CHARTS, CHECKS
from metrology.quality.charts.models import ControlChart, ControlPoint
from metrology.report.drawing import inline
from metrology.runs.models import Run, State, for_lists
from metrology.web.editing import form_page, posted, reason_page


@require_safe
def chart_list(request: HttpRequest) -> HttpResponseBase:
    charts = ControlChart.objects.select_related("asset", "lot")
    return CHARTS.respond(request, charts, "quality/charts.html", _last_and_next)


def _last_and_next(page: Sequence[ControlChart]) -> dict[str, Any]:
    newest = ControlPoint.objects.filter(chart=OuterRef("pk")).reverse().values("pk")[:1]
    keys = ControlChart.objects.filter(pk__in=[one.pk for one in page]).values(last=Subquery(newest))
    points = ControlPoint.objects.filter(pk__in=keys).values_list("chart", "run__work_date", "verdict")
    last: dict[int, Any] = {chart: {"day": day, "verdict": verdict} for chart, day, verdict in points}
    return {
        "rows": [(one, last.get(one.pk), one.check_after(last.get(one.pk, {}).get("day"))) for one in page]
    }


def new(request: HttpRequest) -> HttpResponse:
    user = user_of(request, Role.QUALITY_MANAGER)
    form = ChartForm(posted(request), initial=request.GET.dict())

    def save() -> str:
        checking.begin(user, form.instance)
        return form.instance.get_absolute_url()

    return form_page(
        request, form, "Set up a control chart", save, "Its limits cannot be changed afterwards."
    )


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponseBase:
    chart = get_object_or_404(ControlChart, pk=pk)
    runs = Prefetch("run", for_lists(Run.objects.all()))
    points = chart.points.prefetch_related(runs, "decided_by")

    def around(page: object) -> dict[str, Any]:
        return {"chart": chart, "plot": inline(exhibits.plot(chart, points)), "new_check": _new_check(chart)}

    return CHECKS.respond(request, points, "quality/chart.html", around)


def end(request: HttpRequest, pk: int) -> HttpResponse:
    user, chart = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(ControlChart, pk=pk)
    title, lead = f"End {str(chart).lower()}", "It stays on record, and takes no more checks."
    return reason_page(request, chart, title, partial(checking.end, user, chart), lead, "End it")


def decide(request: HttpRequest, pk: int) -> HttpResponse:
    user, point = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(ControlPoint, pk=pk)
    form = VerdictForm(posted(request))

    def save() -> str:
        return (checking.decide(user, point, **form.cleaned_data) or point).get_absolute_url()

    distance = f"{point.score:+.1f} standard deviations from the centre"
    lead = f"{point.run}, of {point.run.work_date}, lies {distance}. {point.cause}"
    return form_page(request, form, f"{point.chart.asset} has failed a check", save, lead)


def _new_check(chart: ControlChart) -> str:
    """The form of a measurement, with the control liquid and the newest calibration chosen."""
    chosen: dict[str, Any] = {"check": chart.lot_id, "item": chart.asset_id, "temperature": chart.temperature}
    for use in (use for use in chart.declaration.uses if use.kind == "stored"):
        own = chart.asset.runs.filter(
            method=use.method, purpose=Run.Purpose.CALIBRATION, state=State.APPROVED
        )
        newest = (
            (own.filter(result__gives=use.gives) if use.gives else own).order_by("work_date", "pk").last()
        )
        chosen |= {use.role: newest.pk} if newest else {}
    return f"{reverse('run-new', args=[chart.method, 'measurement'])}?{urlencode(chosen)}"
