from django.db import models
from django.urls import reverse

from metrology.audit.records import Record


class RawFile(Record):
    """Bytes as they were received. They live in the file store under their hash."""

    changeable = ()
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.BigIntegerField()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("file", args=[self.pk])
