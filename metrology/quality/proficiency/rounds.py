"""What a quality manager does with a round."""

from datetime import date, timedelta

from django.db.models import Q

from methods.refusal import Refusal
from metrology.accounts.models import Role, User
from metrology.audit import trail
from metrology.quality.impact.models import Nonconformity
from metrology.quality.proficiency.models import Round
from metrology.runs.models import Run, State

WATCHED = 10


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


def not_followed_up(today: date) -> list[Round]:
    """Of the last year's newest rounds, the unsatisfactory ones that no nonconformity's finding names."""
    recent = Round.objects.filter(withdrawn="", result__run__work_date__gte=today - timedelta(365))
    newest = recent.select_related("result__run").defer("result__case", "result__figures").order_by("-pk")
    failed = [one for one in newest[:WATCHED] if one.verdict == "unsatisfactory"]
    naming = Q(*(("finding__contains", str(one)) for one in failed), _connector=Q.OR)
    findings = Nonconformity.objects.filter(naming).values_list("finding", flat=True)
    return [one for one in failed if not any(str(one) in finding for finding in findings)]
