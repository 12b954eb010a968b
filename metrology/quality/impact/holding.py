"""Which open nonconformities bear on one run, and so stop it."""

from collections.abc import Iterator, Sequence

from metrology.quality.impact.models import Nonconformity
from metrology.quality.impact.reach import Reach
from metrology.register.models import Asset
from metrology.runs.models import Link, Run
from metrology.runs.validity import Objection


def objections(run: Run, links: Sequence[Link]) -> Iterator[Objection]:
    """A check and a new calibration of the suspect item go on: they are how the matter is cleared up."""
    for case in () if run.is_check else Nonconformity.objects.filter(closed=None, stops_work=True):
        if case.asset and case.asset == run.item and run.purpose == Run.Purpose.CALIBRATION:
            continue
        for link in _reached(case, run, links):
            used = link.calibration.run if link and link.calibration else None
            through = f"This rests on {used}, and " if used and used != case.subject else ""
            yield link, f"{through}{case.subject} is suspect ({case}). A quality manager decides there."


def open_cases(run: Run) -> list[Nonconformity]:
    """Those that still wait for a decision on this run."""
    links = list(run.result.links.all()) if run.result else []
    return [case for case in Nonconformity.objects.filter(closed=None) if _reached(case, run, links)]


def _reached(case: Nonconformity, run: Run, links: Sequence[Link]) -> list[Link | None]:
    """None stands for the run itself."""
    reach = Reach(case, only_calibrations=True)
    if _is_released(run, reach):
        return []
    if run == case.calibration:
        return [None]
    return [link for link in links if _is_direct(case, run, link, reach) or _is_passed_on(run, link, reach)]


def _is_released(run: Run, reach: Reach) -> bool:
    return run.pk in reach.released or bool(run.amends and _is_released(run.amends, reach))


def _is_direct(case: Nonconformity, run: Run, link: Link, reach: Reach) -> bool:
    if not case.covers(run.work_date):
        return False
    if case.standing_correction and case.corrected and (link.pk is None or link.result.at > case.corrected):
        return False
    if link.calibration:
        return link.calibration.pk in reach.carriers and link.calibration.run_id not in reach.released
    return case.subject in (link.lot, _asset_of(link))


def _is_passed_on(run: Run, link: Link, reach: Reach) -> bool:
    used = link.calibration
    if used is None or used.run_id in reach.released:
        return False
    return reach.passes(used.pk, run.declaration.use(link.role).kind)


def _asset_of(link: Link) -> Asset | None:
    return link.value.certificate.asset if link.value and link.value.certificate else link.asset
