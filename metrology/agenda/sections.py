"""One person's agenda, by their roles."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import islice

from django.db.models import Max, Q, QuerySet
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.text import Truncator

from metrology.accounts.models import Laboratory, User
from metrology.jobs.models import Job
from metrology.jobs.queue import HANDLERS, UNFINISHED
from metrology.quality.charts import checking
from metrology.quality.impact import models as impact
from metrology.quality.models import ControlChart, Nonconformity
from metrology.quality.proficiency import rounds
from metrology.register.models import Asset, Lot
from metrology.runs.models import EDITABLE, Due, Run, State, for_lists

AHEAD, SHOWN = timedelta(30), 25


@dataclass(frozen=True)
class Item:
    name: str
    url: str
    text: str
    badge: str = ""
    day: date | None = None
    simulated: bool = False


@dataclass(frozen=True)
class Section:
    title: str
    items: list[Item]
    has_more: bool
    url: str
    """Of the whole list."""
    empty: str


EXPIRING: list[Callable[[User, date], Iterable[Item]]] = []
"""What the apps above know to end by a given day."""


def sections(user: User) -> list[Section]:
    today, found = Laboratory.get().today(), []

    def add(title: str, items: Iterable[Item], route: str, empty: str = "") -> None:
        first = list(islice(items, SHOWN + 1))
        if first or empty:
            found.append(Section(title, first[:SHOWN], len(first) > SHOWN, reverse(route), empty))

    if user.quality_manager:
        submitted = Run.objects.filter(state=State.SUBMITTED).order_by("pk")
        add("Waiting for review", _runs(submitted, "review"), "queue", "Nothing is waiting.")
    if user.technician:
        empty = "None. Start one with “New run”."
        add("Your drafts and returned runs", _own_runs(user), "runs", empty)
    if user.technician or user.quality_manager or user.auditor:
        add("Failed checks and open nonconformities", _troubles(), "nonconformities")
        add("Out of service", _out_of_service(), "assets")
    dated = [item for source in EXPIRING for item in source(user, today + AHEAD)]
    if user.technician or user.quality_manager or user.auditor:
        dated += [*_calibrations(today), *_lots(today), *_checks(today)]
    dated.sort(key=lambda item: item.day or today)
    add("Due, overdue or expiring", dated, "assets", f"Nothing within {AHEAD.days} days.")
    return found


def running() -> list[Item]:
    busy = Run.objects.filter(state__in=(State.EVALUATING, State.ACQUIRING)).order_by("pk")
    jobs = Job.objects.filter(state__in=UNFINISHED)
    others = [
        Item(page[0], page[1], job.step, job.state)
        for job in jobs[:SHOWN]
        if (page := HANDLERS[job.kind].page(job.subject))
    ]
    return [*_runs(busy), *others]


def _runs(runs: QuerySet[Run], route: str = "run") -> Iterator[Item]:
    for run in for_lists(runs)[: SHOWN + 1]:
        text = ", ".join(map(str, filter(None, (run.title, run.item, run.customer))))
        amends = f". Amends run {run.amends_id}" if run.amends_id else ""
        yield Item(
            str(run), reverse(route, args=[run.pk]), text + amends, run.state, run.work_date, run.is_simulated
        )


def _own_runs(user: User) -> Iterator[Item]:
    """The returned ones first. Any technician may see an amendment through."""
    own = Run.objects.filter(Q(recorded_by=user) | Q(amends__isnull=False), state__in=EDITABLE)
    yield from _runs(own.filter(state=State.RETURNED))
    yield from _runs(own.exclude(state=State.RETURNED))


def _troubles() -> Iterator[Item]:
    for point in checking.undecided():
        asset, text = point.chart.asset, f"It has failed a check, and is out of service. {point.cause}"
        yield Item(str(asset), point.get_absolute_url(), text, "failed", point.run.work_date, asset.simulated)
    zone = Laboratory.get().zone
    nonconformities = impact.for_lists(Nonconformity.objects.all())
    for nonconformity in nonconformities.filter(closed=None)[: SHOWN + 1]:
        text = f"{nonconformity.subject}: {Truncator(nonconformity.finding).chars(120)}"
        yield Item(
            str(nonconformity),
            nonconformity.get_absolute_url(),
            text,
            "open",
            nonconformity.raised.astimezone(zone).date(),
            nonconformity.simulated,
        )
    for one in rounds.not_followed_up(Laboratory.get().today()):
        text, run = f"{one.sample}: En is {one.scores.en:+.2f}. No nonconformity names it yet", one.result.run
        yield Item(str(one), one.get_absolute_url(), text, one.verdict, run.work_date, one.result.simulated)


def _out_of_service() -> Iterator[Item]:
    idle = Asset.objects.filter(status=Asset.Status.OUT_OF_SERVICE, owner="")
    for asset in idle.exclude(pk__in=checking.undecided().values("chart__asset"))[: SHOWN + 1]:
        text = "A technician puts it back into service, or retires it"
        yield Item(str(asset), asset.get_absolute_url(), text, simulated=asset.simulated)


def _calibrations(today: date) -> Iterator[Item]:
    """A customer's item is theirs to bring back."""
    due = Due.objects.filter(last_day__lte=today + AHEAD, asset__owner="").exclude(
        asset__status=Asset.Status.RETIRED
    )
    for one in due.select_related("asset").order_by("last_day")[: SHOWN + 1]:
        badge = "overdue" if one.last_day and one.last_day < today else "due"
        yield Item(
            str(one.asset),
            one.asset.get_absolute_url(),
            "Last day of its calibration",
            badge,
            one.last_day,
            one.asset.simulated,
        )


def _lots(today: date) -> Iterator[Item]:
    for lot in Lot.objects.filter(expires__range=(today - AHEAD, today + AHEAD)).order_by("expires")[
        : SHOWN + 1
    ]:
        badge = "expired" if lot.expires and lot.expires < today else "expiring"
        yield Item(str(lot), lot.get_absolute_url(), lot.contents, badge, lot.expires, lot.simulated)


def _checks(today: date) -> Iterator[Item]:
    """A week ahead, since many charts want a check every month."""
    watched = (
        ControlChart.objects.filter(ended="").exclude(every=None).exclude(asset__status=Asset.Status.RETIRED)
    )
    lasts = watched.values_list("pk", "every", Coalesce(Max("points__run__work_date"), "begun"))
    days = sorted((last + timedelta(every or 0), pk) for pk, every, last in lasts)
    due = {pk: day for day, pk in days[: SHOWN + 1] if day <= today + timedelta(7)}
    for chart in ControlChart.objects.filter(pk__in=due).select_related("asset", "lot"):
        day = due[chart.pk]
        text, badge = f"Intermediate check in {chart.lot}", "overdue" if day < today else "due"
        yield Item(str(chart.asset), chart.get_absolute_url(), text, badge, day, chart.asset.simulated)
