"""What a quality manager does with a round."""

from methods.refusal import Refusal
from metrology.accounts.models import Role, User
from metrology.audit import trail
from metrology.quality.proficiency.models import Round
from metrology.runs.models import Run, State


def enter(user: User, round_: Round) -> None:
    """Only an approved result counts: it can no longer be bent toward the assigned value."""
    user.require(Role.QUALITY_MANAGER)
    if round_.theirs.u == 0:
        raise Refusal("The assigned value needs an uncertainty above zero.")
    with trail.changing(user.username):
        if not Run.objects.filter(result=round_.result, state=State.APPROVED).exists():
            raise Refusal(f"{round_.result.run} has no standing certificate.")
        round_.save()


def withdraw(user: User, round_: Round, reason: str) -> None:
    user.require(Role.QUALITY_MANAGER)
    with trail.changing(user.username, reason):
        round_.refresh_from_db()
        if round_.withdrawn:
            raise Refusal("It is withdrawn already.")
        round_.withdrawn = reason
        round_.save()
