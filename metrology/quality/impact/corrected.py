"""A run's stored case with one corrected value in it, and no other change of the register."""

from typing import Any

from metrology.register.models import ReferenceValue
from metrology.runs.composition import Composition
from metrology.runs.models import Run


def corrected(run: Run, right: ReferenceValue) -> dict[str, Any]:
    assert run.result
    case, original = run.result.case, right.corrects
    if not right.holds_on(run.work_date):
        return case
    if original and (original.kind == right.kind or not right.lot):
        wrong = {one.identity for one in (original, *original.corrections.filter(pk__lt=right.pk))}
        return _replaced(case, wrong, right)
    # The lot had no such value, or one of another kind, so its rows change their shape.
    now, rows = Composition(run).case, {}
    for key in case.keys() & {"references", "samples"}:
        rows[key] = [
            new | {"name": old["name"]} if typed.get("lot") == right.lot_id else old
            for typed, old, new in zip(run.entries[key], case[key], now[key], strict=True)
        ]
    return case | rows


def _replaced(part: Any, wrong: set[str], right: ReferenceValue) -> Any:
    if isinstance(part, list):
        return [_replaced(one, wrong, right) for one in part]
    if not isinstance(part, dict):
        return part
    if isinstance(part.get("id"), str) and part["id"] in wrong:
        return right.in_case() | {key: part[key] for key in ("label", "unit")}
    return {key: _replaced(one, wrong, right) for key, one in part.items()}
