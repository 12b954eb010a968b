from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_safe

from metrology.jobs.queue import unfinished


@login_not_required
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"database": "down"}, status=503)
    return JsonResponse({"database": "ok"})


def progress_of(kind: str, subject: int) -> JsonResponse:
    """What a page asks for while it waits for a job."""
    job = unfinished(kind, subject)
    return JsonResponse(
        {"running": True, "progress": job.progress, "step": job.step} if job else {"running": False}
    )
