"""What the routes of each kind of record start from."""

import io
from typing import Any

from django.db import models
from django.db.models import QuerySet
from django.http import FileResponse
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.filters import BaseFilterBackend
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from api.conventions import paging
from api.conventions.authentication import Bearer
from api.conventions.operations import check_parameters
from metrology.accounts.access import user_of
from metrology.accounts.models import User
from metrology.audit.fields import JSONText
from metrology.register import files
from metrology.register.models import RawFile
from metrology.web.search.matching import searched


class Fields(serializers.ModelSerializer[Any]):
    """Only ever for answers: requests go through the pages' forms."""

    serializer_field_mapping = serializers.ModelSerializer.serializer_field_mapping | {
        models.EmailField: serializers.CharField,  # it may be empty
        JSONText: serializers.JSONField,
    }

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        kind, options = super().build_standard_field(field_name, model_field)
        kept = {key: options[key] for key in ("help_text", "allow_null") if key in options}
        if "choices" in options:  # as text, so that a later version may add one
            kind = serializers.CharField
            kept["help_text"] = f"Such as: {', '.join(dict(options['choices']))}."
        return kind, kept | {"read_only": True}

    def build_relational_field(self, field_name: str, relation_info: Any) -> Any:
        optional = relation_info.model_field is None or relation_info.model_field.null
        return serializers.PrimaryKeyRelatedField, {"read_only": True, "allow_null": optional}


class Search(BaseFilterBackend):
    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> QuerySet[Any]:
        return searched(queryset, text) if (text := request.query_params.get("q")) else queryset

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        about = "Words that must all occur, as in the search box of its page."
        found = {
            "name": "q",
            "in": OpenApiParameter.QUERY,
            "description": about,
            "schema": {"type": "string"},
        }
        return [found] * view.is_searched


class Resource(GenericViewSet[Any]):
    authentication_classes = [Bearer]
    lookup_value_converter = "int"

    @property
    def user(self) -> User:
        return user_of(self.request)

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if request.user.is_authenticated:
            self.admit(self.user)

    def admit(self, user: User) -> None:
        user.require_any_role()


class Records(Resource):
    """A list, and each record of it."""

    brief: type[serializers.BaseSerializer[Any]] | None = None
    """For the list, where the whole record is long."""
    is_searched = False
    filter_backends, pagination_class = [DjangoFilterBackend, Search], paging.ById

    def get_serializer_class(self) -> Any:
        return (self.action == "list" and self.brief) or self.serializer_class

    def list(self, request: Request) -> Response:
        filters = DjangoFilterBackend().get_filterset_class(self, self.get_queryset())
        known = [*(filters.base_filters if filters else ()), *["q"] * self.is_searched, *paging.PARAMETERS]
        check_parameters(request, known)
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset()))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    def retrieve(self, request: Request, **path: Any) -> Response:
        check_parameters(request, ())
        return Response(self.get_serializer(self.get_object()).data)


def stored_file(file: RawFile, media_type: str = "application/octet-stream") -> FileResponse:
    return attachment(files.content(file), file.name, media_type)


def attachment(data: bytes, name: str, media_type: str) -> FileResponse:
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=name, content_type=media_type)
