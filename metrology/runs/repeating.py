"""A new run that is set up as an earlier one was. Nothing that was observed then is carried over."""

from collections.abc import Sequence
from typing import Any

from methods.declaration import TEMPERATURE, Field
from metrology.accounts.models import Laboratory, User
from metrology.runs import validity
from metrology.runs.models import CERTIFIED, Run, State, for_lists
from metrology.web.fields import QuantityField

RECENT, LOOKED_AT = 5, 50
_OF_THE_ITEM = (
    "method",
    "purpose",
    "item_id",
    "is_check",
    "simulated",
    "customer",
    "customer_address",
    "place",
)
_SET_UP = ("standards", "nominal", "options", "model", "specifications", "terms", "correlations")
_OWN_VALUE = Field("value", "Value")


def recent(user: User) -> list[Run]:
    """The newest of each kind of work with each item."""
    done = Run.objects.filter(recorded_by=user, state__in=(State.SUBMITTED, State.CHECKED, *CERTIFIED))
    kinds: dict[tuple[str, int | None], Run] = {}
    for run in for_lists(done)[:LOOKED_AT]:
        kinds.setdefault((run.title, run.item_id), run)
    return list(kinds.values())[:RECENT]


def like(earlier: Run) -> Run:
    """For a form to show: a typed observation keeps its uncertainty, and waits for its value."""
    method, was = earlier.declaration, earlier.entries
    entries = {key: was[key] for key in _SET_UP if key in was}
    entries["uses"] = {
        role: validity.standing(Run.objects.get(pk=pk)).pk for role, pk in was.get("uses", {}).items()
    }
    entries |= _unobserved({"temperature": was["temperature"]} if "temperature" in was else {}, [TEMPERATURE])
    entries["inputs"] = _unobserved(
        was.get("inputs", {}), [one for one in method.inputs if one.layout or one.per_sample]
    )
    for key, fields in (
        ("references", method.reference),
        ("samples", method.sample),
        ("own_inputs", [_OWN_VALUE]),
    ):
        entries[key] = [_unobserved(row, fields) for row in was.get(key, [])]
    run = Run(**{name: getattr(earlier, name) for name in _OF_THE_ITEM})
    run.work_date, run.entries = Laboratory.get().today(), entries
    return run


def _unobserved(row: dict[str, Any], observed: Sequence[Field]) -> dict[str, Any]:
    kept = dict(row)
    for field in (field for field in observed if field.key in row):
        if field.layout:
            del kept[field.key]
        elif field.kind == "quantity" and "register" not in row[field.key]:
            exponent = field.form_unit[1] if field.form_unit else 0
            kept[field.key] = QuantityField(exponent=exponent).prepare_value(row[field.key]) | {"value": ""}
    return kept
