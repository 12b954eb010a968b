"""Jobs that a backup caught unfinished.

A restored laboratory may be a trial beside the real one, or come up weeks later. So it takes up again
only what computes, and of its own accord touches no instrument, not even to switch it off.
"""

from django.utils import timezone

from metrology.acquisition import safety
from metrology.agenda import digest
from metrology.jobs.models import Job
from metrology.jobs.queue import HANDLERS, UNFINISHED

CAUSE = "The laboratory was restored from a backup that was made during this job."


def settle() -> int:
    """Call it inside `trail.changing`. Gives how many jobs it ended."""
    unfinished, ended = Job.objects.filter(state__in=UNFINISHED), 0
    once_only = [kind for kind, handler in HANDLERS.items() if not handler.repeatable]
    for job in unfinished.filter(kind__in=once_only).order_by("pk"):
        ended += unfinished.filter(pk=job.pk).update(state=Job.State.FAILED)
        HANDLERS[job.kind].fail(job.subject, CAUSE)
    # The claims stay, so each such instrument "may still be on" until a technician has looked.
    ended += unfinished.filter(kind=safety.KIND).update(state=Job.State.FAILED)
    unfinished.filter(kind=digest.KIND).update(state=Job.State.FAILED)
    unfinished.update(state=Job.State.QUEUED, attempts=0, lease_until=timezone.now(), progress=0)
    return ended
