"""A check goes onto its charts when it is evaluated. One that fails takes the sensor out of service."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any

from django.db.models import QuerySet

from methods.liquids.source import TABLE_REACH
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory, Role, User
from metrology.audit import trail
from metrology.quality.charts import rules
from metrology.quality.charts.models import ControlChart, ControlPoint
from metrology.quality.impact import deciding
from metrology.quality.impact.models import Nonconformity
from metrology.register.models import Asset
from metrology.report.handy_units import as_shown
from metrology.runs import workflow
from metrology.runs.models import Link, Run, State
from metrology.runs.validity import Objection

NO_CHART = (
    "An intermediate check needs a control chart that was set up beforehand, for its sensor, its sample's "
    f"lot and its temperature (within {TABLE_REACH:g} K). A quality manager sets one up."
)


def begin(user: User, chart: ControlChart) -> None:
    user.require(Role.QUALITY_MANAGER)
    with trail.changing(user.username):
        alike = _charts(chart.asset, chart.method, chart.temperature).filter(
            lot=chart.lot, quantity=chart.quantity
        )
        if other := alike.first():
            raise Refusal(f"{other} watches the same. End it before you set new limits.")
        chart.begun = chart.begun or Laboratory.get().today()
        chart.save()


def end(user: User, chart: ControlChart, reason: str) -> None:
    user.require(Role.QUALITY_MANAGER)
    with trail.changing(user.username, reason):
        chart.refresh_from_db()
        if chart.ended:
            raise Refusal("It has ended already.")
        chart.ended = reason
        chart.save()


def objections(run: Run, links: Sequence[Link]) -> Iterator[Objection]:
    if run.is_check and not run.is_final and not _matches(run, links):
        yield None, NO_CHART


def plot_run(run: Run, **_: Any) -> None:
    if not run.is_check or run.result is None:
        return
    for chart, name in _matches(run, list(run.result.links.all())):
        entry = run.result.document["samples"].get(name, {}).get(chart.quantity)
        if entry is None:
            raise Refusal(f"{chart} watches the {chart.label.lower()}, and this check gives none for {name}.")
        entry = as_shown(chart.declaration, chart.quantity, entry)
        point = ControlPoint(chart=chart, run=run, value=entry["value"], unit=entry["unit"])
        earlier = chart.points.filter(run__work_date__lte=run.work_date).reverse()[:8]
        point.verdict, point.cause = rules.judge([one.score for one in (*reversed(earlier), point)])
        point.save()
        if point.is_undecided:
            _set_status(
                chart.asset,
                Asset.Status.IN_SERVICE,
                Asset.Status.OUT_OF_SERVICE,
                f"{run} failed: {point.cause}",
            )
        run.state = State.CHECKED
        run.save()


def decide(user: User, point: ControlPoint, reason: str, suspect: bool) -> Nonconformity | None:
    """Either the sensor goes back into service, or its work since the last good check is suspect."""
    user.require(Role.QUALITY_MANAGER)
    with trail.changing(user.username, reason):
        point.refresh_from_db()
        if not point.is_undecided:
            raise Refusal("This check needs no decision.")
        workflow.refuse_own_work(user, point.run)
        nonconformity = _raised(user, point, reason) if suspect else None
        point.decision, point.decided_by = f"{nonconformity or 'Back in service'}: {reason}", user
        point.save()
        if not nonconformity and not undecided().filter(chart__asset=point.chart.asset):
            _set_status(point.chart.asset, Asset.Status.OUT_OF_SERVICE, Asset.Status.IN_SERVICE, reason)
    return nonconformity


def undecided() -> QuerySet[ControlPoint]:
    return ControlPoint.objects.filter(verdict=rules.FAILED, decision="").select_related(
        "chart__asset", "run"
    )


def _raised(user: User, point: ControlPoint, reason: str) -> Nonconformity:
    """From the day of the last good check: work later on that day may be touched."""
    day = point.run.work_date
    good = point.chart.points.filter(verdict=rules.PASSED, run__work_date__lte=day - timedelta(1)).last()
    nonconformity = Nonconformity(
        asset=point.chart.asset,
        finding=f"The check in {point.run} failed. {point.cause} {reason}",
        first_day=good.run.work_date if good else None,
        last_day=Laboratory.get().today(),
    )
    deciding.save(user, nonconformity)
    return nonconformity


def _charts(asset: Asset | None, method: str, celsius: float) -> QuerySet[ControlChart]:
    near = (celsius - TABLE_REACH, celsius + TABLE_REACH)
    return ControlChart.objects.filter(asset=asset, method=method, ended="", temperature__range=near)


def _matches(run: Run, links: Sequence[Link]) -> list[tuple[ControlChart, str]]:
    """Each chart, with the name of the sample that goes onto it."""
    charts = (
        list(_charts(run.item, run.method, run.celsius).filter(begun__lte=run.work_date))
        if run.celsius is not None
        else []
    )
    samples = [link for link in links if link.role == "sample"]
    return [(chart, link.name) for chart in charts for link in samples if link.lot == chart.lot]


def _set_status(asset: Asset, old: str, new: str, reason: str) -> None:
    asset.refresh_from_db()
    if asset.status == old:
        with trail.changing(reason=reason):
            asset.status = new
            asset.save()
