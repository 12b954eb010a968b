"""The background job of an acquisition. It is never repeated: after a crash, things are switched off."""

from dataclasses import dataclass

from django.utils import timezone

from instruments.drivers.driver import Identity
from instruments.procedures.acquiring import Acquiring
from instruments.procedures.catalogue import PROCEDURES
from instruments.procedures.work import Stopped
from instruments.simulators.bench.cell import Cell
from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory
from metrology.acquisition import claims, filing, safety
from metrology.acquisition.models import Acquisition
from metrology.acquisition.scribe import Scribe, running
from metrology.audit import trail
from metrology.jobs.lease import LEASE, patiently
from metrology.jobs.queue import Handler
from metrology.register.models import Asset
from metrology.version import VERSION

KIND = "acquire"


@dataclass(frozen=True)
class Ending:
    state: Acquisition.State
    cause: str
    doubts: dict[int, str]
    """By asset: why its output is not known to be off."""


def _prepared(pk: int) -> tuple[Acquisition, Acquiring]:
    acquisition = Acquisition.objects.select_related("started_by").get(pk=pk)
    plan, run = acquisition.plan, acquisition.run
    assets = Asset.objects.in_bulk(plan["instruments"].values())
    started = acquisition.started.astimezone(Laboratory.get().zone)
    return acquisition, Acquiring(
        PROCEDURES[acquisition.procedure],
        {key: claims.connection(assets[asset]) for key, asset in plan["instruments"].items()},
        plan["settings"] | plan["given"],
        Cell(**plan["cell"]),
        [f"{acquisition} of {run}, started {started:%Y-%m-%d %H:%M:%S %z} by metrology {VERSION}"],
    )


def compute(pk: int, progress: Progress) -> Ending:
    patience = LEASE.total_seconds()
    acquisition, acquiring = patiently(lambda: _prepared(pk), patience)
    scribe, state, cause = Scribe(pk, acquiring), Acquisition.State.COMPLETE, ""

    def identified(identities: dict[str, Identity]) -> None:
        """On record before anything is on, so that a restart knows what to switch off."""
        with trail.changing(acquisition.started_by.username):
            if running(pk).filter(stopped_by="").exists():
                acquisition.identities = {key: identity.reply for key, identity in identities.items()}
                acquisition.simulated = any(identity.simulated for identity in identities.values())
                acquisition.save()
            else:
                acquiring.stop.set()

    try:
        with scribe.writing():
            acquiring.run(lambda identities: patiently(lambda: identified(identities), patience))
    except Stopped:
        state, cause = Acquisition.State.STOPPED, scribe.why_stopped
    except Refusal as refusal:
        state, cause = Acquisition.State.FAILED, str(refusal)
    assets = acquisition.plan["instruments"]
    return Ending(state, cause, {assets[key]: doubt for key, doubt in acquiring.doubts.items()})


def store(pk: int, ending: Ending) -> None:
    """It needs no file store, so that none can keep an output from being switched off."""
    acquisition = Acquisition.objects.get(pk=pk)
    acquisition.state, acquisition.cause, acquisition.ended = ending.state, ending.cause, timezone.now()
    acquisition.save()
    safety.release(acquisition, ending.doubts)
    filing.start(acquisition)


def fail(pk: int, message: str) -> None:
    """Nothing is known of the instruments here, so all that were driven are in doubt."""
    acquisition = Acquisition.objects.get(pk=pk)
    driven = acquisition.plan["instruments"].values() if acquisition.identities else ()
    store(pk, Ending(Acquisition.State.FAILED, message, dict.fromkeys(driven, message)))


HANDLER = Handler(compute, store, fail, repeatable=False, bench=True)
