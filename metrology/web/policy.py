"""The content security policy: a page runs only this server's own scripts, and talks to no other."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

PAGES = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'self'"
)
OTHERS = {
    "image/svg+xml": "default-src 'none'; style-src 'unsafe-inline'",  # as plots are drawn
    "application/pdf": "frame-ancestors 'self'",  # more would stop a browser's own viewer
}


class ContentPolicyMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        response["Content-Security-Policy"] = OTHERS.get(response.get("Content-Type", ""), PAGES)
        return response
