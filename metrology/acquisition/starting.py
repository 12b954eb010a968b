"""What a technician does to an acquisition."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from instruments.procedures.work import Procedure
from instruments.simulators.bench.cell import Cell
from methods.refusal import Refusal
from metrology.accounts.models import Role, User
from metrology.acquisition import claims, job, suiting
from metrology.acquisition.models import PLAN_FORMAT, AcquiredFile, Acquisition, Live
from metrology.acquisition.scribe import running
from metrology.acquisition.targets import Target, targets
from metrology.audit import trail
from metrology.jobs import heartbeat
from metrology.jobs.queue import enqueue
from metrology.jobs.worker import THREADS
from metrology.register.models import Asset
from metrology.runs import workflow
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
    with trail.changing(user.username):
        stored = workflow.current(run, EDITABLE, "acquired")
        if stored.revision != run.revision:
            raise Refusal("The run has changed since you opened this page. Start again from the run.")
        if Acquisition.objects.filter(state=Acquisition.State.RUNNING).count() >= MOST_AT_ONCE:
            raise Refusal(f"{MOST_AT_ONCE} acquisitions are running, and no more can at once.")
        heartbeat.require_bench()
        suiting.check_instruments(stored, procedure, assets)
        given = suiting.given(stored, procedure)
        suiting.check_settings(stored, procedure, target, {**settings, **given}, "bath" in assets)
        plan = {
            "format": PLAN_FORMAT,
            "instruments": {key: asset.pk for key, asset in assets.items()},
            "settings": {key: value for key, value in settings.items() if value is not None},
            "given": given,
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
        if running(acquisition.pk).filter(stopped_by="").update(stopped_by=str(user)):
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
