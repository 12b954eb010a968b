"""Pages by id, the newest first. A deep page is as quick as the first, and new records shift none."""

from typing import Any

from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from api.conventions.errors import Invalid
from api.conventions.shapes import MAX_ID

USUAL, MOST = 50, 200
PARAMETERS = {
    "limit": (MOST, f"Records on a page: {USUAL} if left out."),
    "before": (MAX_ID, "Only smaller ids."),
}


class ById(BasePagination):
    next: str | None = None

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        limit, before = _number(request, "limit") or USUAL, _number(request, "before")
        found = list((queryset.filter(pk__lt=before) if before else queryset).order_by("-pk")[: limit + 1])
        if len(found) > limit:
            self.next = replace_query_param(request.build_absolute_uri(), "before", found[limit - 1].pk)
        return found[:limit]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        parts = {
            "results": schema,
            "next": {"type": ["string", "null"], "description": "The next page's address."},
        }
        return {"type": "object", "required": list(parts), "properties": parts}

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        return [
            {
                "name": name,
                "in": "query",
                "description": about,
                "schema": {"type": "integer", "minimum": 1, "maximum": most},
            }
            for name, (most, about) in PARAMETERS.items()
        ]


def _number(request: Request, name: str) -> int | None:
    if (text := request.query_params.get(name)) is None:
        return None
    most = PARAMETERS[name][0]
    if not (text.isdecimal() and len(text) < 20 and 1 <= int(text) <= most):
        raise Invalid({name: [f"Give a whole number from 1 to {most}."]})
    return int(text)
