"""Tables that are no records: the audit trail does not follow them."""

from django.conf import settings
from django.db import models

from metrology.audit.fields import JSONText
from metrology.register.models import Asset
from metrology.runs.models.runs import Run


class Due(models.Model):
    """What an asset's history says, kept here so that thousands can be sorted by it."""

    asset = models.OneToOneField(Asset, models.CASCADE, primary_key=True, related_name="due")
    last_day = models.DateField(null=True, db_index=True)

    def __str__(self) -> str:
        return f"Due date of {self.asset}"


class Typed(models.Model):
    """A run's form as it stands while someone types, right or wrong."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.UUIDField(help_text="Of one opened form.")
    format = models.PositiveSmallIntegerField(default=1)
    address = models.CharField(max_length=200)
    title = models.CharField(max_length=300)
    controls = JSONText(help_text="By name, their values.")
    at = models.DateTimeField(auto_now=True)
    saved_as = models.ForeignKey(Run, models.CASCADE, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_state_of_a_form")]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return f"{self.address}?resume={self.key}"
