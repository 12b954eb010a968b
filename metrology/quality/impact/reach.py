"""The results that rest on what is suspect, at any depth."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Exists, F, Min, OuterRef, Q, QuerySet

from methods.catalogue import METHODS
from metrology.quality.impact.models import Decision, Nonconformity
from metrology.quality.impact.upstream import Upstream
from metrology.runs import validity
from metrology.runs.models import CERTIFIED, ENDED, Link, Result, Run
from metrology.web.narrowing import among


class Use(NamedTuple):
    """A link in brief, with the result that has it."""

    result: int
    stored: datetime
    run: int
    day: date
    method: str
    purpose: str
    role: str
    calibration: int | None
    calibration_run: int | None
    amends: int | None

    @property
    def kind(self) -> str:
        return METHODS[self.method].use(self.role).kind if self.calibration else ""


_COLUMNS = (
    *("result", "result__at", "result__run", "result__run__work_date", "result__run__method"),
    *("result__run__purpose", "role", "calibration", "calibration__run", "result__run__amends"),
)


class Term(NamedTuple):
    """The days on which a calibration was its instrument's newest of that kind."""

    run: int
    asset: int
    first: date
    renewed: date | None
    ended: datetime | None
    """When it was superseded or withdrawn."""

    def covers(self, day: date, stored: datetime) -> bool:
        return self.first <= day < (self.renewed or date.max) and (not self.ended or stored < self.ended)


class Reach:
    """`roles` has, by each result that is reached, the roles of the links by which it is."""

    def __init__(self, nonconformity: Nonconformity, within: Upstream | None = None) -> None:
        self.nonconformity = nonconformity
        self._links = Link.objects.all()
        self._results = Result.objects.order_by()
        decisions = nonconformity.decisions.all()
        if within:
            self._links = self._links.filter(result__in=within.results)
            self._results = self._results.filter(pk__in=within.results)
            decisions = decisions.filter(run__in=within.runs)
        if nonconformity.closed:
            self._links = self._links.filter(result__at__lte=nonconformity.closed)
        latest = {run: (action, at) for run, action, at in decisions.values_list("run", "action", "at")}
        self.released = {run: at for run, (action, at) in latest.items() if action == Decision.Action.NONE}
        self.roles: dict[int, set[str]] = defaultdict(set)
        self.direct: set[int] = set()
        self.carriers: set[int] = set()
        """The suspect calibrations, and those that apply them again to whatever uses them."""

        self.terms: list[Term] = []
        right = nonconformity.standing_correction
        mended = self._links.filter(value=right).order_by().values_list("result", flat=True)
        self._has_right_value = set(mended) if right else set()

        if nonconformity.calibration:
            for result in self._results.filter(run=nonconformity.calibration).values_list("pk", flat=True):
                self.roles[result].add("")
                self.direct.add(result)
        found = (*self._touching(), *self._applying(), *self._equipped(set(self.direct)))
        first = [use for use in found if self._counts(use)]
        self.direct |= {use.result for use in first}
        self._spread(first)

    def passes(self, calibration: int, kind: str) -> bool:
        """Whether the fault goes on from this result to what uses it in this way."""
        return any(validity.passes_on(role, kind) for role in self.roles.get(calibration, ()))

    def _counts(self, use: Use) -> bool:
        mended = use.result in self._has_right_value or self.nonconformity.is_mended(
            use.stored, bool(use.amends)
        )
        return self.nonconformity.covers(use.day) and not mended and not self._let_go(use)

    def _let_go(self, use: Use) -> bool:
        released = self.released.get(use.calibration_run or 0)
        return released is not None and released < use.stored

    def _equipped(self, calibrations: set[int]) -> list[Use]:
        """Work that only names an instrument rests on its calibration of that day."""
        found = []
        for term in terms(one for one in calibrations if self.passes(one, "correction")):
            self.terms.append(term)
            named = uses(self._links.filter(role="equipment", asset=term.asset))
            found += [
                use._replace(calibration_run=term.run) for use in named if term.covers(use.day, use.stored)
            ]
        return found

    def _touching(self) -> list[Use]:
        if self.nonconformity.lot:
            return uses(self._links.filter(lot=self.nonconformity.lot))
        if asset := self.nonconformity.asset:
            return uses(self._links.filter(asset=asset)) + uses(
                self._links.filter(value__certificate__asset=asset)
            )
        return []

    def _applying(self) -> Iterator[Use]:
        nonconformity = self.nonconformity
        own = (
            Q(run=nonconformity.calibration)
            if nonconformity.calibration
            else Q(run__item=nonconformity.asset, run__purpose="calibration")
        )
        new = set() if nonconformity.lot else set(self._results.filter(own).values_list("pk", flat=True))
        while new:
            self.carriers |= new
            found = users(self._links, new)
            yield from found
            new = {
                use.result
                for use in found
                if use.purpose == Run.Purpose.CALIBRATION and use.kind in ("correction", "earlier")
            } - self.carriers

    def _spread(self, found: list[Use]) -> None:
        """Level by level. Only a calibration has users."""
        while found:
            changed = set()
            for use in found:
                if use.role not in self.roles[use.result] and use.purpose == Run.Purpose.CALIBRATION:
                    changed.add(use.result)
                self.roles[use.result].add(use.role)
            found = [
                use for use in users(self._links, changed) if self.passes(use.calibration or 0, use.kind)
            ]
            found = [use for use in (*found, *self._equipped(changed)) if not self._let_go(use)]


def uses(links: QuerySet[Link]) -> list[Use]:
    return [Use(*row) for row in links.order_by().values_list(*_COLUMNS)]


def users(links: QuerySet[Link], calibrations: set[int]) -> list[Use]:
    return uses(links.filter(calibration__in=among(calibrations))) if calibrations else []


def terms(calibrations: Iterable[int]) -> Iterator[Term]:
    named = Link.objects.filter(role="equipment", asset=OuterRef("item"))
    runs = Run.objects.filter(Exists(named), result__in=among(calibrations)).annotate(
        gives=F("result__gives")
    )
    for run in (one for one in runs.defer("entries").order_by() if one.is_certified):
        alike = {
            "item": run.item_id,
            "method": run.method,
            "purpose": run.purpose,
            "result__gives": run.gives,
        }
        later = Run.objects.filter(**alike, state__in=CERTIFIED, work_date__gt=run.work_date)
        renewed = later.aggregate(day=Min("work_date"))["day"]
        ended = run.events.filter(action__in=ENDED).aggregate(at=Min("at"))["at"]
        yield Term(run.pk, run.item_id or 0, run.work_date, renewed, ended)


def downstream(results: set[int]) -> set[int]:
    """These, and all that rest on them in any way."""
    found, new, links = set(results), results, Link.objects.order_by().values_list("result", flat=True)
    while new := set(links.filter(calibration__in=among(new))) - found:
        found |= new
    return found
