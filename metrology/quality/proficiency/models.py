from functools import cached_property

from django.db import models
from django.urls import reverse

from methods.uncertainty.agreement import Agreement, agreement
from methods.uncertainty.estimate import Estimate, estimate
from methods.uncertainty.quantity import Quantity
from metrology.audit.fields import JSONText
from metrology.audit.records import Record
from metrology.cases.statements import stated_input
from metrology.register.models import RawFile
from metrology.report.handy_units import as_shown
from metrology.report.sheet import Document
from metrology.runs.models import Result


class Round(Record):
    """One certified value of the laboratory, against the value that others assigned to the same sample."""

    class Kind(models.TextChoices):
        TEST = "test", "Proficiency test"
        COMPARISON = "comparison", "Comparison with another laboratory"

    changeable = ("withdrawn",)
    kind = models.CharField(max_length=20, choices=Kind)
    provider = models.CharField("provider or laboratory", max_length=200)
    name = models.CharField("round or report", max_length=200)
    result = models.ForeignKey(Result, models.PROTECT, related_name="rounds")
    sample = models.CharField(max_length=300)
    quantity = models.CharField(max_length=200)
    assigned = JSONText(help_text="In the unit in which the result is shown.")
    document = models.ForeignKey(RawFile, models.PROTECT, null=True, blank=True, related_name="+")
    withdrawn = models.TextField(blank=True, help_text="Why, if it is.")

    class Meta:
        ordering = ["-result__run__work_date", "-pk"]

    def __str__(self) -> str:
        return f"{self.name} of {self.provider}"

    def get_absolute_url(self) -> str:
        return reverse("proficiency")

    @cached_property
    def entry(self) -> Document:
        entry = self.result.document["samples"][self.sample][self.quantity]
        return as_shown(self.result.run.declaration, self.quantity, entry)

    @cached_property
    def theirs(self) -> Estimate:
        """With the coverage factor that they stated, if they did."""
        stated = stated_input(self.assigned, id="assigned")
        found = estimate(Quantity.of(stated))
        return Estimate(found.quantity, found.u, found.dof, stated.k or found.k)

    @cached_property
    def scores(self) -> Agreement:
        entry = self.entry
        ours = Estimate(
            Quantity.exact(entry["value"]),
            entry["u"],
            1.0,
            entry["coverage_factor"],
            entry["capability"] or 0.0,
        )
        return agreement(ours, self.theirs, independent=True)

    @property
    def verdict(self) -> str:
        """By ISO 13528: the worse of the two scores."""
        if not self.scores.satisfactory or abs(self.scores.zeta) >= 3:
            return "unsatisfactory"
        return "questionable" if abs(self.scores.zeta) > 2 + 1e-12 else "satisfactory"
