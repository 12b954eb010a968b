"""A login ends when its owner has done nothing for a while. A page that only follows a job does nothing."""

import time
from collections.abc import Callable

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

NOTED_EVERY = 60  # seconds


class IdleMiddleware:
    """Saving a session moves its end."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        by_a_person = request.method == "POST" or "text/html" in request.headers.get("Accept", "")
        if by_a_person and request.session.accessed and request.user.is_authenticated:
            now = time.time()
            if now - request.session.get("active_at", 0) >= NOTED_EVERY:
                request.session["active_at"] = now
        return response


@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def presence(request: HttpRequest) -> HttpResponse:
    """An open page asks whose login holds, and posts here while someone types."""
    return JsonResponse({"user": request.user.get_username(), "csrf": get_token(request)})
