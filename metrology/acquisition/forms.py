"""The form that starts a procedure, built from its declaration and filled in as it was last time."""

import re
from dataclasses import asdict, replace
from typing import Any

from django import forms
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
from metrology.runs.forms.fields import form_fields
from metrology.runs.forms.tables import TableForm
from metrology.runs.models import Run

_TRUTH = (
    number("conductivity", "Conductivity", "W/(m K)", Cell.conductivity, 0.02, 500),
    number("diffusivity", "Diffusivity", "m²/s", Cell.diffusivity, 1e-8, 1e-3, form_unit=("mm²/s", -6)),
    number("depth", "Depth or thickness", "m", Cell.depth, 1e-5, 0.1, form_unit=("mm", -3)),
)


class AcquisitionForm:
    def __init__(self, run: Run, procedure: Procedure, target: Target | None, data: QueryDict | None) -> None:
        last = Acquisition.objects.filter(procedure=procedure.name, run__item=run.item).first()
        plan = last.plan if last else {"instruments": {}, "settings": {}}
        assets = list(Asset.objects.exclude(address="").exclude(status=Asset.Status.RETIRED))
        offered = {
            slot: [one for one in assets if slot.takes(DRIVERS[one.driver])] for slot in procedure.slots
        }
        self.missing = [slot.label for slot, own in offered.items() if slot.required and not own]
        fields = {slot.key: _choice(slot, own) for slot, own in offered.items()}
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
        simulated = any(asset.simulated for own in offered.values() for asset in own)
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


def _choice(slot: Slot, assets: list[Asset]) -> forms.Field:
    among = Asset.objects.filter(pk__in=[asset.pk for asset in assets])
    return forms.ModelChoiceField(among, label=slot.label, required=slot.required, empty_label="–")


def _nearest(offered: dict[Slot, list[Asset]], item: Asset | None, tested: Slot | None) -> dict[str, int]:
    """For a first time: what stands where the item does, and has the role in its name."""
    chosen = {tested.key: item.pk} if tested and item and item.driver else {}
    for slot, assets in offered.items():
        free = [asset for asset in assets if asset.pk not in chosen.values()]
        if slot.required and free and slot.key not in chosen:
            ranks = [
                (
                    bool(item and asset.location == item.location),
                    len(_words(slot.label) & _words(asset.name)),
                )
                for asset in free
            ]
            chosen[slot.key] = free[ranks.index(max(ranks))].pk
    return chosen


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.lower()))
