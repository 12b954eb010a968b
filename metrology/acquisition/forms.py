"""The form that starts a procedure, built from its declaration and filled in as it was last time."""

import re
from dataclasses import asdict, replace
from typing import Any

from django.http import QueryDict

from instruments.drivers.catalogue import DRIVERS
from instruments.procedures.bath import TEMPERING
from instruments.procedures.settings import number
from instruments.procedures.work import Procedure, Slot
from instruments.simulators.bench.cell import Cell
from metrology.acquisition import staging, suiting
from metrology.acquisition.models import Acquisition
from metrology.acquisition.targets import Target
from metrology.register.models import Asset
from metrology.register.offers import instruments
from metrology.runs.forms.fields import form_fields
from metrology.runs.forms.tables import TableForm
from metrology.runs.models import Run
from metrology.web.offers import Offer
from metrology.web.pickers import RecordField

_TRUTH = (
    number("conductivity", "Conductivity", "W/(m K)", Cell.conductivity, 0.02, 500),
    number("diffusivity", "Diffusivity", "m²/s", Cell.diffusivity, 1e-8, 1e-3, form_unit=("mm²/s", -6)),
    number("depth", "Depth or thickness", "m", Cell.depth, 1e-5, 0.1, form_unit=("mm", -3)),
)


class AcquisitionForm:
    def __init__(self, run: Run, procedure: Procedure, target: Target | None, data: QueryDict | None) -> None:
        last = Acquisition.objects.filter(procedure=procedure.name, run__item=run.item).first()
        plan = last.plan if last else {"instruments": {}, "settings": {}}
        offered = {
            slot: instruments(*(key for key, driver in DRIVERS.items() if slot.takes(driver)))
            for slot in procedure.slots
        }
        self.missing = [slot.label for slot, own in offered.items() if slot.required and own.is_empty]
        fields = {
            slot.key: RecordField(own, label=slot.label, required=slot.required)
            for slot, own in offered.items()
        }
        chosen = plan["instruments"] or _nearest(offered, run.item, procedure.tested)
        self.instruments = TableForm(fields, data=data, prefix="instrument", initial=chosen)

        initial = (
            plan["settings"]
            | suiting.settled(run, procedure)[1]
            | {"set_point": staging.celsius(run, target)}
        )
        self.settings = TableForm(
            form_fields(procedure.settings), data=data, prefix="setting", initial=initial
        )
        optional_bath = any(slot.key == "bath" and not slot.required for slot in procedure.slots)
        of_bath = [field.key for field in TEMPERING if optional_bath]
        self.own_settings = [field for field in self.settings if field.name not in of_bath]
        self.bath_settings = [field for field in self.settings if field.name in of_bath]

        self._cell = staging.proposed(run, target)
        simulated = any(own.records.filter(simulated=True).exists() for own in offered.values())
        truth = form_fields(_TRUTH if simulated and self._cell.contents in ("liquid", "solid") else ())
        self.truth = TableForm(truth, data=data, prefix="truth", initial=asdict(self._cell))

    def is_valid(self) -> bool:
        return all([form.is_valid() for form in (self.instruments, self.settings, self.truth)])  # noqa: C419

    def stated(self) -> tuple[dict[str, Asset], dict[str, Any], Cell]:
        return (
            self.instruments.stated(),
            self.settings.cleaned_data,
            replace(self._cell, **self.truth.stated()),
        )


def _nearest(offered: dict[Slot, Offer], item: Asset | None, tested: Slot | None) -> dict[str, int]:
    """For a first time: what stands where the item does, and has the role in its name."""
    chosen = {tested.key: item.pk} if tested and item and item.driver else {}
    for slot, offer in offered.items():
        if slot.required and slot.key not in chosen:
            free = offer.records.exclude(pk__in=chosen.values()).values_list("pk", "name")
            near = (item and free.filter(location=item.location)) or free
            if ranks := {pk: len(_words(slot.label) & _words(name)) for pk, name in near}:
                chosen[slot.key] = max(ranks, key=ranks.__getitem__)
    return chosen


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.lower()))
