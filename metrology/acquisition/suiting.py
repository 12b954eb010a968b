"""Whether instruments and settings suit a run. It is checked before anything is switched on."""

from collections.abc import Mapping
from typing import Any

from instruments.drivers.catalogue import DRIVERS
from instruments.procedures.work import Procedure, Slot
from methods.refusal import Refusal
from methods.uncertainty.archive import unpack
from metrology.accounts.models import Laboratory
from metrology.acquisition import claims, staging
from metrology.acquisition.models import Acquisition
from metrology.acquisition.targets import Target
from metrology.register.models import Asset
from metrology.runs import history
from metrology.runs.models import Run

OFF_TEMPERATURE = 0.5  # K; a bath's own thermometer is no better


def check_instruments(run: Run, procedure: Procedure, assets: Mapping[str, Asset]) -> None:
    if len(set(assets.values())) < len(assets):
        raise Refusal("One instrument cannot take two roles.")
    if (tested := procedure.tested) and run.item and run.item.driver and assets[tested.key] != run.item:
        raise Refusal(f"{run} calibrates {run.item}, which must be the {tested.label.lower()}.")
    for slot in (slot for slot in procedure.slots if slot.required or slot.key in assets):
        asset = assets[slot.key]
        asset.refresh_from_db()
        if not slot.takes(DRIVERS[claims.connection(asset).driver]):
            raise Refusal(f"{asset} cannot serve as the {slot.label.lower()}.")
        if not (slot == tested and asset == run.item):
            _check_standing(asset, slot)


def check_settings(
    run: Run, procedure: Procedure, target: Target | None, settings: Mapping[str, Any], with_bath: bool
) -> None:
    procedure.check(settings)
    if with_bath and "set_point" in settings:
        if settings["set_point"] is None:
            raise Refusal("Give the set point of the bath.")
        stated = staging.celsius(run, target) if target else None
        if stated is not None and abs(settings["set_point"] - stated) > OFF_TEMPERATURE:
            raise Refusal(
                f"The bath is set to {settings['set_point']:g} °C, and the work is at {stated:g} °C."
            )
    earlier, then = settled(run, procedure)
    for field in (field for field in procedure.settings if field.key in then):
        if str(settings[field.key]).replace(" ", "") != str(then[field.key]).replace(" ", ""):
            raise Refusal(
                f"{field.label} was {then[field.key]} in {earlier}, of {earlier and earlier.run}. "
                "Readings taken "
                "otherwise do not compare with those."
            )
    if (limit := _power_limit(run)) and settings.get("power", 0) > 1.01 * limit:
        raise Refusal(f"This power is above the sensor's limit of {1e3 * limit:.3g} mW.")


def given(run: Run, procedure: Procedure) -> dict[str, float]:
    """What a procedure takes from the item, the run and its calibration, so that nobody retypes it."""
    values = {key: getattr(run.item, key, None) for key in procedure.of_item}
    for key in (key for key, value in values.items() if value is None):
        raise Refusal(
            f"The register does not have the {procedure.of_item[key]} of {run.item}. Enter it there."
        )
    used = next((one.result.document for one in _calibrations(run) if one.result), None)
    stated = unpack(used["stored"])["settled"]["inputs"] if used else run.entries.get("inputs", {})
    stated = stated | ({"probe_count": len(used["calibration"].get("probes", ()))} if used else {})
    for field in (field for field in run.declaration.inputs if field.key in procedure.of_run):
        value = stated.get(field.key, field.default)
        values[field.key] = staging.number(getattr(value, "value", value))
    return {key: value for key, value in values.items() if value is not None}


def settled(run: Run, procedure: Procedure) -> tuple[Acquisition | None, dict[str, Any]]:
    """The settings of readings that the run or its calibration already holds."""
    for one in (*_calibrations(run), run):
        acquired = Acquisition.objects.filter(procedure=procedure.name, files__file__in=one.file_ids)
        if earlier := acquired.last():
            return earlier, {key: earlier.plan["settings"][key] for key in procedure.settled}
    return None, {}


def _calibrations(run: Run) -> list[Run]:
    """The stored or earlier one, and what that builds on."""
    chosen = [run.entries.get("uses", {}).get(use.role) for use in run.declaration.uses if use.settles]
    found: list[Run] = []
    while len(found) < 50 and (used := Run.objects.filter(pk__in=filter(None, chosen)).first()):
        found.append(used)
        chosen = [used.entries.get("uses", {}).get(use.role) for use in used.declaration.uses if use.settles]
    return found


def _power_limit(run: Run) -> float | None:
    used = Run.objects.filter(pk__in=run.entries.get("uses", {}).values(), result__isnull=False)
    states = [one.result.document["stored"]["tree"]["calibration"] for one in used if one.result]
    return min(
        filter(None, (one.get("power_limit") for one in (run.entries.get("inputs", {}), *states))),
        default=None,
    )


def _check_standing(asset: Asset, slot: Slot) -> None:
    if asset.status != Asset.Status.IN_SERVICE:
        raise Refusal(f"{asset} is {asset.get_status_display().lower()}.")
    calibrations, today = history.histories([asset])[asset.pk], Laboratory.get().today()
    if (last_day := history.due(calibrations, today)) and last_day < today:
        raise Refusal(f"The calibration of {asset} was valid through {last_day}.")
    if (slot.is_standard or asset.interval) and not any(one.counts for one in calibrations):
        raise Refusal(f"{asset} has no calibration. Add its outside calibration on its page.")
