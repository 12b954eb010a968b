"""Whether what a run rests on was valid on the day of the work, and whether it still stands."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import Q

from methods.refusal import Refusal
from metrology.register.models import Asset
from metrology.runs import history, probes
from metrology.runs.composition import Composition
from metrology.runs.defaults import without_defaults
from metrology.runs.models import Link, Result, Run, State

Objection = tuple[Link | None, str]
OBJECTORS: list[Callable[[Run, Sequence[Link]], Iterable[Objection]]] = []
"""What the apps above hold against a run, or against one of its links."""
DOUBTERS: list[Callable[[Collection[Result]], set[int]]] = []
"""Each gives the ids of those of many results that an app above holds in doubt."""


def held_against(run: Run, links: Sequence[Link]) -> list[Objection]:
    return [found for objector in OBJECTORS for found in objector(run, links)]


def objections(run: Run, links: Iterable[Link]) -> list[str]:
    """Why this work cannot go on."""
    found: list[str | None] = [
        None if run.amends else probes.brought_back(run),
        ended(run.as_found) if run.as_found else None,
    ]
    links = list(links)
    found += [message for _, message in held_against(run, links)]
    for link in links:
        found += [lapse(link, run), doubt(link, run)]
        if link.calibration:
            found += fallen_under(link.calibration)
            found.append(_replaced(link.calibration.run, run))
            for one in inherited(link.calibration, {own.role for own in links}):
                found += [lapse(one, run), doubt(one, run)]
    distinct = list(dict.fromkeys(filter(None, found)))
    return [one for one in distinct if not any(one != other and one in other for other in distinct)]


def objections_to_result(run: Run) -> list[str]:
    if run.result is None:
        return []
    if found := objections(run, run.result.loaded_links):
        return found
    try:
        then, now = run.result.case, Composition(run).case
    except Refusal as refusal:
        return [str(refusal)]
    again = "Return it, to be evaluated again." if run.state == State.SUBMITTED else "Evaluate it again."
    if then.get("capability") != now.get("capability"):
        return [f"The laboratory's capability has changed since {run} was evaluated. {again}"]
    return [] if then == now else [f"The register has changed since {run} was evaluated. {again}"]


def lapse(link: Link, run: Run) -> str | None:
    """What was wrong with this link on the day of the work."""
    day = run.work_date
    if lot := link.lot:
        if lot.expires and lot.expires < day:
            return f"{lot} expired on {lot.expires}, before the work on {day}."
        return (
            f"{lot} was opened on {lot.opened}, after the work on {day}."
            if lot.opened and lot.opened > day
            else None
        )
    if link.value and (certificate := link.value.certificate):
        return _outside(
            f"{certificate}, for {certificate.asset},", certificate.dated, certificate.last_day, day
        )
    if link.calibration and (used := link.calibration.run).item:
        if (later := history.adjusted_after(used)) and later.work_date < day:
            return (
                f"{used.item} was adjusted on {later.work_date} ({later}), after its calibration in {used}."
            )
        return _outside(
            f"The calibration of {used.item} in {used}",
            used.work_date,
            used.last_day(link.calibration.gives),
            day,
        )
    if (asset := link.asset) and link.role == "equipment":
        last_day = history.due(history.of_asset(asset), day)
        if last_day is None:
            return f"{asset} needs calibrating, and had no calibration on {day}." if asset.interval else None
        return _outside(f"The calibration of {asset}", day, last_day, day)
    return None


def doubt(link: Link, run: Run) -> str | None:
    """What is wrong with this link now."""
    if link.calibration and link.calibration.run.result_id != link.calibration.pk:
        return f"{link.calibration.run} has been changed since it was used here. Evaluate again."
    if run.amends:  # old work, which a later retirement of its instruments does not touch
        return withdrawal(link)
    certificate = link.value.certificate if link.value else None
    asset = (
        certificate.asset if certificate else link.calibration.run.item if link.calibration else link.asset
    )
    being_tested = asset == run.item and (run.purpose == Run.Purpose.CALIBRATION or run.is_check)
    if (
        asset
        and asset.status != Asset.Status.IN_SERVICE
        and (asset.status == Asset.Status.RETIRED or not being_tested)
    ):
        return withdrawal(link) or f"{asset} is {asset.get_status_display().lower()}."
    return withdrawal(link)


def standing(run: Run) -> Run:
    """The run itself, or the amendment that has superseded it."""
    return standing(Run.objects.get(amends=run)) if run.state == State.SUPERSEDED else run


def newest(run: Run) -> Run:
    """The run itself, or its last amendment, even one that is still under way."""
    amendment = Run.objects.filter(amends=run).first()
    return newest(amendment) if amendment else run


def ended(used: Run) -> str | None:
    """An amendment that only mends its certificate's words leaves the numbers standing."""
    now = standing(used)
    if now.state == State.WITHDRAWN:
        return f"The certificate of {now} was withdrawn."
    if now != used and not same_inputs(used, now):
        return f"{used} was superseded by {now}, whose inputs differ."
    return None


def same_inputs(one: Run, other: Run) -> bool:
    return bool(one.result and other.result and _numbers(one.result) == _numbers(other.result))


def withdrawal(link: Link) -> str | None:
    if link.calibration:
        return ended(link.calibration.run)
    for record in (link.value, link.value.certificate) if link.value else ():
        if record and record.withdrawn:
            return f"{record} was withdrawn: {record.withdrawn}"
    return None


def passes_on(role: str, kind: str) -> bool:
    """Whether a calibration's link of this role bears on what uses it in this way.

    Its own check samples do not, unless checking is what it is used for.
    """
    return kind == "check" or role not in ("sample", "comparison", "property")


def _numbers(result: Result) -> dict[str, Any]:
    used = {link.role: _numbers(link.calibration) for link in result.links.all() if link.calibration}
    return without_defaults(result.case, result.run.declaration) | {"uses": used, "capability": None}


def inherited(result: Result, replaced: set[str]) -> Iterator[Link]:
    """What comes with a stored calibration and is applied again, so that it must be valid on this day too."""
    for link in result.links.filter(calibration__isnull=False).select_related("calibration__run__item"):
        kind = result.run.declaration.use(link.role).kind
        if link.calibration and (kind == "earlier" or (kind == "correction" and link.role not in replaced)):
            yield link
            yield from inherited(link.calibration, replaced)


def _replaced(used: Run, run: Run) -> str | None:
    """A measurement takes what was newest on its day. A revision builds on the newest of all."""
    if not used.declaration.replaces_earlier:
        return None
    others = Run.objects.filter(
        item=used.item, method=used.method, purpose=used.purpose, state=State.APPROVED
    )
    later = others.filter(Q(work_date__gt=used.work_date) | Q(work_date=used.work_date, pk__gt=used.pk))
    if (run.method, run.purpose) != (used.method, used.purpose):
        later = later.filter(work_date__lte=run.work_date)
    elif run.amends:
        later = later.filter(work_date__lt=run.work_date)
    newest = later.exclude(pk=run.pk).order_by("work_date", "pk").last()
    return f"{used} was replaced by {newest}. Use that instead." if newest else None


def fallen_under(result: Result) -> Iterator[str]:
    """What was withdrawn in this calibration's chain, so that no new work can use it."""
    links = result.links.exclude(role="comparison").select_related("value__certificate", "calibration__run")
    for link in links.defer("calibration__case", "calibration__document"):
        if withdrawn := withdrawal(link):
            yield f"{result.run} rests on what no longer stands. {withdrawn} Amend it, or calibrate anew."
        if link.calibration:
            yield from fallen_under(link.calibration)


def _outside(subject: str, first: date, last: date | None, day: date) -> str | None:
    if first > day:
        return f"{subject} dates from {first}, after the work on {day}."
    return f"{subject} was valid through {last}, and the work was on {day}." if last and last < day else None
