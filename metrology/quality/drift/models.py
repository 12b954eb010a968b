from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse

from metrology.audit.records import Record
from metrology.register.models import Asset


class DriftLimit(Record):
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="drift_limits")
    quantity = models.CharField(max_length=300, help_text="As its tracks name it.")
    limit = models.FloatField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1e-30)],
        help_text="By how much it may move after a calibration. Empty: by that calibration's U.",
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["asset", "quantity"], name="one_limit_of_a_quantity")]

    def __str__(self) -> str:
        return f"Limit of drift of {self.asset}: {self.quantity}"

    def get_absolute_url(self) -> str:
        return reverse("asset-drift", args=[self.asset_id])
