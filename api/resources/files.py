"""Uploads, and what is understood of them."""

from typing import Any

from django.http.response import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from api.conventions import shapes
from api.conventions.errors import Invalid, TooLarge
from api.conventions.operations import check_parameters, deed, download
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records, stored_file
from instruments.readers.grid import MAX_BYTES
from instruments.readers.kinds import KINDS
from instruments.readers.table import understand
from methods.refusal import Refusal
from metrology.accounts.models import Role, User
from metrology.audit import trail
from metrology.cases.directions import stated_directions
from metrology.cases.reading import document, headings
from metrology.register import files
from metrology.register.models import RawFile

_UPLOAD = shapes.table({"file": {"type": "string", "format": "binary"}}, ["file"])
_READING = shapes.table(
    {
        "kind": shapes.choice(KINDS),
        "columns": shapes.TEXT | {"description": "Headings for a file without any."},
        "directions": {"type": "object", "description": "`take`, `decimal_mark` and `sheet`, as in a run."},
    },
    ["kind"],
)


class FileSerializer(Fields):
    class Meta:
        model = RawFile
        fields = ["id", "name", "sha256", "size"]


class ReadingsSerializer(serializers.Serializer[Any]):
    rows = serializers.IntegerField()
    columns = serializers.DictField(help_text="The numbers, in SI units and °C.")
    units, sources = (serializers.DictField(child=serializers.CharField()) for _ in range(2))
    headings, notes = (serializers.ListField(child=serializers.CharField()) for _ in range(2))
    simulated, incomplete = (serializers.BooleanField() for _ in range(2))


class Files(Records):
    """Stored files: readings, documents and certificates."""

    queryset, serializer_class = RawFile.objects.all(), FileSerializer
    filterset_fields = ["sha256"]

    def get_parsers(self) -> Any:
        return super().get_parsers() if self.detail else [MultiPartParser()]

    @extend_schema(request={"multipart/form-data": _UPLOAD}, responses={201: FileSerializer})
    def create(self, request: Request) -> Response:
        """Upload one file. The same name and bytes give the same id. Role: technician or administrator."""
        if not self.user.administrator:  # who uploads the logo
            self.user.require(Role.TECHNICIAN)
        check_parameters(request, ())
        if len(uploads := request.FILES.getlist("file")) != 1:
            raise Invalid({"file": ["Send one file under this name, as multipart/form-data."]})
        name, size = uploads[0].name or "", uploads[0].size or 0
        try:
            files.check_size(name, size)
        except Refusal as refusal:
            raise TooLarge(str(refusal)) if size > MAX_BYTES else Invalid({"file": [str(refusal)]}) from None
        with trail.changing(self.user.username):
            return Response(FileSerializer(files.store(name, uploads[0].read())).data, 201)

    @download("application/octet-stream")
    def content(self) -> HttpResponseBase:
        """Its bytes, checked against their hash."""
        return stored_file(self.get_object())

    @deed(Role.TECHNICIAN, _READING, ReadingsSerializer, writes=False)
    def read(self, user: User, stated: Stated) -> dict[str, Any]:
        """What is understood of it as a data file of this kind. Nothing changes."""
        file, layout, directions = self.get_object(), KINDS[stated["kind"]], stated.get("directions", {})
        shapes.check({"directions": directions}, shapes.table({"directions": shapes.directions(layout)}))
        directed = stated_directions(directions | {"columns": headings(stated.get("columns", ""))}, layout)
        if (found := understand(file.name, files.content(file), layout, directed)).refusal:
            raise Refusal(found.refusal)
        return document(found)
