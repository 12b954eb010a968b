"""Outputs that may still be on. They stay claimed, and are switched off as soon as they answer."""

from collections.abc import Mapping

from methods.evaluation import Progress
from methods.refusal import Refusal
from metrology.accounts.models import Role, User
from metrology.acquisition import claims
from metrology.acquisition.models import Acquisition, Claim
from metrology.audit import trail
from metrology.jobs.queue import Again, Handler, enqueue
from metrology.register.models import Asset

KIND = "switch-off"


def release(acquisition: Acquisition, doubts: Mapping[int, str]) -> None:
    acquisition.claims.exclude(asset__in=doubts).delete()
    for asset, doubt in doubts.items():
        acquisition.claims.filter(asset=asset).update(doubt=doubt)
    if doubts:
        enqueue(KIND, acquisition.pk, trail.SYSTEM)


def switched_off_by_hand(user: User, asset: Asset) -> None:
    user.require(Role.TECHNICIAN)
    with trail.changing(user.username):
        if not Claim.objects.filter(asset=asset).exclude(doubt="").delete()[0]:
            raise Refusal(f"There is no doubt about {asset} any more.")
        trail.write("confirmed that it is off", asset)


def switch_off(pk: int, progress: Progress) -> None:
    held = Claim.objects.filter(acquisition=pk)
    for claim in held.select_related("asset"):
        try:
            if claim.asset.address != claim.address:
                raise Refusal("Its address has changed since, so what answers there may be another.")
            doubt = claims.connection(claim.asset).switch_off()
        except Refusal as refusal:
            doubt = str(refusal)
        with trail.changing(trail.SYSTEM):
            if doubt:
                held.filter(pk=claim.pk).update(doubt=doubt)
            elif held.filter(pk=claim.pk).delete()[0]:
                trail.write("switched it off", claim.asset)
    if held.exists():
        raise Again


HANDLER = Handler(switch_off, lambda pk, outcome: None, lambda pk, message: None, bench=True)
