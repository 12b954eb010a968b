"""What an evaluation gave, and the records that it rests on."""

from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from metrology.audit.fields import JSONText, digest
from metrology.audit.records import Record
from metrology.cases.statements import stated_input
from metrology.reading_once import read_once
from metrology.register.models import Asset, Lot, RawFile, ReferenceValue
from metrology.runs.models.runs import Run


class Result(Record):
    """Evaluating again adds one. None is ever overwritten."""

    changeable = ()
    run = models.ForeignKey(Run, models.PROTECT, related_name="results")
    number = models.PositiveIntegerField()
    at = models.DateTimeField(default=timezone.now)
    case = JSONText()
    document = JSONText()
    figures = JSONText(help_text="An extract of the document, for work on thousands of results at once.")
    simulated = models.BooleanField()
    gives = models.CharField(
        max_length=40, blank=True, help_text="Which kind of calibration it is, where its method has several."
    )
    samples = models.TextField(blank=True, default="", help_text="Their names, a line each, for the search.")

    class Meta:
        ordering = ["run", "number"]
        constraints = [models.UniqueConstraint(fields=["run", "number"], name="one_result_of_a_number")]

    def __str__(self) -> str:
        return f"Result {self.number} of run {self.run_id}"

    def get_absolute_url(self) -> str:
        return reverse("result", args=[self.run_id, self.number])

    @property
    @read_once
    def loaded_links(self) -> list["Link"]:
        """With the records that they lead to."""
        of_values = (
            "value__certificate__asset",
            "value__certificate__document",
            "value__document",
            "value__lot",
        )
        related = self.links.select_related(*of_values, "lot", "asset", "file", "calibration__run__item")
        links = list(related.prefetch_related("value__corrections"))
        for used in (link.calibration for link in links if link.calibration):
            if used.run.result_id == used.pk:  # or it would be read a second time
                used.run.result = used
        return links

    @property
    def temperature(self) -> str:
        """A method may state its results for its calibration's temperature, and not for that of the work."""
        if (stated := self.document["temperature"]) is None:
            return ""
        own = self.case.get("temperature", stated)
        worked = stated_input(own, id="temperature").value if isinstance(own, dict) else own
        return f"{stated:g} °C" + f", from work at {worked:g} °C" * (f"{worked:g}" != f"{stated:g}")

    @property
    def sha256(self) -> str:
        return digest(self.document)

    def audited(self) -> dict[str, Any]:
        return super().audited() | {
            "case": f"SHA-256 {digest(self.case)}",
            "document": f"SHA-256 {self.sha256}",
            "figures": f"SHA-256 {digest(self.figures)}",
        }


class Link(Record):
    """One record that a result rests on."""

    changeable = ()
    result = models.ForeignKey(Result, models.PROTECT, related_name="links")
    role = models.CharField(max_length=40)
    name = models.CharField(max_length=300, blank=True, help_text="What the case calls it.")
    calibration = models.ForeignKey(Result, models.PROTECT, null=True, related_name="users", db_index=False)
    lot = models.ForeignKey(Lot, models.PROTECT, null=True, related_name="links", db_index=False)
    value = models.ForeignKey(ReferenceValue, models.PROTECT, null=True, related_name="links", db_index=False)
    asset = models.ForeignKey(Asset, models.PROTECT, null=True, related_name="links", db_index=False)
    file = models.ForeignKey(RawFile, models.PROTECT, null=True, related_name="links")

    class Meta:
        ordering = ["pk"]
        indexes = [
            *(models.Index(fields=[key, "result"]) for key in ("calibration", "lot", "value", "asset")),
            models.Index(fields=["asset", "role", "result"]),
        ]

    def __str__(self) -> str:
        return (
            f"{self.result} rests on {self.calibration or self.lot or self.value or self.asset or self.file}"
        )
