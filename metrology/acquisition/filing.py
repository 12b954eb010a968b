"""From an acquisition's journal to its files. The journal stays until they are stored."""

from collections import defaultdict

from instruments.procedures.recording import comment
from instruments.readers.table import INCOMPLETE
from methods.evaluation import Progress
from metrology.accounts.models import Laboratory
from metrology.acquisition.models import AcquiredFile, Acquisition, Journal, Live
from metrology.acquisition.targets import targets
from metrology.audit import trail
from metrology.jobs.queue import Handler, enqueue
from metrology.outage import Outage
from metrology.register import files
from metrology.register.models import Recorder
from metrology.runs.models import State

KIND = "file-readings"
SAFE = "The readings are safe in the database."


def start(acquisition: Acquisition) -> None:
    # A new row, so that a scribe that was given up for dead, and waits for the old one, writes nothing.
    live = Live.objects.get(acquisition=acquisition)
    live.delete()
    if acquisition.journal.exists():
        step = f"{SAFE} Waiting for a worker to store their files"
        Live.objects.create(acquisition=acquisition, done=live.done, curve=live.curve, step=step)
        enqueue(KIND, acquisition.pk, trail.actor())
    else:
        _into_run(acquisition, [])


def compute(pk: int, progress: Progress = lambda done, step: None) -> list[AcquiredFile]:
    acquisition, pieces, found = Acquisition.objects.get(pk=pk), defaultdict(list), []
    for piece in acquisition.journal.all():
        pieces[piece.file].append(piece)
    for name, own in pieces.items():
        whole, text = own[-1].ends, "".join(piece.text for piece in own)
        text = text if whole else comment(f"{INCOMPLETE.removeprefix('# ')} {acquisition.cause}") + text
        try:
            with trail.changing(acquisition.started_by.username):
                file = files.store(
                    f"acquisition-{pk}-{name}{'' if whole else '-incomplete'}.csv", text.encode()
                )
        except Outage as outage:
            Live.objects.filter(acquisition=pk).update(step=f"{SAFE} {outage}"[:300])
            raise
        found.append(AcquiredFile(acquisition=acquisition, file=file, is_whole=whole, is_log=own[0].is_log))
    return found


def store(pk: int, found: list[AcquiredFile]) -> None:
    acquisition = Acquisition.objects.get(pk=pk)
    for one in found:
        one.save()
        for key, asset in acquisition.plan["instruments"].items():
            Recorder.objects.create(file=one.file, asset_id=asset, identity=acquisition.identities[key])
    _into_run(acquisition, [one.file_id for one in found if one.is_whole and not one.is_log])
    Live.objects.filter(acquisition=pk).delete()
    Journal.objects.filter(acquisition=pk).delete()


def fail(pk: int, message: str) -> None:
    """Readings cannot be made again, so the only end of this job is that they are stored."""
    store(pk, compute(pk))


def _into_run(acquisition: Acquisition, ids: list[int]) -> None:
    """Its validity is judged on the date of the work, so that follows the readings."""
    run = acquisition.run
    run.state = acquisition.plan["state_before"]
    if ids and acquisition.ended:
        next(target for target in targets(run) if target.key == acquisition.target).add(ids)
        run.state, run.result, run.failure = State.DRAFT, None, ""
        run.work_date = acquisition.ended.astimezone(Laboratory.get().zone).date()
        run.revision += 1
    run.save()


HANDLER = Handler(compute, store, fail)
