"""Says beside its field that a chosen lot, standard or calibration cannot be used on the day of the work."""

from collections.abc import Iterable, Iterator
from typing import Any

from metrology.register.models import Asset, Lot, ReferenceValue
from metrology.runs import validity
from metrology.runs.forms.tables import TableForm
from metrology.runs.models import Link, Run


def mark(run: Run, forms: Iterable[TableForm]) -> bool:
    """Whether any was found."""
    found = [
        (form, key, lapse)
        for form in forms
        for key, chosen in form.stated().items()
        for link in _links(run, form, key, chosen)
        if (lapse := validity.lapse(link, run))
    ]
    for form, key, lapse in found:
        form.add_error(key, lapse)
    return bool(found)


def _links(run: Run, form: TableForm, key: str, chosen: Any) -> Iterator[Link]:
    if form.prefix == "uses":
        yield Link(role=key, calibration=Run.objects.get(pk=chosen).result)
    elif key == "lot":
        yield Link(lot=Lot.objects.get(pk=chosen))
    elif key == "standards":
        yield from (Link(role="equipment", asset=asset) for asset in Asset.objects.filter(pk__in=chosen))
    elif isinstance(chosen, dict) and "register" in chosen:
        yield Link(value=ReferenceValue.objects.get(pk=chosen["register"]))
