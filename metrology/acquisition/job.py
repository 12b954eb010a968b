"""The background job of an acquisition. It is never repeated: after a crash, things are switched off."""

from collections import defaultdict
from dataclasses import dataclass

from django.utils import timezone

from instruments.drivers.driver import Identity
from instruments.procedures.acquiring import Acquiring
from instruments.procedures.catalogue import PROCEDURES
from instruments.procedures.recording import comment
from instruments.procedures.work import Stopped
from instruments.readers.table import INCOMPLETE
from instruments.simulators.bench.cell import Cell
from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory
from metrology.acquisition import claims, safety
from metrology.acquisition.models import AcquiredFile, Acquisition, Journal, Live
from metrology.acquisition.scribe import Scribe
from metrology.acquisition.targets import targets
from metrology.audit import trail
from metrology.jobs.queue import Handler
from metrology.register import files
from metrology.register.models import Asset, Recorder
from metrology.runs.models import State
from metrology.version import VERSION

KIND = "acquire"


@dataclass(frozen=True)
class Ending:
    state: Acquisition.State
    cause: str
    doubts: dict[int, str]
    """By asset: why its output is not known to be off."""


def compute(pk: int, progress: Progress) -> Ending:
    acquisition = Acquisition.objects.get(pk=pk)
    plan, run = acquisition.plan, acquisition.run
    assets = Asset.objects.in_bulk(plan["instruments"].values())
    started = acquisition.started.astimezone(Laboratory.get().zone)
    acquiring = Acquiring(
        PROCEDURES[acquisition.procedure],
        {key: claims.connection(assets[asset]) for key, asset in plan["instruments"].items()},
        plan["settings"] | plan["given"],
        Cell(**plan["cell"]),
        [f"{acquisition} of {run}, started {started:%Y-%m-%d %H:%M:%S %z} by metrology {VERSION}"],
    )
    scribe, state, cause = Scribe(pk, acquiring), Acquisition.State.COMPLETE, ""

    def identified(identities: dict[str, Identity]) -> None:
        """On record before anything is on, so that a restart knows what to switch off."""
        with trail.changing(acquisition.started_by.username):
            if Live.objects.filter(acquisition=pk, stopped_by="").exists():
                acquisition.identities = {key: identity.reply for key, identity in identities.items()}
                acquisition.simulated = any(identity.simulated for identity in identities.values())
                acquisition.save()
            else:
                acquiring.stop.set()

    try:
        with scribe.writing():
            acquiring.run(identified)
    except Stopped:
        state, cause = Acquisition.State.STOPPED, scribe.why_stopped
    except Refusal as refusal:
        state, cause = Acquisition.State.FAILED, str(refusal)
    return Ending(state, cause, {plan["instruments"][key]: doubt for key, doubt in acquiring.doubts.items()})


def store(pk: int, ending: Ending) -> None:
    acquisition = Acquisition.objects.get(pk=pk)
    acquisition.state, acquisition.cause, acquisition.ended = ending.state, ending.cause, timezone.now()
    acquisition.save()
    safety.release(acquisition, ending.doubts)
    _into_run(acquisition, _files(acquisition))
    Live.objects.filter(acquisition=pk).delete()
    Journal.objects.filter(acquisition=pk).delete()


def fail(pk: int, message: str) -> None:
    """Nothing is known of the instruments here, so all that were driven are in doubt."""
    acquisition = Acquisition.objects.get(pk=pk)
    driven = acquisition.plan["instruments"].values() if acquisition.identities else ()
    store(pk, Ending(Acquisition.State.FAILED, message, dict.fromkeys(driven, message)))


def _files(acquisition: Acquisition) -> list[int]:
    """Keeps every file, and gives the whole ones that are for the run."""
    pieces, for_run = defaultdict(list), []
    for piece in acquisition.journal.all():
        pieces[piece.file].append(piece)
    for name, own in pieces.items():
        whole, text = own[-1].ends, "".join(piece.text for piece in own)
        text = text if whole else comment(f"{INCOMPLETE.removeprefix('# ')} {acquisition.cause}") + text
        file = files.store(
            f"acquisition-{acquisition.pk}-{name}{'' if whole else '-incomplete'}.csv", text.encode()
        )
        AcquiredFile.objects.create(acquisition=acquisition, file=file, is_whole=whole, is_log=own[0].is_log)
        for key, asset in acquisition.plan["instruments"].items():
            Recorder.objects.create(file=file, asset_id=asset, identity=acquisition.identities[key])
        for_run += [file.pk] if whole and not own[0].is_log else []
    return for_run


def _into_run(acquisition: Acquisition, ids: list[int]) -> None:
    """Its validity is judged on the date of the work, so that follows the readings."""
    run = acquisition.run
    run.state = acquisition.plan["state_before"]
    if ids:
        next(target for target in targets(run) if target.key == acquisition.target).add(ids)
        run.state, run.result, run.failure = State.DRAFT, None, ""
        run.work_date, run.revision = Laboratory.get().today(), run.revision + 1
    run.save()


HANDLER = Handler(compute, store, fail, repeatable=False)
