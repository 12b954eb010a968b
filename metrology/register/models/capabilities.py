from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from methods.catalogue import METHODS
from metrology.audit.records import Record
from metrology.report.handy_units import from_typed


class Capability(Record):
    """The least expanded uncertainty that the laboratory may report for one kind of result."""

    method = models.CharField(max_length=40)
    quantity = models.CharField(
        max_length=200, help_text="Such as conductivity, or the name of a formula's result."
    )
    unit = models.CharField(
        max_length=40,
        blank=True,
        help_text="For a comparison or formula: only for results in this unit, such as °C.",
    )
    U = models.FloatField(
        "least U",
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text="In the unit in which the result is shown.",
    )
    relative_U = models.FloatField(
        "least relative U", null=True, blank=True, validators=[MinValueValidator(0), MaxValueValidator(1)]
    )
    in_force = models.BooleanField(default=True)

    class Meta:
        ordering = ["method", "quantity", "pk"]

    def __str__(self) -> str:
        return f"Capability for {self.quantity} by {self.method}"

    def clean(self) -> None:
        if not (self.U or self.relative_U):
            raise ValidationError("Give a least U, a least relative U, or both.")
        results = METHODS[self.method].results if self.method in METHODS else {}
        self.quantity = METHODS[self.method].key_of(self.quantity) if results else self.quantity
        if results and self.quantity not in results:
            raise ValidationError({"quantity": f"This method's results: {', '.join(results.values())}."})
        if self.unit and self.method in METHODS and METHODS[self.method].matter:
            raise ValidationError({"unit": "This method's results have one unit each. Leave this empty."})

    @property
    def shown_unit(self) -> str:
        return self.unit or METHODS[self.method].unit(self.quantity) or "the result's"

    @property
    def method_title(self) -> str:
        return METHODS[self.method].title

    @classmethod
    def table(cls, method: str, results: list[str]) -> dict[str, list[dict[str, Any]]]:
        """Those in force, as a case states them."""
        found: dict[str, list[dict[str, Any]]] = {}
        for row in cls.objects.filter(method=method, quantity__in=results, in_force=True):
            stated = {"U": row.U or 0.0, "relative_U": row.relative_U or 0.0, "unit": row.unit}
            found.setdefault(row.quantity, []).append(from_typed(METHODS[method], row.quantity, stated))
        return found
