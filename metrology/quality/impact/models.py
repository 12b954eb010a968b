from collections.abc import Collection, Mapping
from datetime import date, datetime
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils import timezone

from metrology.audit.fields import JSONText, digest
from metrology.audit.records import Record
from metrology.register.models import Asset, Lot, ReferenceValue
from metrology.runs.models import Run


def for_lists(found: "models.QuerySet[Nonconformity]") -> "models.QuerySet[Nonconformity]":
    large = ("entries", "result__case", "result__document", "result__figures")
    return found.select_related("asset", "lot", "calibration__item", "calibration__result").defer(
        *(f"calibration__{part}" for part in large)
    )


class Nonconformity(Record):
    """One asset, lot or calibration that is suspect for the work of a period."""

    asset = models.ForeignKey(Asset, models.PROTECT, null=True, blank=True, related_name="nonconformities")
    lot = models.ForeignKey(Lot, models.PROTECT, null=True, blank=True, related_name="nonconformities")
    calibration = models.ForeignKey(
        Run, models.PROTECT, null=True, blank=True, related_name="nonconformities"
    )
    finding = models.TextField("what was found", max_length=2000)
    first_day = models.DateField("work from", null=True, blank=True, help_text="Empty: from the beginning.")
    last_day = models.DateField("work through", null=True, blank=True, help_text="Empty: without an end.")
    stops_work = models.BooleanField(
        "stop work that rests on it",
        default=True,
        help_text="Such work cannot be evaluated, submitted or approved until you decide on it.",
    )
    after_withdrawal = models.BooleanField(
        default=False, help_text="It was raised by a withdrawal, on which no later result can rest."
    )
    raised_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    raised = models.DateTimeField(default=timezone.now)
    correction = models.OneToOneField(
        ReferenceValue, models.PROTECT, null=True, blank=True, related_name="nonconformity"
    )
    corrected = models.DateTimeField(null=True, blank=True)
    conclusion = models.TextField(blank=True)
    closed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    closed = models.DateTimeField(null=True, blank=True, db_index=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "nonconformities"

    def __str__(self) -> str:
        return f"Nonconformity {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("nonconformity", args=[self.pk])

    def clean(self) -> None:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValidationError({"last_day": "This is before the first day."})

    def may_change(self, fields: Collection[str], after: Mapping[str, Any]) -> bool:
        return self.closed is None and not {"asset", "lot", "calibration"} & set(fields)

    @property
    def subject(self) -> Asset | Lot | Run:
        found = self.asset or self.lot or self.calibration
        assert found
        return found

    @property
    def simulated(self) -> bool:
        return self.subject.is_simulated if isinstance(self.subject, Run) else self.subject.simulated

    @property
    def period(self) -> str:
        ends = [
            f"{word} {day}" for word, day in (("from", self.first_day), ("through", self.last_day)) if day
        ]
        return " ".join(ends) or "of any date"

    @property
    def standing_correction(self) -> ReferenceValue | None:
        return self.correction if self.correction and not self.correction.withdrawn else None

    @property
    def follows_a_value(self) -> bool:
        """A reference value or an outside calibration was withdrawn, and may have been entered anew."""
        return self.after_withdrawal and not self.calibration_id

    def is_mended(self, stored: datetime, amends: bool) -> bool:
        """Whether a result of this moment is free of the fault, though it names the subject."""
        if self.follows_a_value:
            return stored > self.raised
        return bool(amends and self.standing_correction and self.corrected and stored > self.corrected)

    def covers(self, day: date) -> bool:
        return (self.first_day or day) <= day <= (self.last_day or day)


class Decision(Record):
    """What is done about one run. A later one takes its place."""

    class Action(models.TextChoices):
        NONE = "none", "No action"
        AMEND = "amend"
        WITHDRAW = "withdraw"

    changeable = ()
    nonconformity = models.ForeignKey(Nonconformity, models.PROTECT, related_name="decisions")
    run = models.ForeignKey(Run, models.PROTECT, related_name="decisions")
    action = models.CharField(max_length=10, choices=Action)
    reason = models.TextField()
    effect = models.TextField(help_text="As it was known when this was decided.")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_action_display()} on run {self.run_id}"


class Trial(Record):
    """Every affected run evaluated again, to see how far it moves. It changes none of them."""

    changeable = ()
    nonconformity = models.ForeignKey(Nonconformity, models.PROTECT, related_name="trials")
    correction = models.ForeignKey(ReferenceValue, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    outcomes = JSONText(default=dict, help_text="By a result's id: its new figures, a refusal, or null.")
    failure = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Trial evaluation for nonconformity {self.nonconformity_id}"

    def audited(self) -> dict[str, Any]:
        return super().audited() | {"outcomes": f"SHA-256 {digest(self.outcomes)}"}
