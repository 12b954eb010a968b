from django.conf import settings
from django.db import models
from django.utils import timezone

from metrology.audit.fields import JSONText


class Receipt(models.Model):
    """Bookkeeping: the answer to a request that made a record, in case that request is sent again."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200)
    request = models.CharField(max_length=64, help_text="Its hash.")
    answer = JSONText()
    at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_receipt_of_a_key")]

    def __str__(self) -> str:
        return f"Receipt {self.pk}"
