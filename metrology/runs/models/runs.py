"""A piece of work, its states, and who did what to it."""

from collections.abc import Collection, Mapping
from datetime import date
from statistics import fmean
from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from methods.catalogue import METHODS
from methods.declaration import Method
from metrology.audit.fields import JSONText
from metrology.audit.records import Record
from metrology.register.models import Asset

ENTRIES_FORMAT = 1


class State(models.TextChoices):
    DRAFT = "draft"
    ACQUIRING = "acquiring"
    EVALUATING = "evaluating"
    EVALUATED = "evaluated"
    FAILED = "failed"
    SUBMITTED = "submitted"
    RETURNED = "returned"
    APPROVED = "approved"
    SUPERSEDED = "superseded"
    WITHDRAWN = "withdrawn"
    CHECKED = "checked"
    ABANDONED = "abandoned"


EDITABLE = (State.DRAFT, State.EVALUATED, State.FAILED, State.RETURNED)
ENDED = (State.SUPERSEDED, State.WITHDRAWN)
CERTIFIED = (State.APPROVED, *ENDED)
FINAL = (*CERTIFIED, State.CHECKED, State.ABANDONED)


def for_lists(runs: "models.QuerySet[Run]") -> "models.QuerySet[Run]":
    """With what a table of runs shows, and without their large parts."""
    return runs.select_related("item", "recorded_by", "result").defer(
        "entries", "result__case", "result__document", "result__figures"
    )


class Run(Record):
    class Purpose(models.TextChoices):
        CALIBRATION = "calibration"
        MEASUREMENT = "measurement"

    method = models.CharField(max_length=40)
    purpose = models.CharField(max_length=20, choices=Purpose)
    item = models.ForeignKey(Asset, models.PROTECT, null=True, blank=True, related_name="runs")
    work_date = models.DateField("date of the work")
    customer = models.CharField(max_length=200, blank=True, help_text="Empty for the laboratory's own work.")
    customer_address = models.TextField("customer's address", max_length=500, blank=True)
    received = models.DateField("date of receipt", null=True, blank=True)
    condition = models.CharField("condition as received", max_length=300, blank=True)
    ambient_temperature = models.FloatField(
        "room temperature (°C)",
        null=True,
        blank=True,
        validators=[MinValueValidator(-60), MaxValueValidator(80)],
    )
    ambient_humidity = models.FloatField(
        "room humidity (%)", null=True, blank=True, validators=[MinValueValidator(0), MaxValueValidator(100)]
    )
    remarks = models.TextField(max_length=2000, blank=True, help_text="Printed on the certificate.")
    place = models.CharField(
        "place of the work", max_length=200, blank=True, help_text="Empty for the laboratory."
    )
    deviations = models.TextField("deviations from the method", max_length=2000, blank=True)
    customers_data = models.TextField(
        "data that the customer gave", max_length=2000, blank=True, help_text="Such as a sample's density."
    )
    adjustment = models.TextField("adjustment or repair", max_length=2000, blank=True)
    as_found = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", verbose_name="calibration before it"
    )
    due_agreed = models.BooleanField(
        "the customer has agreed to a due date on the certificate", default=False
    )
    simulated = models.BooleanField("the readings are simulated", default=False)
    is_check = models.BooleanField(
        "an intermediate check",
        default=False,
        help_text="Of a control liquid. It goes onto the sensor's control chart, "
        "is final once evaluated, and gets no certificate.",
    )
    entries = JSONText(default=dict, help_text="What the method's part of the form holds.")

    state = models.CharField(max_length=20, choices=State, default=State.DRAFT)
    failure = models.TextField(blank=True)
    revision = models.PositiveIntegerField(default=0)
    result = models.ForeignKey("runs.Result", models.PROTECT, null=True, blank=True, related_name="+")
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="runs")
    amends = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="amendment")
    why_amended = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["item", "purpose", "work_date"]),
            models.Index(fields=["method", "purpose", "id"]),
            *(models.Index(fields=[key, "id"]) for key in ("purpose", "state")),
            *(
                models.Index(fields=[*keys, "work_date", "id"])
                for keys in ((), ("state",), ("method", "purpose"))
            ),
        ]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    def may_change(self, fields: Collection[str], after: Mapping[str, Any]) -> bool:
        ends = set(fields) == {"state"} and after["state"] in ENDED
        return not self.is_final or (ends and self.state in (State.APPROVED, State.WITHDRAWN))

    @property
    def is_certified(self) -> bool:
        return self.state in CERTIFIED

    @property
    def is_final(self) -> bool:
        return self.state in FINAL

    @property
    def declaration(self) -> Method:
        return METHODS[self.method]

    @property
    def title(self) -> str:
        return (
            f"Intermediate check by {self.declaration.title.lower()}"
            if self.is_check
            else self.declaration.work[self.purpose]
        )

    def last_day(self, gives: str | None) -> date | None:
        """Of this calibration's validity."""
        if self.item is None or gives in self.declaration.lasting:
            return None
        return self.item.due_after(self.work_date)

    @property
    def celsius(self) -> float | None:
        stated = self.entries.get("temperature")
        return stated and (fmean(stated["readings"]) if "readings" in stated else stated["value"])

    @property
    def file_ids(self) -> list[int]:
        """Also before an evaluation has linked them."""
        entries = self.entries
        tables = [entries.get(key, {}) for key in ("calibration", "inputs")]
        tables += [*entries.get("references", []), *entries.get("samples", [])]
        chosen = [value for table in tables for value in table.values() if isinstance(value, dict)]
        return [pk for value in chosen for pk in value.get("ids", [])]

    @property
    def is_simulated(self) -> bool:
        return self.simulated or any(record and record.simulated for record in (self.item, self.result))

    @property
    def is_editable(self) -> bool:
        return self.state in EDITABLE

    @property
    def can_be_submitted(self) -> bool:
        return self.state in (State.EVALUATED, State.RETURNED)

    @property
    def workers(self) -> list[Any]:
        """Everyone whose own work this is."""
        events = self.events.filter(action__in=Event.WORK).select_related("user")
        inherited = self.amends.workers if self.amends else []
        return list(dict.fromkeys([*inherited, *(event.user for event in events)]))


class Event(Record):
    class Action(models.TextChoices):
        RECORDED = "recorded"
        EDITED = "edited"
        ACQUIRED = "acquired", "Started an acquisition"
        EVALUATED = "evaluated", "Sent for evaluation"
        SUBMITTED = "submitted"
        RETURNED = "returned"
        APPROVED = "approved"
        OPENED = "opened", "Opened as an amendment"
        SUPERSEDED = "superseded"
        WITHDRAWN = "withdrawn"
        ABANDONED = "abandoned"

    WORK = (Action.RECORDED, Action.EDITED, Action.ACQUIRED, Action.EVALUATED, Action.SUBMITTED)
    changeable = ()
    run = models.ForeignKey(Run, models.PROTECT, related_name="events")
    action = models.CharField(max_length=20, choices=Action)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    comment = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.run} {self.action}"
