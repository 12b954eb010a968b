"""An asset's calibrations, sorted into tracks: one quantity at one point, through the years."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from methods.catalogue import METHODS
from methods.outcome import Results
from methods.uncertainty.archive import unpack
from methods.uncertainty.estimate import Estimate, estimate
from methods.uncertainty.quantity import Quantity
from metrology.register.models import Asset, AssetEvent, OutsideCalibration, ReferenceValue
from metrology.report.sheet import with_unit
from metrology.runs import change, probes
from metrology.runs.models import Result, Run, State

MAX_CALIBRATIONS = 30


@dataclass(frozen=True)
class Mark:
    day: date
    record: Run | OutsideCalibration
    value: Estimate


@dataclass
class Track:
    point: str
    quantity: str
    """Its key, with the unit where that differs from run to run. Limits are stored under it."""
    label: str
    """With the unit."""
    unit: str
    marks: list[Mark] = field(default_factory=list)


@dataclass(frozen=True)
class Lineage:
    """Calibrations of one kind, the oldest first."""

    title: str
    results: list[Result]
    tracks: list[Track]
    since: date | None
    """The last adjustment or repair, at which a trend starts again."""
    first_run: int = 0
    """On that day, earlier runs are from before it."""

    def after_adjustment(self, track: Track) -> list[Mark]:
        def is_after(mark: Mark) -> bool:
            number = mark.record.pk if isinstance(mark.record, Run) else self.first_run
            return (mark.day, number) >= (self.since or date.min, self.first_run)

        return list(filter(is_after, track.marks))


def lineages(asset: Asset, probe: int | None = None) -> Iterator[Lineage]:
    approved = asset.runs.filter(purpose=Run.Purpose.CALIBRATION, state=State.APPROVED)
    if probe is not None:
        approved = approved.filter(pk__in=[entry.run.pk for entry in probes.history(asset, probe)])
    kinds = defaultdict(list)
    in_order = approved.exclude(result=None).order_by("work_date", "pk")
    for pk, method, gives in in_order.values_list("result", "method", "result__gives"):
        kinds[METHODS[method].work[Run.Purpose.CALIBRATION], gives].append(pk)
    since, first_run = _last_adjustment(asset)
    for (title, gives), keys in kinds.items():
        found = (
            Result.objects.select_related("run").defer("case", "figures").in_bulk(keys[-MAX_CALIBRATIONS:])
        )
        results = [found[pk] for pk in keys[-MAX_CALIBRATIONS:]]
        yield Lineage(
            f"{title} ({gives})" if gives else title, results, _tracks(results, probe), since, first_run
        )
    if probe is None and (outside := _outside_tracks(asset)):
        yield Lineage("Outside calibrations", [], outside, since, first_run)


def _last_adjustment(asset: Asset) -> tuple[date | None, int]:
    events = asset.events.filter(kind=AssetEvent.Kind.ADJUSTMENT).values_list("dated", flat=True)
    approved = asset.runs.filter(purpose=Run.Purpose.CALIBRATION, state=State.APPROVED)
    runs = approved.exclude(adjustment="").order_by().values_list("work_date", "pk")
    return max([*((day, 0) for day in events), *runs], default=(None, 0))


def _tracks(results: list[Result], probe: int | None) -> list[Track]:
    """At the points of the newest."""
    found: dict[tuple[str, str], Track] = {}
    for result in results:
        run = result.run
        for point, measurands in _gauged(result, results[-1], probe).items():
            for key, one in measurands.items():
                label, value = change.shown(run.declaration, key, one)
                fixed = run.declaration.unit(key)
                quantity = key if fixed else f"{key} {one.unit}".strip()
                track = found.setdefault((point, quantity), Track(point, quantity, label, fixed or one.unit))
                track.marks.append(Mark(run.work_date, run, value))
    return [track for track in found.values() if track.marks[-1].record == results[-1].run]


def _gauged(result: Result, anchor: Result, probe: int | None) -> Results:
    gauge = result.run.declaration.probe_gauge
    if probe is None or gauge is None:
        return change.gauged(result, anchor)
    own, newest = (unpack(one.document["stored"])["calibration"] for one in (result, anchor))
    return gauge(own, newest, probe)


def _outside_tracks(asset: Asset) -> list[Track]:
    """A certificate's second value of one quantity and temperature is a track of its own."""
    found: dict[tuple[str, float | None, int], Track] = {}
    seen: dict[tuple[int, str, float | None], int] = defaultdict(int)
    values = ReferenceValue.objects.filter(
        certificate__asset=asset, certificate__withdrawn="", withdrawn="", corrects=None
    )
    for stated in (
        values.select_related("certificate")
        .prefetch_related("corrections")
        .order_by("certificate__dated", "pk")
    ):
        certificate = stated.certificate
        assert certificate
        seen[certificate.pk, stated.quantity, stated.temperature] += 1
        number = seen[certificate.pk, stated.quantity, stated.temperature]
        point = f"{stated.holds_at}{f' (value {number})' * (number > 1)}".strip() or "–"
        new = Track(point, stated.quantity, with_unit(stated.label, stated.unit), stated.unit)
        value = estimate(Quantity.of(stated.as_of(certificate.dated).as_input()))
        track = found.setdefault((stated.quantity, stated.temperature, number), new)
        track.marks.append(Mark(certificate.dated, certificate, value))
    return list(found.values())
