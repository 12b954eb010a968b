from datetime import date, timedelta

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from methods.catalogue import METHODS
from methods.declaration import Method
from metrology.audit.records import Record
from metrology.register.models import Asset, Lot
from metrology.runs.models import Run


class ControlChart(Record):
    """Its limits never change. New limits are a new chart."""

    changeable = ("ended",)
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="charts", verbose_name="sensor")
    lot = models.ForeignKey(Lot, models.PROTECT, related_name="charts", verbose_name="control liquid")
    method = models.CharField(max_length=40)
    quantity = models.CharField(max_length=40)
    temperature = models.FloatField(
        "temperature (°C)", validators=[MinValueValidator(-273.15), MaxValueValidator(4000)]
    )
    centre = models.FloatField(help_text="In the unit in which the result is shown.")
    s = models.FloatField(
        "standard deviation s",
        validators=[MinValueValidator(1e-12)],
        help_text="Of checks on different days. The warning limits are at 2 s, the action limits at 3 s.",
    )
    every = models.PositiveSmallIntegerField(
        "days between checks",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(3660)],
    )
    begun = models.DateField()
    ended = models.TextField(blank=True, help_text="Why, if it is.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Control chart {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("chart", args=[self.pk])

    def clean(self) -> None:
        if self.method in METHODS and self.asset_id and self.asset.kind not in self.declaration.item_kinds:
            raise ValidationError({"asset": f"{self.asset} is not used in this method."})

    @property
    def declaration(self) -> Method:
        return METHODS[self.method]

    @property
    def label(self) -> str:
        return self.declaration.results[self.quantity]

    @property
    def unit(self) -> str:
        return self.declaration.unit(self.quantity)

    @property
    def next_check(self) -> date | None:
        last = self.points.last()
        return self.check_after(last.run.work_date if last else None)

    def check_after(self, last: date | None) -> date | None:
        return None if self.ended or self.every is None else (last or self.begun) + timedelta(self.every)


class ControlPoint(Record):
    changeable = ("decision", "decided_by")
    chart = models.ForeignKey(ControlChart, models.PROTECT, related_name="points")
    run = models.ForeignKey(Run, models.PROTECT, related_name="points")
    value = models.FloatField()
    unit = models.CharField(max_length=40, blank=True)
    verdict = models.CharField(max_length=10, db_index=True)
    cause = models.CharField(max_length=200, blank=True)
    decision = models.TextField(blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["run__work_date", "pk"]

    def __str__(self) -> str:
        return f"Check in run {self.run_id}"

    def get_absolute_url(self) -> str:
        return self.chart.get_absolute_url()

    @property
    def score(self) -> float:
        return (self.value - self.chart.centre) / self.chart.s

    @property
    def is_undecided(self) -> bool:
        return self.verdict == "failed" and not self.decision
