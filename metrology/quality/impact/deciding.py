"""What a quality manager does in a nonconformity."""

from collections.abc import Collection

from django.db.models import Q, QuerySet
from django.utils import timezone

from methods.liquids.reference import CARRY_KELVIN
from methods.refusal import Refusal
from metrology.accounts.logins import confirm_password
from metrology.accounts.models import Laboratory, Role, User
from metrology.audit import trail
from metrology.jobs.queue import enqueue, unfinished
from metrology.quality.impact import trial
from metrology.quality.impact.affected import Affected, affected
from metrology.quality.impact.models import Decision, Nonconformity
from metrology.quality.impact.reach import Reach
from metrology.register import keeping
from metrology.register.models import ReferenceValue
from metrology.runs import validity, workflow
from metrology.runs.models import Run

MAX_AT_ONCE = 200


def save(user: User, nonconformity: Nonconformity, reason: str = "") -> None:
    user.require(Role.QUALITY_MANAGER)
    if (
        sum(one is not None for one in (nonconformity.asset, nonconformity.lot, nonconformity.calibration))
        != 1
    ):
        raise Refusal("Choose one asset, one lot or one calibration.")
    if nonconformity.calibration and nonconformity.calibration.purpose != Run.Purpose.CALIBRATION:
        raise Refusal(f"{nonconformity.calibration} is no calibration.")
    with trail.changing(user.username, reason):
        if not nonconformity.pk:
            nonconformity.raised_by = user
        elif (stored := _open(nonconformity)).standing_correction and stored.period != nonconformity.period:
            raise Refusal(
                "The corrected value holds for this period. Withdraw it before you change the period."
            )
        nonconformity.save()


def correctable(nonconformity: Nonconformity) -> QuerySet[ReferenceValue]:
    own = (
        Q(lot=nonconformity.lot)
        if nonconformity.lot
        else Q(certificate__asset=nonconformity.asset, certificate__withdrawn="")
    )
    values = ReferenceValue.objects.filter(own, withdrawn="", corrects=None)
    return values.none() if nonconformity.calibration else values


def correct(user: User, nonconformity: Nonconformity, value: ReferenceValue) -> None:
    """From now on, all work of the period takes this value. Issued certificates stay as they are."""
    user.require(Role.QUALITY_MANAGER)
    with trail.changing(user.username, str(nonconformity)):
        nonconformity = _open(nonconformity)
        if nonconformity.standing_correction:
            raise Refusal(
                "This has a corrected value already. Withdraw that, or raise another nonconformity."
            )
        if nonconformity.after_withdrawal:
            raise Refusal("A withdrawn value is not corrected. Enter it anew, and evaluate all again.")
        if original := value.corrects:
            if original not in correctable(nonconformity):
                raise Refusal(f"That is no standing value of {nonconformity.subject}.")
            value.quantity, value.temperature = original.quantity, original.temperature
            value.lot, value.certificate = original.lot, original.certificate
        else:
            _check_missing(nonconformity, value)
            value.lot = nonconformity.lot
        value.first_day = nonconformity.first_day
        value.last_day = nonconformity.last_day
        value.dated = Laboratory.get().today()
        keeping.check_value(value)
        value.save()
        nonconformity.correction, nonconformity.corrected = value, timezone.now()
        nonconformity.save()
        enqueue(trial.KIND, nonconformity.pk, user.username)


def evaluate_again(user: User, nonconformity: Nonconformity) -> None:
    user.require(Role.QUALITY_MANAGER)
    with trail.changing(user.username):
        nonconformity = _open(nonconformity)
        may_move = nonconformity.standing_correction or nonconformity.follows_a_value
        if not may_move and not any(row.amendment for row in affected(nonconformity)):
            raise Refusal("Nothing would move yet. Enter a corrected value, or amend a calibration.")
        if not unfinished(trial.KIND, nonconformity.pk):
            enqueue(trial.KIND, nonconformity.pk, user.username)


def decide(
    user: User,
    nonconformity: Nonconformity,
    runs: Collection[int],
    action: str,
    reason: str,
    password: str = "",
) -> None:
    """All of them or none. An amendment is evaluated at once, and then needs its own review."""
    user.require(Role.QUALITY_MANAGER)
    if not 0 < len(runs) <= MAX_AT_ONCE:
        raise Refusal(f"Tick the runs that this decision is for, {MAX_AT_ONCE} at most.")
    if not reason.strip():
        raise Refusal("Give the reason for this decision.")
    if action == Decision.Action.WITHDRAW:
        confirm_password(user, password)
    with trail.changing(user.username, reason):
        nonconformity = _open(nonconformity)
        reach = Reach(nonconformity)
        rows = [row for row in affected(nonconformity, reach) if row.run in runs]
        if strangers := set(runs) - {row.run for row in rows}:
            raise Refusal(f"Run {min(strangers)} is not among the affected runs, or has just been changed.")
        for row in rows:
            run = Run.objects.get(pk=row.run)
            workflow.refuse_own_work(user, run)
            if action == Decision.Action.AMEND:
                _check_amendable(run, row, reach)
                workflow.open_amendment(user, run, f"{nonconformity}: {reason}")
            elif action == Decision.Action.WITHDRAW:
                workflow.withdraw_confirmed(user, run, f"{nonconformity}: {reason}")
            Decision.objects.create(
                nonconformity=nonconformity,
                run=run,
                action=action,
                reason=reason,
                effect=row.effect,
                user=user,
            )


def close(user: User, nonconformity: Nonconformity, conclusion: str) -> None:
    user.require(Role.QUALITY_MANAGER)
    if not conclusion.strip():
        raise Refusal("Say what caused it, and what was done so that it does not happen again.")
    with trail.changing(user.username, conclusion):
        nonconformity = _open(nonconformity)
        if waiting := [str(row.run) for row in affected(nonconformity) if not row.is_settled]:
            raise Refusal(
                f"{len(waiting)} run(s) still wait for a decision, or for their amendment's approval: "
                f"{', '.join(waiting[:10])}{', …' * (len(waiting) > 10)}."
            )
        nonconformity.conclusion = conclusion
        nonconformity.closed_by = user
        nonconformity.closed = timezone.now()
        nonconformity.save()


def _open(nonconformity: Nonconformity) -> Nonconformity:
    stored = Nonconformity.objects.get(pk=nonconformity.pk)
    if stored.closed:
        raise Refusal(f"{stored} is closed. Raise another.")
    return stored


def _check_missing(nonconformity: Nonconformity, value: ReferenceValue) -> None:
    """A lot that had no value of its own was taken by its label, or from the literature."""
    if nonconformity.lot is None or value.quantity not in ("conductivity", "water_content"):
        raise Refusal("Choose the value that was wrong.")
    for own in correctable(nonconformity).filter(quantity=value.quantity):
        if (
            None in (own.temperature, value.temperature)
            or abs((own.temperature or 0) - (value.temperature or 0)) <= CARRY_KELVIN
        ):
            raise Refusal(f"The lot has a {own.label.lower()}{own.holds_at}. Choose that as the wrong value.")


def _check_amendable(run: Run, row: Affected, reach: Reach) -> None:
    """Otherwise the amendment would carry the fault still, and look as if it were mended."""
    assert run.result
    upstream = [
        link.calibration.run
        for link in run.result.links.all()
        if link.calibration and reach.passes(link.calibration.pk, run.declaration.use(link.role).kind)
    ]
    unamended = [used for used in upstream if validity.newest(used) == used]
    for used in unamended:
        if used.pk not in reach.released or not (row.is_direct or len(unamended) < len(upstream)):
            raise Refusal(f"{run} takes the fault from {used}. Amend that too, or first.")
