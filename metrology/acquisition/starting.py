"""What a technician does to an acquisition, and what is checked before it starts."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from typing import Any

from instruments.drivers.catalogue import DRIVERS
from instruments.procedures.work import Procedure, Slot
from instruments.simulators.bench.cell import Cell
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory, Role, User
from metrology.acquisition import claims, job
from metrology.acquisition.models import PLAN_FORMAT, AcquiredFile, Acquisition, Live
from metrology.acquisition.targets import Target, targets
from metrology.audit import trail
from metrology.jobs.queue import enqueue
from metrology.jobs.worker import THREADS
from metrology.register.models import Asset
from metrology.runs import history, workflow
from metrology.runs.models import EDITABLE, Event, Run, State

MOST_AT_ONCE = THREADS - 3  # leaves a worker free to evaluate, and to switch things off


def start(
    user: User,
    run: Run,
    procedure: Procedure,
    target: Target | None,
    assets: Mapping[str, Asset],
    settings: Mapping[str, Any],
    cell: Cell,
) -> Acquisition:
    """`run.revision` is the one in which the user saw the target."""
    user.require(Role.TECHNICIAN)
    procedure.check(settings)
    if "bath" in assets and settings.get("set_point", 0) is None:
        raise Refusal("Give the set point of the bath.")
    if len(set(assets.values())) < len(assets):
        raise Refusal("One instrument cannot take two roles.")
    with trail.changing(user.username):
        stored = workflow.current(run, EDITABLE, "acquired")
        if stored.revision != run.revision:
            raise Refusal("The run has changed since you opened this page. Start again from the run.")
        if Acquisition.objects.filter(state=Acquisition.State.RUNNING).count() >= MOST_AT_ONCE:
            raise Refusal(f"{MOST_AT_ONCE} acquisitions are running, and no more can at once.")
        for slot in (slot for slot in procedure.slots if slot.required or slot.key in assets):
            _check(assets[slot.key], slot, stored, Laboratory.get().today())
        plan = {
            "format": PLAN_FORMAT,
            "instruments": {key: asset.pk for key, asset in assets.items()},
            "settings": {key: value for key, value in settings.items() if value is not None},
            "of_item": _of_item(stored, procedure),
            "cell": asdict(cell),
            "state_before": stored.state,
        }
        acquisition = Acquisition.objects.create(
            run=stored,
            procedure=procedure.name,
            target=target.key if target else "",
            target_label=target.label if target else "",
            plan=plan,
            started_by=user,
        )
        for asset in assets.values():
            claims.claim(asset, acquisition)
        Live.objects.create(acquisition=acquisition)
        workflow.move(
            user, stored, State.ACQUIRING, Event.Action.ACQUIRED, f"{acquisition}: {procedure.title}"
        )
        enqueue(job.KIND, acquisition.pk, user.username)
    return acquisition


def stop(user: User, acquisition: Acquisition) -> None:
    """Any technician may, since it is a matter of safety."""
    user.require(Role.TECHNICIAN)
    with trail.changing(user.username):
        if Live.objects.filter(acquisition=acquisition, stopped_by="").update(stopped_by=str(user)):
            trail.write("pressed Stop", acquisition)


def use_anyway(user: User, acquired: AcquiredFile) -> None:
    """An incomplete file, such as a spectrum without its last point. Its result carries a warning."""
    acquisition = acquired.acquisition
    run = Run.objects.get(pk=acquisition.run_id)
    places = [
        one for one in targets(run) if (one.key, one.label) == (acquisition.target, acquisition.target_label)
    ]
    if acquired.is_log or not places:
        raise Refusal("This file has no place in the run as it now stands.")
    places[0].add([acquired.file_id])
    workflow.save(user, run, f"Added the incomplete {acquired.file}")


def _check(asset: Asset, slot: Slot, run: Run, today: date) -> None:
    asset.refresh_from_db()
    if not slot.takes(DRIVERS[claims.connection(asset).driver]):
        raise Refusal(f"{asset} cannot serve as the {slot.label.lower()}.")
    if asset == run.item and run.purpose == Run.Purpose.CALIBRATION and not slot.is_standard:
        return
    if asset.status != Asset.Status.IN_SERVICE:
        raise Refusal(f"{asset} is {asset.get_status_display().lower()}.")
    calibrations = history.histories([asset])[asset.pk]
    if (last_day := history.due(calibrations, today)) and last_day < today:
        raise Refusal(f"The calibration of {asset} was valid through {last_day}.")
    if (slot.is_standard or asset.interval) and not any(one.counts for one in calibrations):
        raise Refusal(f"{asset} has no calibration. Add its outside calibration on its page.")


def _of_item(run: Run, procedure: Procedure) -> dict[str, float]:
    values = {key: getattr(run.item, key, None) for key in procedure.of_item}
    for key, value in values.items():
        if value is None:
            raise Refusal(
                f"The register does not have the {procedure.of_item[key]} of {run.item}. Enter it there."
            )
    return {key: float(value or 0) for key, value in values.items()}
