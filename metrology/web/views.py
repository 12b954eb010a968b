from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from metrology.jobs.queue import unfinished
from metrology.web.health import DOWN, report


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    found = report()
    return JsonResponse(found, status=503 if DOWN in found.values() else 200)


def progress_of(kind: str, subject: int) -> JsonResponse:
    """What a page asks for while it waits for a job."""
    job = unfinished(kind, subject)
    return JsonResponse(
        {"running": True, "progress": job.progress, "step": job.step} if job else {"running": False}
    )
