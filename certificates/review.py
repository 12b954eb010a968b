"""Approval: the quality manager's signature under one exact result, which issues its certificate."""

from dataclasses import asdict

from django.db.models import Max
from django.utils import timezone

from certificates import snapshot
from certificates.models import Certificate
from certificates.pdf.certificate import render
from methods.refusal import Refusal
from metrology.accounts.logins import confirm_password
from metrology.accounts.models import Laboratory, Role, User
from metrology.audit import trail
from metrology.register import files
from metrology.runs import validity, workflow
from metrology.runs.models import Event, Result, Run, State


def obstacles(run: Run) -> list[str]:
    """What stands in the way of approval, whoever approves."""
    waiting = [used for used in workflow.calibrations_used(run) if used.state != State.APPROVED]
    return [
        *(f"This rests on {used}, which must be approved first." for used in waiting),
        *validity.objections_to_result(run),
        *(
            []
            if Laboratory.get().address
            else ["A certificate needs the laboratory's address. An administrator enters it under Settings."]
        ),
    ]


def approve(user: User, run: Run, seen: str, password: str, reason: str = "") -> Certificate:
    """`seen` is the `token` of the result that the approver had before them."""
    user.require(Role.QUALITY_MANAGER)
    confirm_password(user, password)
    # Number, PDF and state are one transaction, so a failure leaves no gap and no half certificate.
    with trail.changing(user.username, reason):
        run = workflow.current(run, [State.SUBMITTED], "approved")
        workflow.refuse_own_work(user, run)
        if run.result is None or token(run.result) != seen:
            raise Refusal("The run has changed since you opened it. Look at its new result.")
        if found := obstacles(run):
            raise Refusal(" ".join(found))
        if run.result.document["warnings"] and not reason.strip():
            raise Refusal("This result has warnings. Say why they are acceptable.")

        now, laboratory = timezone.now(), Laboratory.get()
        sequence = (Certificate.objects.aggregate(last=Max("sequence"))["last"] or 0) + 1
        number = f"{laboratory.certificate_prefix}-{laboratory.today().year}-{sequence:04}"
        taken = snapshot.take(run.result, number, user, now, reason.strip())
        pdf = files.store(f"{number}.pdf", render(taken, run.result.document))
        workflow.move(user, run, State.APPROVED, Event.Action.APPROVED, reason)
        return Certificate.objects.create(
            sequence=sequence,
            number=number,
            run=run,
            result=run.result,
            approved_by=user,
            issued=now,
            snapshot=asdict(taken),
            pdf=pdf,
        )


def token(result: Result) -> str:
    """Any change to a run makes a new result, so this stands for the whole of what was reviewed."""
    return f"{result.pk}:{result.sha256}"


def draft(result: Result) -> bytes:
    return render(snapshot.take(result, "DRAFT", None, timezone.now()), result.document)
