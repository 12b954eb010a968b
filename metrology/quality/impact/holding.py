"""Which open nonconformities bear on one run, and so stop it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, datetime

from django.db.models import QuerySet
from django.utils import timezone

from metrology.quality.impact.models import Nonconformity
from metrology.quality.impact.reach import Reach
from metrology.quality.impact.upstream import Upstream, asset_of
from metrology.runs import history, validity
from metrology.runs.history import Calibrated
from metrology.runs.models import Link, Result, Run
from metrology.runs.validity import Objection

_SUBJECTS = ("pk", "lot", "asset", "calibration")


def objections(run: Run, links: Sequence[Link]) -> Iterator[Objection]:
    """A check and a new calibration of the suspect item go on: they are how the matter is cleared up."""
    for reach in () if run.is_check else _reaches(links, run, stops_work=True):
        nonconformity = reach.nonconformity
        suspect = f"suspect ({nonconformity})"
        if nonconformity.asset and nonconformity.asset == run.item and run.purpose == Run.Purpose.CALIBRATION:
            continue
        for link in _reached(reach, run, links):
            if link is None and run != nonconformity.calibration:
                yield (
                    None,
                    f"This has the very inputs of {nonconformity.subject}, which is {suspect}. Mend them.",
                )
                continue
            used = link.calibration.run if link and link.calibration else None
            through = f"This rests on {used}, and " if used and used != nonconformity.subject else ""
            yield (
                link,
                f"{through}{nonconformity.subject} is {suspect}. A quality manager decides there.",
            )


def undecided(run: Run) -> list[Nonconformity]:
    """Those that still wait for a decision on this run."""
    own = Link.objects.filter(result=run.result_id or 0).select_related(
        "value__certificate", "calibration__run"
    )
    links = list(own.defer("calibration__case", "calibration__document", "calibration__figures"))
    return [reach.nonconformity for reach in _reaches(links, run) if _reached(reach, run, links)]


def doubting(results: Collection[Result]) -> list[Nonconformity]:
    """The open ones that reach any of these calibrations."""
    reaches = _reaches((), results=results)
    return [
        reach.nonconformity
        for reach in reaches
        if any(reach.passes(one.pk, "stored") and one.run_id not in reach.released for one in results)
    ]


def doubted(results: Collection[Result]) -> set[int]:
    """The ids of those that an open one reaches, and that still wait for a decision."""
    return {
        one.pk
        for reach in _reaches((), results=results)
        for one in results
        if reach.roles.get(one.pk) and one.run_id not in reach.released
    }


def in_force(calibrations: Iterable[Calibrated]) -> QuerySet[Result]:
    """The results of an asset's newest calibrations, to ask the two functions above about."""
    newest = history.in_force(list(calibrations), date.max)
    own = [one.record.result_id or 0 for one in newest if isinstance(one.record, Run)]
    return Result.objects.filter(pk__in=own).select_related("run").defer("case", "document", "figures")


def _reaches(
    links: Sequence[Link], run: Run | None = None, results: Collection[Result] = (), **only: bool
) -> list[Reach]:
    """Of the open ones whose subject lies upstream."""
    if not (nonconformities := Nonconformity.objects.filter(closed=None, **only).values_list(*_SUBJECTS)):
        return []
    upstream = Upstream(links, results, _with_originals(run) if run else ())
    lots, assets = upstream.lots - {None}, upstream.assets - {None}
    near = [
        pk
        for pk, lot, asset, used in nonconformities
        if lot in lots or asset in assets or used in upstream.runs
    ]
    return (
        [Reach(nonconformity, upstream) for nonconformity in Nonconformity.objects.filter(pk__in=near)]
        if near
        else []
    )


def _reached(reach: Reach, run: Run, links: Sequence[Link]) -> list[Link | None]:
    """None stands for the run itself."""
    nonconformity = reach.nonconformity
    if any(one.pk in reach.released for one in _with_originals(run)):
        return []
    if run == nonconformity.calibration or _is_unmended(nonconformity, run):
        return [None]
    stored = links[0].result.at if links and links[0].pk else timezone.now()
    right = nonconformity.standing_correction
    mended = nonconformity.is_mended(stored, bool(run.amends)) or (
        right and any(one.value == right for one in links)
    )
    counts = nonconformity.covers(run.work_date) and not mended
    return [
        link
        for link in links
        if (counts and _is_direct(nonconformity, link, reach))
        or _is_passed_on(run, link, reach)
        or _is_equipped(run, link, reach, stored)
    ]


def _with_originals(run: Run) -> list[Run]:
    return [run, *_with_originals(run.amends)] if run.amends else [run]


def _is_unmended(nonconformity: Nonconformity, run: Run) -> bool:
    suspect = nonconformity.calibration
    return bool(suspect and suspect in _with_originals(run)[1:] and validity.same_inputs(suspect, run))


def _is_direct(nonconformity: Nonconformity, link: Link, reach: Reach) -> bool:
    if link.calibration:
        return link.calibration.pk in reach.carriers and link.calibration.run_id not in reach.released
    return (nonconformity.lot_id, nonconformity.asset_id) == (
        link.lot_id,
        asset_of(link),
    ) and not nonconformity.calibration_id


def _is_passed_on(run: Run, link: Link, reach: Reach) -> bool:
    used = link.calibration
    if used is None or used.run_id in reach.released:
        return False
    return reach.passes(used.pk, run.declaration.use(link.role).kind)


def _is_equipped(run: Run, link: Link, reach: Reach, stored: datetime) -> bool:
    return link.role == "equipment" and any(
        term.asset == link.asset_id
        and term.covers(run.work_date, stored)
        and term.run not in reach.released
        and (term.run != reach.nonconformity.calibration_id or reach.nonconformity.covers(run.work_date))
        for term in reach.terms
    )
