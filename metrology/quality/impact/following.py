"""When something that certificates rest on is withdrawn or replaced, a nonconformity follows it up."""

from datetime import date
from typing import Any

from django.db.models import Max, Min, Q

from metrology.accounts.models import User
from metrology.quality.impact import holding
from metrology.quality.impact.models import Nonconformity
from metrology.register import keeping
from metrology.register.models import OutsideCalibration, ReferenceValue
from metrology.runs import validity
from metrology.runs.models import Run, State


def after_certificate(run: Run, user: User, **_: Any) -> None:
    if run.purpose != Run.Purpose.CALIBRATION or not run.result or not (finding := validity.ended(run)):
        return
    named = Q(result__links__role="equipment", result__links__asset=run.item, work_date__gte=run.work_date)
    resting = Run.objects.filter(Q(result__links__calibration=run.result) | named, state=State.APPROVED)
    if resting.exists() and not holding.doubting([run.result]):
        _raise(user, finding, calibration=run)
    if run.amends and validity.same_inputs(run.amends, run):  # its numbers stood until now
        after_certificate(run.amends, user)


def after_record(record: ReferenceValue | OutsideCalibration, user: User, **_: Any) -> None:
    """For the days of the work that used it."""
    if isinstance(record, ReferenceValue):
        certificate, resting = record.certificate, Q(result__links__value=record)
        subject: dict[str, Any] = {"asset": certificate.asset} if certificate else {"lot": record.lot}
    else:
        subject, resting = {"asset": record.asset}, Q(result__links__value__certificate=record)
        resting |= Q(
            result__links__role="equipment",
            result__links__asset=record.asset,
            work_date__range=(record.dated, record.last_day or date.max),
        )
    runs = Run.objects.filter(resting, state=State.APPROVED)
    days = runs.aggregate(first_day=Min("work_date"), last_day=Max("work_date"))
    if days["first_day"] and not keeping.is_correction(record):  # that has its own nonconformity
        _raise(user, f"{record} was withdrawn: {record.withdrawn}", **subject, **days)


def _raise(user: User, finding: str, **stated: Any) -> None:
    """It stops no work: nothing new can rest on what was withdrawn anyway."""
    finding = f"{finding[:1900].rstrip('.')}. Issued certificates rest on it."
    Nonconformity.objects.create(
        finding=finding, stops_work=False, after_withdrawal=True, raised_by=user, **stated
    )
