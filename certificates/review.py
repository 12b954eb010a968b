"""The approval, which issues a certificate."""

from certificates import checks, issuing
from certificates.models import Certificate
from methods.refusal import Refusal
from metrology.accounts.logins import confirm_password
from metrology.accounts.models import Role, User
from metrology.audit import trail
from metrology.audit.fields import digest
from metrology.reading_once import only_reading
from metrology.runs import workflow
from metrology.runs.models import Event, Result, Run, State


def approve(user: User, run: Run, seen: str, password: str, reason: str = "") -> Certificate:
    """`seen` is the `token` of the result that the approver had before them."""
    user.require(Role.QUALITY_MANAGER)
    confirm_password(user, password)
    # Number, PDF and state are one transaction, so a failure leaves no gap and no half certificate.
    with trail.changing(user.username, reason):
        run = workflow.current(run, [State.SUBMITTED], "approved")
        workflow.refuse_own_work(user, run)
        with only_reading():
            if run.result is None or token(run.result) != seen:
                raise Refusal("The run has changed since you opened it, or has a new warning. Look again.")
            found = checks.checks(run)
        if obstacles := checks.obstacles(found):
            raise Refusal(" ".join(obstacles))
        reason = reason.strip() if (concerns := checks.concerns(found)) else ""
        if concerns and not reason:
            raise Refusal("This result has warnings. Say why they are acceptable.")
        workflow.move(user, run, State.APPROVED, Event.Action.APPROVED, reason)
        run.result.run = run  # as it is now, and not as the checks read it
        certificate = issuing.issue(run.result, user, concerns, reason)
        if run.amends:
            workflow.move(user, run.amends, State.SUPERSEDED, Event.Action.SUPERSEDED, f"By {certificate}")
        return certificate


def token(result: Result) -> str:
    """All that was reviewed. A change to a run makes a new result, and other work can add a warning."""
    warnings = checks.concerns(checks.of_the_work(result.run))
    return f"{result.pk}:{digest([result.document, warnings])}"
