from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from metrology.accounts.models import Laboratory
from metrology.version import VERSION


class LaboratoryMiddleware:
    """Shows times in the laboratory's zone, and lets a borrowed password do nothing but change itself."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path == reverse("health"):  # it must answer without a database
            return self.get_response(request)
        borrowed = getattr(request.user, "must_change_password", False)
        if borrowed and request.path not in (reverse("password"), reverse("logout")):
            return redirect("password")
        with timezone.override(Laboratory.get().zone):
            return self.get_response(request)


def laboratory(request: HttpRequest) -> dict[str, Any]:
    return {"laboratory": Laboratory.get(), "is_demo": settings.DEMO, "version": VERSION}
