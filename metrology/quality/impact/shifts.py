"""How far one reported value moves, by its sensitivities or by a second evaluation."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from methods.uncertainty.decisions import Specification
from metrology.runs.figures import Figure


@dataclass(frozen=True)
class Shift:
    """In SI units."""

    figure: Figure
    by: float
    en: float | None
    decision: str
    is_predicted: bool

    @property
    def over_U(self) -> float:
        if self.figure.U:
            return self.by / self.figure.U
        return math.copysign(math.inf, self.by) if self.by else 0.0

    @property
    def flips(self) -> list[str]:
        was, found = self.figure, []
        if was.en is not None and self.en is None:
            found.append(f"En {was.en:+z.2f} → none")
        elif self.en is not None and (abs(self.en) > 1) != (abs(was.en or 0) > 1):
            found.append(f"En {'none' if was.en is None else format(was.en, '+z.2f')} → {self.en:+z.2f}")
        if was.decision != self.decision:
            found.append(f"{was.decision} → {self.decision}")
        return found


def predicted(figure: Figure, errors: Mapping[str, float]) -> Shift | None:
    """To first order, with U as it was. `errors` has what must be added to each input, by its identity."""
    if figure.slopes is None:
        return None
    by = sum(slope * errors.get(identity, 0.0) for identity, slope in figure.slopes.items())
    en = None if figure.en is None else figure.en + (by - errors.get(figure.against, 0.0)) / figure.span
    limits = figure.specification
    decision = Specification(**limits).outcome(figure.value + by, figure.U) if limits else ""
    return Shift(figure, by, en, decision, is_predicted=True)


def found_again(figure: Figure, again: Figure) -> Shift:
    return Shift(figure, again.value - figure.value, again.en, again.decision, is_predicted=False)
