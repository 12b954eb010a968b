from django.db import models

WAITING = "Waiting for a worker"


class Job(models.Model):
    """Bookkeeping, not a record: what a job does goes into the trail through the records that it changes."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=40)
    subject = models.BigIntegerField(help_text="The id of the record that it works on.")
    actor = models.CharField(max_length=150)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    lease_until = models.DateTimeField(help_text="After this, the sweeper sends the job again.")
    progress = models.FloatField(default=0)
    step = models.CharField(max_length=300, default=WAITING)
    failure = models.TextField(blank=True, default="", help_text="Why it failed.")

    class Meta:
        indexes = [models.Index(fields=["kind", "subject"])]

    def __str__(self) -> str:
        return f"Job {self.pk}"


class Heartbeat(models.Model):
    """When a worker last told that it serves a queue."""

    process = models.CharField(max_length=32)
    computer = models.CharField(max_length=255)
    queue = models.CharField(max_length=40)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Worker on {self.computer}"
