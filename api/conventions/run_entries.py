"""A run as JSON. Its shape comes from its method's form, so a new method needs no line here."""

import copy
from collections.abc import Iterator
from functools import cache
from typing import Any

from api.conventions import shapes
from api.conventions.posting import Posting, Stated
from api.conventions.shapes import Shape
from methods.catalogue import METHODS
from metrology.report.handy_units import from_typed
from metrology.runs.forms.run import RunForm
from metrology.runs.forms.tables import MAX_ROWS, TableForm
from metrology.runs.models import Run

KINDS = [(method.name, purpose) for method in METHODS.values() for purpose in method.work]
_OF_A_RESULT = ("comparisons", "specifications", "terms")
"""The lists whose numbers a form takes in the unit in which their quantity is shown."""
_EVALUATE = shapes.FLAG | {"default": True, "description": "False saves a draft."}
VERSION = shapes.TEXT | {"pattern": "^[0-9]{1,9}$", "description": "The run's, as you read it."}
_CHANGE = {"version": VERSION, "reason": shapes.TEXT | {"description": "Needed once the run has a result."}}
# Not `simulated`, as the form has it: in an answer, that also covers all that the run rests on.
_SIMULATED = shapes.FLAG | {"title": "The readings are simulated"}
KIND = {
    "type": "object",
    "required": ["method", "purpose"],
    "properties": {"method": shapes.choice(METHODS), "purpose": shapes.choice(Run.Purpose.values)},
}


def of_new(method: str, purpose: str) -> Shape:
    kind = shapes.table({"method": {"const": method}, "purpose": {"const": purpose}}, KIND["required"])
    return shapes.joined(kind, _shape(method, purpose))


def of_change(method: str, purpose: str) -> Shape:
    """What is left out stays, and `entries` is replaced whole."""
    return shapes.table(_shape(method, purpose)["properties"] | _CHANGE, ["version"])


def components() -> dict[str, Shape]:
    found: dict[str, Shape] = {}
    for name, shape_of in (("NewRun", of_new), ("ChangedRun", of_change)):
        own = {
            f"{name}-{method}-{purpose}": shape_of(method, purpose) | {"title": METHODS[method].work[purpose]}
            for method, purpose in KINDS
        }
        found |= own | {name: {"anyOf": [{"$ref": f"#/components/schemas/{key}"} for key in own]}}
    return found


def in_si_units(run: Run) -> Stated:
    """Its entries as they may be sent again."""
    entries = _as_stored(run)
    for key in _OF_A_RESULT:
        if key in entries:
            entries[key] = [from_typed(run.declaration, row["quantity"], row) for row in entries[key]]
    return entries


def filled_form(run: Run, stated: Stated) -> RunForm:
    is_sent, posting = "entries" in stated, Posting()
    entries = stated["entries"] if is_sent else _as_stored(run)
    blank = copy.copy(run)
    blank.entries = {}
    form = RunForm(blank, None)
    work = {key: part for key, part in stated.items() if key not in ("entries", "version", "reason")}
    work["simulated"] = work.pop("simulated_readings", run.simulated)
    posting.enter(form.work, work | {"seen_revision": int(stated.get("version", 0))})
    posting.data["reason"] = stated.get("reason", "")
    for rows in form.lists:
        posting.data.setlist(rows.key, list(map(str, range(len(entries.get(rows.key, []))))))
        rows.bind(None, [{}] * len(entries.get(rows.key, [])))
    for part, own, place in _parts(form, entries):
        posting.enter(part, own, place, _exponents(run, part, own) if is_sent else None)
    posting.raise_faults()

    form = RunForm(run, posting.data)
    form.is_valid()
    posting.collect(form.work)
    for part, own, place in _parts(form, entries):
        posting.collect(part, place)
        if not part.is_bound:
            posting.fault(place, "", "This row is empty.")
        elif part.is_valid():
            for key in (key for key in own if own[key] and key not in part.stated() and key in form.settled):
                posting.fault(place, key, "It comes with the earlier calibration. Leave it out.")
    posting.raise_faults()
    return form


def _as_stored(run: Run) -> Stated:
    return {key: part for key, part in run.entries.items() if key != "format"}


def _parts(form: RunForm, entries: Stated) -> Iterator[tuple[TableForm, Stated, str]]:
    """Each table of the form, with what is stated for it and its place."""
    apart = {*form.tables, *(rows.key for rows in form.lists)}
    yield form.conditions, {key: part for key, part in entries.items() if key not in apart}, "entries"
    for key, table in form.tables.items():
        yield table, entries.get(key, {}), f"entries.{key}"
    for rows in form.lists:
        for (index, row), own in zip(rows.rows, entries.get(rows.key, []), strict=False):
            yield row, own, f"entries.{rows.key}.{index}"


def _exponents(run: Run, row: TableForm, stated: Stated) -> dict[str, int]:
    if str(row.prefix).partition("-")[0] not in _OF_A_RESULT:
        return {}
    exponent = run.declaration.exponent(stated.get("quantity") or row.fields["quantity"].initial)
    return dict.fromkeys(("value", "lower", "upper", "guard_band", "u"), exponent)


@cache
def _shape(method: str, purpose: str) -> Shape:
    form = RunForm(Run(method=method, purpose=purpose), None)
    conditions = shapes.of_form(form.conditions)
    parts: dict[str, Any] = {"standards": shapes.list_of(shapes.ID, 500) | {"title": "Other equipment used"}}
    for key, table in form.tables.items():
        parts[key] = shapes.table(shapes.of_form(table)["properties"])  # what they need depends on `uses`
    for rows in form.lists:
        parts[rows.key] = shapes.list_of(shapes.of_form(rows.template), MAX_ROWS) | {"title": rows.title}
    entries = shapes.joined(conditions, shapes.table(parts))
    own = {"simulated_readings": _SIMULATED, "entries": entries, "evaluate": _EVALUATE}
    work = shapes.of_form(form.work, ("seen_revision", "reason", "simulated"))
    return shapes.joined(work, shapes.table(own, ["entries"]))
