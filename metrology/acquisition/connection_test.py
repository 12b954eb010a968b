"""Asks an instrument who it is. A job, because the computer at the bench is the one that reaches it."""

from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology.accounts.models import Role, User
from metrology.acquisition import claims
from metrology.acquisition.models import Claim
from metrology.audit import trail
from metrology.audit.models import Entry
from metrology.jobs import heartbeat
from metrology.jobs.lease import LEASE, patiently
from metrology.jobs.queue import Handler, enqueue
from metrology.register.models import Asset

KIND, ACTION = "connection-test", "tested the connection"


def start(user: User, asset: Asset) -> None:
    user.require(Role.TECHNICIAN)
    claims.connection(asset)
    with trail.changing(user.username):
        heartbeat.require_bench()
        claims.claim(asset, None)
        enqueue(KIND, asset.pk, user.username)


def latest(asset: Asset) -> Entry | None:
    return trail.latest(asset, ACTION)


def _ask(pk: int, progress: Progress) -> dict[str, object]:
    asset = patiently(lambda: Asset.objects.get(pk=pk), LEASE.total_seconds())
    try:
        found = claims.connection(asset).identity()
    except Refusal as refusal:
        return {"passed": False, "outcome": str(refusal)}
    only_model = "" if found.serial else " It tells no serial number, so only its model is checked."
    return {"passed": True, "outcome": f"The registered instrument answers: {found.reply}.{only_model}"}


def _store(pk: int, outcome: dict[str, object]) -> None:
    Claim.objects.filter(asset=pk, acquisition=None).delete()
    trail.write(ACTION, Asset.objects.get(pk=pk), after=outcome)


def _fail(pk: int, message: str) -> None:
    _store(pk, {"passed": False, "outcome": message})


HANDLER = Handler(_ask, _store, _fail, repeatable=False, bench=True)
