"""Jobs that a backup caught unfinished.

A restored laboratory may be a trial beside the real one, or come up weeks later. So it takes up again
only what computes, and of its own accord touches no instrument, not even to switch it off.
"""

from django.utils import timezone

from metrology.agenda import digest
from metrology.jobs.models import WAITING, Heartbeat, Job
from metrology.jobs.queue import HANDLERS, UNFINISHED

CAUSE = "The laboratory was restored from a backup that was made during this job."


def settle() -> int:
    """Call it inside `trail.changing`. Gives how many jobs at the bench it ended."""
    Heartbeat.objects.all().delete()
    unfinished = Job.objects.filter(state__in=UNFINISHED)
    failed = {"state": Job.State.FAILED, "failure": CAUSE}
    at_the_bench = [kind for kind, handler in HANDLERS.items() if handler.bench]
    ended = unfinished.filter(kind__in=at_the_bench).count()
    once_only = [kind for kind, handler in HANDLERS.items() if not handler.repeatable]
    for job in unfinished.filter(kind__in=once_only).order_by("pk"):
        unfinished.filter(pk=job.pk).update(**failed)
        HANDLERS[job.kind].fail(job.subject, CAUSE)
    # With no job to switch it off, an instrument "may still be on" until a technician has looked.
    unfinished.filter(kind__in=[*at_the_bench, digest.KIND]).update(**failed)
    unfinished.update(
        state=Job.State.QUEUED, attempts=0, lease_until=timezone.now(), progress=0, step=WAITING
    )
    return ended
