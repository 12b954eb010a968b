"""How far a calibration lies from an earlier one of the same item."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from methods.declaration import Method
from methods.outcome import Measurand, Results
from methods.refusal import Refusal
from methods.uncertainty.agreement import agreement
from methods.uncertainty.archive import unpack
from methods.uncertainty.estimate import Estimate, estimate
from methods.uncertainty.rounding import reported
from metrology.reading_once import read_once
from metrology.report.sheet import Sheet, sheet, with_unit
from metrology.runs.models import Result, Run, State


@dataclass(frozen=True)
class Shift:
    point: str
    what: str
    then: Estimate
    now: Estimate
    en: float | None
    """None where both rest on the very same inputs."""


@dataclass(frozen=True)
class Change:
    earlier: Run
    shifts: list[Shift]

    @property
    def largest_en(self) -> float:
        return max((abs(shift.en or 0) for shift in self.shifts), default=0.0)

    @property
    def sheet(self) -> Sheet:
        rows = [
            [
                one.point,
                one.what,
                *(" ± ".join(reported(x.value, x.U)) for x in (one.then, one.now)),
                f"{one.now.value - one.then.value:+z.2g}",
                "–" if one.en is None else f"{one.en:+z.2f}",
            ]
            for one in self.shifts
        ]
        return sheet(
            f"Change since {self.earlier}, of {self.earlier.work_date}",
            "Point|Quantity|>Then ± U|>Now ± U|>Change|>En",
            rows,
            "En allows for the inputs that the two share, which cancel in the change.",
            flagged=frozenset((row, 5) for row, one in enumerate(self.shifts) if abs(one.en or 0) > 1),
        )


@read_once
def since_last(run: Run) -> Change | None:
    if run.purpose != Run.Purpose.CALIBRATION or run.item is None or run.result is None:
        return None
    alike = run.item.runs.filter(
        Q(work_date__lt=run.work_date) | Q(work_date=run.work_date, pk__lt=run.pk),
        method=run.method,
        purpose=run.purpose,
        state=State.APPROVED,
        result__gives=run.result.gives,
    )
    earlier = alike.exclude(pk=run.amends_id or 0).order_by("work_date", "pk").last()
    return Change(earlier, list(shifts(earlier.result, run.result))) if earlier and earlier.result else None


def shifts(then: Result, now: Result) -> Iterator[Shift]:
    before, method = gauged(then, now), now.run.declaration
    for point, results in gauged(now, now).items():
        for key, new in results.items():
            if (old := before.get(point, {}).get(key)) and old.unit == new.unit:
                (_, a), (what, b) = (shown(method, key, one) for one in (old, new))
                yield Shift(point, what, a, b, en_of_change(a, b))


def shown(method: Method, key: str, measurand: Measurand) -> tuple[str, Estimate]:
    """Its label with the unit in which it is shown, and its value in that unit."""
    unit, exponent = method.shown_units.get(key, (measurand.unit, 0))
    return with_unit(measurand.label, unit), estimate(measurand.quantity * math.pow(10, -exponent))


def en_of_change(then: Estimate, now: Estimate) -> float | None:
    try:
        return agreement(now, then).en
    except Refusal:
        return None


def gauged(result: Result, anchor: Result) -> Results:
    """What a calibration gives at the points of the anchor."""
    document, stored = result.document, _stored(result)
    if gauge := result.run.declaration.gauge:
        return gauge(stored["calibration"], _stored(anchor)["calibration"])
    entries = document["samples"] | document["calibration"].get("points", {})
    return {
        name: {
            key: Measurand(entries[name][key]["label"], entries[name][key]["unit"], one)
            for key, one in own.items()
        }
        for name, own in (stored["points"] or stored["samples"]).items()
    }


@read_once
def _stored(result: Result) -> Any:
    return unpack(result.document["stored"])
