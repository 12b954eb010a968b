"""The three kinds of route: one that reads, one that gives a file, and a deed."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.conventions import retries, shapes
from api.conventions.errors import Invalid
from api.conventions.shapes import Shape
from metrology.accounts.access import user_of
from metrology.accounts.models import Role, User
from metrology.audit import trail

Handler = Callable[..., Any]
_ROUTED = ("list", "retrieve", "create", "partial_update")  # a router knows these by name
NOTHING = shapes.table({})
OWN = "own"
"""Stands for the serializer of the resource to which a route belongs."""


def reading(
    gives: Any, detail: bool = True, query: Shape = NOTHING, **routing: Any
) -> Callable[[Handler], Any]:
    """The handler's answer goes through the serializer `gives`; without one, it is a JSON document."""

    def decorate(handler: Handler) -> Any:
        @wraps(handler)
        def view(self: Any, request: Request, **path: Any) -> Response:
            found = handler(self, **_query(request, query))
            return Response(_serialized(gives, found) if gives else found)

        described = extend_schema(
            responses=gives or OpenApiTypes.OBJECT, parameters=_parameters(query), filters=False
        )
        return described(_routed(view, "get", detail, **routing))

    return decorate


def download(
    media_type: str, detail: bool = True, query: Shape = NOTHING, **routing: Any
) -> Callable[[Handler], Any]:
    def decorate(handler: Handler) -> Any:
        @wraps(handler)
        def view(self: Any, request: Request, **path: Any) -> Any:
            return handler(self, **_query(request, query))

        described = extend_schema(
            responses={(200, media_type): OpenApiTypes.BINARY}, parameters=_parameters(query)
        )
        return described(_routed(view, "get", detail, **routing))

    return decorate


def deed(
    role: Role | None,
    takes: Shape | str = NOTHING,
    gives: Any = None,
    status: int = 200,
    detail: bool = True,
    needs_key: bool = False,
    writes: bool = True,
    **routing: Any,
) -> Callable[[Handler], Any]:
    """The handler gets the user and the checked JSON, and gives a record. All of it is done, or nothing.

    Where `takes` is the name of a schema, the handler checks against it. `role` is asked for first, so that
    someone without it is told so, whatever they sent.
    """
    shape = takes if isinstance(takes, dict) else None
    # A wrong password must stay on record, so such a deed opens its own transaction afterwards.
    signs = bool(shape and "password" in shape.get("properties", ()))
    repeatable = status == 201 and not signs

    def decorate(handler: Handler) -> Any:
        @wraps(handler)
        def view(self: Any, request: Request, **path: Any) -> Response:
            user: User = user_of(request, role)
            check_parameters(request, ())
            stated = {} if request.stream is None else request.data
            shapes.check(stated, shape or {"type": "object"})

            def act() -> Any:
                return _serialized(gives or self.serializer_class, handler(self, user, dict(stated)))

            if signs or not writes:
                return Response(act(), status)
            with trail.changing(user.username):
                return Response(retries.once(request, user, act, needs_key) if repeatable else act(), status)

        key = OpenApiParameter(
            retries.HEADER, {"type": "string", "pattern": retries.PATTERN}, "header", needs_key
        )
        view.__doc__ = " ".join(filter(None, (handler.__doc__, role and f"Role: {role.label.lower()}.")))
        body = shape or {"$ref": f"#/components/schemas/{takes}"}
        described = extend_schema(
            request={"application/json": body} if takes != NOTHING else None,
            responses={status: gives or OWN},
            parameters=[key] * repeatable,
            filters=False,
        )
        return described(_routed(view, "post", detail, **routing))

    return decorate


def check_parameters(request: Request, known: Collection[str], lists: Collection[str] = ()) -> None:
    """A filter that is misspelt, or stated twice, would give a list that looks right."""
    wanted = f"No such parameter. Here are: {', '.join(known) or 'none'}."
    if unknown := [name for name in request.query_params if name not in known]:
        raise Invalid({name[:60]: [wanted] for name in unknown[: shapes.MAX_FAULTS]})
    if twice := [name for name, texts in request.query_params.lists() if texts[1:] and name not in lists]:
        raise Invalid({name: ["It is stated twice."] for name in twice})


def _query(request: Request, shape: Shape) -> dict[str, Any]:
    known = shape["properties"]
    check_parameters(request, known, [name for name in known if "items" in known[name]])

    def typed(text: str, own: Shape) -> Any:
        return int(text) if own["type"] == "integer" and text.isdecimal() and len(text) < 20 else text

    stated = {}
    for name, texts in request.query_params.lists():
        own = known[name]
        stated[name] = (
            [typed(text, own["items"]) for text in texts] if "items" in own else typed(texts[0], own)
        )
    shapes.check(stated, shape)
    return stated


def _routed(view: Handler, method: Any, detail: bool, **routing: Any) -> Any:
    if view.__name__ in _ROUTED:
        return view
    routing.setdefault("url_path", view.__name__.replace("_", "-"))
    return action([method], detail, pagination_class=None, filter_backends=(), **routing)(view)


def _parameters(query: Shape) -> list[OpenApiParameter]:
    return [
        OpenApiParameter(name, shape, required=name in query.get("required", ()), explode=True)
        for name, shape in query["properties"].items()
    ]


def _serialized(serializer: Any, found: Any) -> Any:
    """Of a class, or of an instance with `many`."""
    return (serializer() if isinstance(serializer, type) else serializer).to_representation(found)
