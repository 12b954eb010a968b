from collections.abc import Collection, Mapping
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from instruments.procedures.catalogue import PROCEDURES
from metrology.audit.fields import JSONText
from metrology.audit.records import Record
from metrology.register.models import Asset, RawFile
from metrology.runs.models import Run

PLAN_FORMAT = 1


class Acquisition(Record):
    class State(models.TextChoices):
        RUNNING = "running"
        COMPLETE = "complete"
        STOPPED = "stopped"
        FAILED = "failed"

    run = models.ForeignKey(Run, models.PROTECT, related_name="acquisitions")
    procedure = models.CharField(max_length=40)
    target = models.CharField(
        max_length=100, blank=True, help_text="The field of the run that gets its files."
    )
    target_label = models.CharField(max_length=400, blank=True)
    plan = JSONText(help_text="Its instruments by slot, its settings, and what simulators were to pretend.")
    identities = JSONText(default=dict, help_text="By slot, what the instrument answered.")
    simulated = models.BooleanField(default=False)
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    started = models.DateTimeField(default=timezone.now)
    ended = models.DateTimeField(null=True)
    state = models.CharField(max_length=20, choices=State, default=State.RUNNING)
    cause = models.TextField(blank=True, help_text="Why it is not complete.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Acquisition {self.pk}"

    def get_absolute_url(self) -> str:
        return f"{self.run.get_absolute_url()}#acquisition-{self.pk}"

    def may_change(self, fields: Collection[str], after: Mapping[str, Any]) -> bool:
        return self.state == self.State.RUNNING

    @property
    def title(self) -> str:
        return PROCEDURES[self.procedure].title


class AcquiredFile(Record):
    changeable = ()
    acquisition = models.ForeignKey(Acquisition, models.PROTECT, related_name="files")
    file = models.ForeignKey(RawFile, models.PROTECT, related_name="+")
    is_whole = models.BooleanField()
    is_log = models.BooleanField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.file} of {self.acquisition}"


# The rest is bookkeeping, which lasts only while instruments are in use.


class Claim(models.Model):
    """One job's hold on an instrument. It ends only once the instrument's output is known to be off."""

    asset = models.OneToOneField(Asset, models.PROTECT, related_name="claim")
    acquisition = models.ForeignKey(Acquisition, models.PROTECT, null=True, related_name="claims")
    address = models.CharField(max_length=200)
    doubt = models.TextField(blank=True, help_text="Why it may still be on, after its job has ended.")

    def __str__(self) -> str:
        return f"Claim on {self.asset}"


class Live(models.Model):
    acquisition = models.OneToOneField(Acquisition, models.CASCADE, related_name="live")
    stopped_by = models.CharField(max_length=150, blank=True)
    done = models.FloatField(default=0)
    step = models.CharField(max_length=300, default="Waiting for a worker")
    seconds_left = models.FloatField(null=True)
    curve = JSONText(default=list)

    def __str__(self) -> str:
        return f"Progress of {self.acquisition}"


class Journal(models.Model):
    """Readings as they come, so that they outlive the worker."""

    acquisition = models.ForeignKey(Acquisition, models.CASCADE, related_name="journal")
    file = models.CharField(max_length=100)
    text = models.TextField()
    is_log = models.BooleanField()
    ends = models.BooleanField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Lines of {self.file}"
