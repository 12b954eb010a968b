import re

from django.conf import settings
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from metrology.audit.fields import JSONText
from metrology.audit.records import Record
from metrology.register.models import RawFile
from metrology.runs.models import ENDED, Event, Result, Run, State

_PART = r"(?:[A-Za-z0-9_-]|\{year\})*"
STATUSES = {
    # Asked for the approved ones by their state, SQLite would read and sort nearly all.
    "issued": ~models.Q(run__state__in=ENDED),
    **{state.value: models.Q(run__state=state) for state in ENDED},
}


def for_lists(certificates: "models.QuerySet[Certificate]") -> "models.QuerySet[Certificate]":
    """Without their large parts, nor those of their runs and results."""
    return certificates.select_related("run", "result").defer(
        "snapshot", "evidence", "run__entries", "result__case", "result__document", "result__figures"
    )


class Letterhead(Record):
    """There is one, or none yet."""

    class Paper(models.TextChoices):
        A4 = "A4", "A4"
        LETTER = "letter"

    logo = models.ForeignKey(RawFile, models.PROTECT, null=True, blank=True, related_name="+")
    paper = models.CharField("paper size", max_length=10, choices=Paper, default=Paper.A4)
    pattern = models.CharField(
        "number pattern",
        max_length=30,
        default="C-{year}-####",
        validators=[
            RegexValidator(
                rf"\A(?![_-]){_PART}#+{_PART}\Z", "Use letters, digits, - and _, {year}, and one row of #."
            )
        ],
        help_text="#### is the running number, which never starts again.",
    )

    def __str__(self) -> str:
        return "Letterhead"

    @classmethod
    def get(cls) -> "Letterhead":
        return cls.objects.first() or cls()

    def number(self, year: int, sequence: int) -> str:
        return re.sub("#+", lambda row: str(sequence).zfill(len(row[0])), self.pattern).replace(
            "{year}", str(year)
        )


class SigningKey(Record):
    """The public part. The private one is a file in the data folder."""

    changeable = ()
    fingerprint = models.CharField(max_length=64, unique=True)
    subject = models.CharField(max_length=500)
    added = models.DateTimeField(default=timezone.now)
    expires = models.DateTimeField()
    anchor = models.TextField(help_text="The certificate to trust, as PEM.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Signing key {self.fingerprint[:16]}"


class Certificate(Record):
    """Whether it stands is its run's state, so that this record never changes."""

    changeable = ()
    sequence = models.PositiveIntegerField(unique=True)
    number = models.CharField(max_length=60, unique=True)
    token = models.CharField(max_length=40, unique=True, help_text="In the address of its public page.")
    run = models.OneToOneField(Run, models.PROTECT, related_name="certificate")
    result = models.ForeignKey(Result, models.PROTECT, related_name="+")
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    issued = models.DateTimeField(db_index=True)
    snapshot = JSONText(help_text="All that it says beside the result, as it was on the day of issue.")
    key = models.ForeignKey(SigningKey, models.PROTECT, related_name="certificates")
    pdf = models.ForeignKey(RawFile, models.PROTECT, related_name="+")
    dcc = models.ForeignKey(RawFile, models.PROTECT, related_name="+")
    evidence = JSONText(help_text="By its path in the bundle, each stored file's id.")

    class Meta:
        ordering = ["-sequence"]

    def __str__(self) -> str:
        return f"Certificate {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.number])

    @property
    def status(self) -> str:
        return "issued" if self.run.state == State.APPROVED else self.run.state

    @property
    def withdrawal(self) -> Event | None:
        """Also where it was amended afterwards."""
        return self.run.events.filter(action=Event.Action.WITHDRAWN).last()

    @property
    def ending(self) -> Event | None:
        return self.run.events.filter(action=self.run.state).exclude(action=Event.Action.APPROVED).last()
