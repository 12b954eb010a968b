"""What people do to a run, but for its approval. Pages and scripts call these, and hold no rules."""

from collections.abc import Collection

from django.dispatch import Signal

from methods.refusal import Refusal
from metrology.accounts.logins import confirm_password
from metrology.accounts.models import Laboratory, Role, User
from metrology.audit import trail
from metrology.jobs.queue import enqueue
from metrology.runs import validity
from metrology.runs.composition import Composition
from metrology.runs.evaluating import KIND, start_waiting
from metrology.runs.models import EDITABLE, ENDED, ENTRIES_FORMAT, FINAL, Event, Link, Run, State

ended = Signal()
"""Sent with the run and the user, in the transaction that withdraws or supersedes its certificate."""


def save(user: User, run: Run, reason: str = "") -> None:
    """`run.revision` is the one that the user saw. The run becomes a draft; its results stay on record."""
    user.require(Role.TECHNICIAN)
    if run.work_date > Laboratory.get().today():
        raise Refusal(f"The date of the work, {run.work_date}, lies in the future.")
    if run.received and run.received > run.work_date:
        raise Refusal("The date of receipt lies after the date of the work.")
    _check_particulars(run)
    with trail.changing(user.username, reason):
        action = Event.Action.EDITED if run.pk else Event.Action.RECORDED
        if run.pk:
            stored = current(run, EDITABLE, "changed")
            if stored.revision != run.revision:
                raise Refusal(
                    "Someone changed this run while you were editing it. Open it in another tab to compare."
                )
            if not reason and stored.results.exists():
                raise Refusal("This run has been evaluated, so a change needs a reason.")
        else:
            run.recorded_by = user
        run.entries = run.entries | {"format": ENTRIES_FORMAT}
        run.state, run.result, run.failure = State.DRAFT, None, ""
        run.revision += 1
        run.save()
        Event.objects.create(run=run, action=action, user=user, comment=reason)


def evaluate(user: User, run: Run) -> None:
    """Starts the background job."""
    user.require(Role.TECHNICIAN)
    with trail.changing(user.username):
        run = current(run, EDITABLE, "evaluated")
        _refuse(validity.objections(run, Composition(run).links))
        run.result, run.failure = None, ""
        move(user, run, State.EVALUATING, Event.Action.EVALUATED)
        enqueue(KIND, run.pk, user.username)


def submit(user: User, run: Run) -> list[Run]:
    """Also submits the calibrations that it rests on and that still wait, and gives those."""
    user.require(Role.TECHNICIAN)
    with trail.changing(user.username):
        run = current(run, (State.EVALUATED, State.RETURNED), "submitted")
        if run.is_check:
            raise Refusal("An intermediate check gets no certificate.")
        _refuse(validity.objections_to_result(run))
        along: list[Run] = []
        for used in calibrations_used(run):
            used.refresh_from_db()
            if used.state == State.RETURNED:
                raise Refusal(f"This rests on {used}, which was returned. See to that first.")
            if used.state == State.EVALUATED:
                along += [*submit(user, used), used]
        move(user, run, State.SUBMITTED, Event.Action.SUBMITTED)
    return along


def send_back(user: User, run: Run, comment: str) -> None:
    user.require(Role.QUALITY_MANAGER)
    if not comment.strip():
        raise Refusal("Say what must be mended.")
    with trail.changing(user.username, comment):
        run = current(run, [State.SUBMITTED], "returned")
        refuse_own_work(user, run)
        move(user, run, State.RETURNED, Event.Action.RETURNED, comment)


def open_amendment(user: User, run: Run, reason: str) -> Run:
    """A copy of a certified run, on the newest amendments of its calibrations. It needs its own approval."""
    user.require(Role.QUALITY_MANAGER)
    if not reason.strip():
        raise Refusal("Say why it must be amended.")
    with trail.changing(user.username, reason):
        original = current(run, (State.APPROVED, State.WITHDRAWN), "amended")
        refuse_own_work(user, original)
        if opened := Run.objects.filter(amends=original).first():
            raise Refusal(f"{opened} amends it already.")
        copy = Run.objects.get(pk=original.pk)
        copy.pk, copy._state.adding, copy.result, copy.state = None, True, None, State.DRAFT
        copy.amends, copy.why_amended = original, reason.strip()
        uses = copy.entries.get("uses", {})
        uses |= {role: validity.newest(Run.objects.get(pk=pk)).pk for role, pk in uses.items()}
        copy.as_found = copy.as_found and validity.standing(copy.as_found)
        copy.save()
        move(user, copy, State.EVALUATING, Event.Action.OPENED, reason)
        start_waiting()
    return copy


def abandon(user: User, run: Run, reason: str) -> None:
    """It stays on record with its results. The certificate of an abandoned amendment can be amended anew."""
    user.require(Role.QUALITY_MANAGER if run.amends else Role.TECHNICIAN)
    with trail.changing(user.username, reason):
        run = current(run, EDITABLE, "abandoned")
        others = Run.objects.exclude(state__in=FINAL).filter(result__links__calibration__run=run)
        if resting := others.first():
            raise Refusal(f"{resting} rests on it. Change or abandon that first.")
        comment = f"It was to amend {run.amends}. {reason}" if run.amends else reason
        run.amends, run.result, run.failure = None, None, ""
        move(user, run, State.ABANDONED, Event.Action.ABANDONED, comment)


def withdraw(user: User, run: Run, password: str, reason: str) -> None:
    """Its certificate's file and number stay. No new work can rest on it."""
    user.require(Role.QUALITY_MANAGER)
    confirm_password(user, password)
    withdraw_confirmed(user, run, reason)


def withdraw_confirmed(user: User, run: Run, reason: str) -> None:
    if not reason.strip():
        raise Refusal("Say why it must be withdrawn.")
    with trail.changing(user.username, reason):
        run = current(run, [State.APPROVED], "withdrawn")
        refuse_own_work(user, run)
        move(user, run, State.WITHDRAWN, Event.Action.WITHDRAWN, reason.strip())


def refuse_own_work(user: User, run: Run) -> None:
    if user in run.workers:
        raise Refusal(f"You worked on {run}, so another quality manager must decide on it.")


def calibrations_used(run: Run) -> list[Run]:
    links = Link.objects.filter(result=run.result_id or 0).exclude(calibration=None)
    brief = links.select_related("calibration__run").defer("calibration__case", "calibration__document")
    used = [link.calibration.run for link in brief if link.calibration]
    return [*used, run.as_found] if run.as_found else used


def current(run: Run, states: Collection[State], deed: str) -> Run:
    """The run as it is stored now. Call it inside `trail.changing`."""
    stored = Run.objects.get(pk=run.pk)
    if stored.state not in states:
        raise Refusal(f"{stored} cannot be {deed}: its state is “{stored.state}”.")
    return stored


def move(user: User, run: Run, state: State, action: Event.Action, comment: str = "") -> None:
    run.state = state
    run.save()
    Event.objects.create(run=run, action=action, user=user, comment=comment)
    if state in ENDED:
        with trail.changing(reason=comment):
            trail.write(state.value, getattr(run, "certificate", run))  # the app above adds this relation
        ended.send(Run, run=run, user=user)


def _check_particulars(run: Run) -> None:
    if before := run.as_found:
        if not run.adjustment:
            raise Refusal(f"Say what was adjusted or repaired after {before}.")
        if before.item != run.item or before.work_date > run.work_date:
            raise Refusal(f"{before} is no earlier calibration of {run.item}.")
    if run.customer_address and not run.customer:
        raise Refusal("The customer has an address and no name.")
    if run.due_agreed and not (run.item and run.item.interval):
        raise Refusal("A due date needs the item's calibration interval in the register.")


def _refuse(objections: list[str]) -> None:
    if objections:
        raise Refusal(" ".join(objections))
