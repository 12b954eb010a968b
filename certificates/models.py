from django.conf import settings
from django.db import models
from django.urls import reverse

from metrology.audit.fields import JSONText
from metrology.audit.records import Record
from metrology.register.models import RawFile
from metrology.runs.models import Result, Run


class Certificate(Record):
    changeable = ()
    sequence = models.PositiveIntegerField(unique=True)
    number = models.CharField(max_length=40, unique=True)
    run = models.ForeignKey(Run, models.PROTECT, related_name="certificates")
    result = models.ForeignKey(Result, models.PROTECT, related_name="+")
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    issued = models.DateTimeField()
    snapshot = JSONText(help_text="All that it says beside the result, as it was on the day of issue.")
    pdf = models.ForeignKey(RawFile, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-sequence"]

    def __str__(self) -> str:
        return f"Certificate {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.number])
