"""Every error is one JSON object: a `code`, a sentence, and the faults by field."""

import sys
from collections.abc import Mapping
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions

from methods.refusal import Refusal
from metrology import outage
from metrology.accounts.logins import WINDOW, Guessing
from metrology.web.editing import sentence

CODES = {
    400: "invalid",
    401: "unauthenticated",
    403: "forbidden",
    404: "not-found",
    405: "wrong-method",
    409: "refused",
    413: "too-large",
    415: "wrong-media-type",
    429: "too-often",
    500: "failed",
    503: "unavailable",
}
WHOLE = ""
"""The place of a fault that belongs to no one field."""


class Invalid(Exception):
    """`faults` has the messages by their place, such as entries.samples.0.ratio."""

    def __init__(self, faults: Mapping[str, list[str]]) -> None:
        self.faults = faults


class TooLarge(exceptions.APIException):
    status_code = 413


def problem(
    status: int, detail: str, fields: Mapping[str, list[str]] | None = None, **options: Any
) -> JsonResponse:
    return JsonResponse(
        {"code": CODES[status], "detail": detail, "fields": fields or {}}, status=status, **options
    )


def answer(error: Exception, context: Any) -> HttpResponse | None:
    if isinstance(error, exceptions.ValidationError) and isinstance(error.detail, dict):  # of a filter
        error = Invalid({str(key): [str(one) for one in own] for key, own in error.detail.items()})
    if isinstance(error, Invalid):
        detail = " ".join(
            f"{place}: {' '.join(own)}".removeprefix(": ") for place, own in error.faults.items()
        )
        return problem(400, detail, {place: own for place, own in error.faults.items() if place != WHOLE})
    if cause := outage.cause(error):
        return problem(503, cause)
    if isinstance(error, Guessing):
        return problem(429, str(error), headers={"Retry-After": f"{WINDOW.total_seconds():.0f}"})
    if isinstance(error, exceptions.APIException):
        response = problem(error.status_code, str(error.detail))
        if response.status_code == 401:
            response["WWW-Authenticate"] = "Bearer"
        if wait := getattr(error, "wait", None):
            response["Retry-After"] = f"{wait:.0f}"
        return response
    for kind, status in ((Refusal, 409), (PermissionDenied, 403), (Http404, 404), (SuspiciousOperation, 400)):
        if isinstance(error, kind):
            return problem(status, sentence(str(error)) or "There is no such record.")
    return None


@login_not_required
@csrf_exempt
def no_route(request: HttpRequest) -> HttpResponse:
    """In place of a redirect, which would turn a POST into a GET."""
    return problem(404, "There is no such route. Routes end with a slash, and /api/v1/docs/ lists them.")


def server_error(request: HttpRequest) -> HttpResponse:
    """Of the pages too. It asks nothing of the database, which may be the cause."""
    cause = outage.cause(sys.exception())
    status = 503 if cause else 500
    if request.path.startswith("/api/"):
        return problem(status, cause or "The software failed, and the cause is in the server's log.")
    return HttpResponse(render_to_string("500.html", {"cause": cause}), status=status)
