from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from metrology.accounts.access import user_of
from metrology.accounts.models import Laboratory
from metrology.reading_once import only_reading
from metrology.version import VERSION

OWN_ACCOUNT = ("account", "codes", "token-revoke")


class LaboratoryMiddleware:
    """Shows times in the laboratory's zone, and keeps the laboratory's records from two kinds of account.

    A password that an administrator set can only change itself. An account without a role sees only itself.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path == reverse("health"):  # it must answer without a database
            return self.get_response(request)
        with (
            timezone.override(Laboratory.get().zone),
            only_reading() if request.method == "GET" else nullcontext(),
        ):
            return self.get_response(request)

    def process_view(self, request: HttpRequest, view: Any, *_: Any) -> HttpResponse | None:
        route = request.resolver_match and request.resolver_match.url_name
        if not getattr(view, "login_required", True) or route in ("password", "logout"):
            return None
        if user_of(request).must_change_password:
            return redirect("password")
        if route not in OWN_ACCOUNT:
            user_of(request).require_any_role()
        return None


def laboratory(request: HttpRequest) -> dict[str, Any]:
    return {"laboratory": Laboratory.get(), "is_demo": settings.DEMO, "version": VERSION}
