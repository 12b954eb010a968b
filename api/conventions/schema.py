"""The OpenAPI schema, and the page on which to browse it. Neither holds anything of the laboratory."""

from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from drf_spectacular import openapi
from drf_spectacular.generators import SchemaGenerator

from api.conventions import shapes
from api.conventions.errors import CODES
from api.conventions.operations import OWN
from api.conventions.run_entries import components

_FAULTS = {"type": "object", "additionalProperties": {"type": "array", "items": shapes.TEXT}}
_PROBLEM = {"code": shapes.choice(CODES.values()), "detail": shapes.TEXT, "fields": _FAULTS}


class Described(openapi.AutoSchema):
    def _get_response_for_code(self, serializer: Any, *arguments: Any, **options: Any) -> Any:
        own = getattr(self.view, "serializer_class", None) if serializer == OWN else serializer
        return super()._get_response_for_code(own, *arguments, **options)

    def _is_list_view(self, serializer: Any = None) -> bool:
        return getattr(self.view, "action", "") == "list" or bool(getattr(serializer, "many", False))


def complete(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Adds what is built from the forms, and the error that any route may give."""
    result["components"]["schemas"] |= (
        shapes.COMPONENTS | components() | {"Problem": shapes.table(_PROBLEM, _PROBLEM)}
    )
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Problem"}}}
    for operation in (one for path in result["paths"].values() for one in path.values()):
        operation["responses"]["default"] = {"description": "An error.", "content": content}
        if "requestBody" in operation:
            operation["requestBody"]["required"] = True
    return result


@cache
def document() -> dict[str, Any]:
    return SchemaGenerator().get_schema(public=True)


@login_not_required
@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    return JsonResponse(document())


@login_not_required
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")
