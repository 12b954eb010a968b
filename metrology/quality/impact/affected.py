"""The list of affected runs, each with its shifts and with what was decided."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Q

from metrology.quality.impact.models import Decision, Nonconformity, Trial
from metrology.quality.impact.reach import Reach, downstream
from metrology.quality.impact.shifts import Shift, found_again, predicted
from metrology.runs import figures
from metrology.runs.models import Link, Run, State
from metrology.web.narrowing import among

NO_CORRECTION = "No corrected value is known."
NO_INPUT = "The corrected value is no input of it."
NOT_PREDICTED = "Only evaluating it again can tell."
NO_FIGURES = "It states only coefficients. The work that uses them shows the shift."
_SETTLED = (State.SUPERSEDED, State.WITHDRAWN, State.CHECKED)


@dataclass
class Affected:
    run: int
    result: int
    method: str
    day: date
    state: str
    customer: str
    simulated: bool
    certificate: str | None
    amendment: int | None
    is_direct: bool = False
    shifts: list[Shift] = field(default_factory=list)
    unknown: str = ""
    """Why it has no shifts, or not all of them."""
    decision: Decision | None = None

    @cached_property
    def largest(self) -> Shift | None:
        return max(self.shifts, key=lambda shift: abs(shift.over_U), default=None)

    @cached_property
    def flips(self) -> list[str]:
        return [f"{shift.figure.name}: {flip}" for shift in self.shifts for flip in shift.flips]

    @property
    def size(self) -> float:
        """Of its largest shift, over U."""
        return abs(self.largest.over_U) if self.largest else 0.0

    @property
    def is_beyond_U(self) -> bool:
        return self.size > 1

    @property
    def is_settled(self) -> bool:
        return self.state in _SETTLED or bool(self.decision and self.decision.action == Decision.Action.NONE)

    @property
    def effect(self) -> str:
        largest = [f"Largest shift {self.largest.over_U:+z.2f} U."] if self.largest else []
        return " ".join([*largest, *(f"{flip}." for flip in self.flips), self.unknown]).strip()


def affected(nonconformity: Nonconformity, reach: Reach | None = None) -> list[Affected]:
    """In the order of their results, so that each comes after what it rests on."""
    reach, trial = reach or Reach(nonconformity), current_trial(nonconformity)
    prediction, outcomes = _Prediction(nonconformity), trial.outcomes if trial else {}
    decisions = {one.run_id: one for one in nonconformity.decisions.select_related("user")}
    found = []
    for row, stored in _rows(reach):
        row.is_direct, row.decision = row.result in reach.direct, decisions.get(row.run)
        outcome = outcomes.get(str(row.result), [])
        again = {
            (one.name, one.key): one for one in figures.read(outcome if isinstance(outcome, list) else [])
        }
        for figure in figures.read(stored):
            if (figure.name, figure.key) in again:
                row.shifts.append(found_again(figure, again[figure.name, figure.key]))
            elif reason := prediction.obstacle(row.result, figure):
                row.unknown = f"{figure.name} has no {figure.label.lower()} any more." if again else reason
            elif shift := predicted(figure, prediction.errors):
                row.shifts.append(shift)
        if isinstance(outcome, str):
            row.unknown = f"It cannot be evaluated again: {outcome}"
        elif outcome is None and prediction.correction:
            row.shifts, row.unknown = [], NO_INPUT
        elif not stored:
            row.unknown = NO_FIGURES
        found.append(row)
    return found


def current_trial(nonconformity: Nonconformity) -> Trial | None:
    return nonconformity.trials.filter(correction=nonconformity.standing_correction).last()


def _rows(reach: Reach) -> Iterator[tuple[Affected, Any]]:
    columns = ("pk", "result", "method", "work_date", "state", "customer", "result__simulated")
    runs = Run.objects.filter(result__in=among(reach.roles)).order_by("result_id")
    for *row, stored in runs.values_list(*columns, "certificate__number", "amendment", "result__figures"):
        yield Affected(*row), stored


class _Prediction:
    def __init__(self, nonconformity: Nonconformity) -> None:
        self.correction, self.errors = nonconformity.standing_correction, dict[str, float]()
        self._users, self._mixed = set[int](), set[int]()
        if self.correction is None or (original := self.correction.corrects) is None:
            return
        wrong = [original, *original.corrections.filter(pk__lt=self.correction.pk)]
        right = self.correction.as_input().value
        self.errors = {value.identity: right - value.as_input().value for value in wrong}
        links, day = Link.objects.filter(value__in=wrong).order_by(), "result__run__work_date"
        before = {f"{day}__lt": nonconformity.first_day or date.min}
        after = {f"{day}__gt": nonconformity.last_day or date.max}
        self._users = downstream(set(links.values_list("result", flat=True)))
        # A sensitivity sums all the paths to an input, also those through work for which it was right.
        self._mixed = downstream(set(links.filter(Q(**before) | Q(**after)).values_list("result", flat=True)))

    def obstacle(self, result: int, figure: figures.Figure) -> str:
        if self.correction is None:
            return NO_CORRECTION
        if not self.errors or result in self._mixed or figure.slopes is None:
            return NOT_PREDICTED
        return "" if result in self._users else NO_INPUT


def summary(rows: list[Affected]) -> Mapping[str, int]:
    return {
        "runs": len(rows),
        "certificates": sum(bool(row.certificate) for row in rows),
        "beyond": sum(row.is_beyond_U for row in rows),
        "flipped": sum(bool(row.flips) for row in rows),
        "unknown": sum(bool(row.unknown) for row in rows),
        "unsettled": sum(not row.is_settled for row in rows),
    }
