"""Lists and digital calibration certificates, from an uploaded file into the register."""

from typing import Any

from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.errors import Invalid
from api.conventions.operations import deed
from api.conventions.posting import Stated
from api.conventions.resource import Resource
from api.resources.assets import OF_ASSET, OutsideCalibrationSerializer
from certificates.dcc import importing as dcc_importing
from certificates.dcc import reading as dcc_reading
from methods.refusal import at
from metrology.accounts.models import Role, User
from metrology.register import files, importing
from metrology.register.import_views import ImportForm
from metrology.register.models import Asset, OutsideCalibration, RawFile

_LIST = shapes.joined(
    shapes.table({"kind": shapes.choice(importing.KINDS)}, ["kind"]), shapes.of_form(ImportForm)
)
_FILE = shapes.table({"file": shapes.ID}, ["file"])
_TAKEN = shapes.table(
    {
        "take": {
            "type": "object",
            "additionalProperties": shapes.TEXT,
            "description": "By a value's `index`, one of its `choices`.",
        },
        "same_item": shapes.FLAG
        | {"description": "Confirms that it is for this asset, where it does not name it."},
    }
)


class ListSerializer(serializers.Serializer[Any]):
    labels, ignored = (serializers.ListField(child=serializers.CharField()) for _ in range(2))
    rows = serializers.ListField(help_text="Each row's line, its cells as understood, and its errors.")
    faulty = serializers.IntegerField()


class DccSerializer(serializers.Serializer[Any]):
    laboratory, number = serializers.CharField(), serializers.CharField()
    dated, valid_through = serializers.DateField(), serializers.DateField(allow_null=True)
    items, identifications, remarks = (serializers.ListField(child=serializers.CharField()) for _ in range(3))
    values = serializers.SerializerMethodField()

    def get_values(self, stated: dcc_reading.Stated) -> list[dict[str, Any]]:
        return [
            {
                "index": index,
                "name": one.name,
                "unit": one.unit,
                "point": one.point,
                "choices": dcc_importing.choices(one),
            }
            | {key: float(number) for key, number in one.numbers.items()}
            for index, one in enumerate(stated.values)
        ]


class Imports(Resource):
    @deed(Role.TECHNICIAN, _LIST, ListSerializer, detail=False)
    def preview_list(self, user: User, stated: Stated) -> importing.Outcome:
        """How each row of a list is understood. Nothing changes."""
        return _attempt(user, stated, keep=False)

    @deed(Role.TECHNICIAN, _LIST, ListSerializer, 201, detail=False, url_path="list")
    def enter_list(self, user: User, stated: Stated) -> importing.Outcome:
        """Import all rows of a list, or none."""
        if (outcome := _attempt(user, stated, keep=True)).faulty:
            raise Invalid({f"file.{line}": errors for line, _, errors in outcome.rows if errors})
        return outcome

    @deed(Role.TECHNICIAN, _FILE, DccSerializer, detail=False, writes=False)
    def preview_dcc(self, user: User, stated: Stated) -> dcc_reading.Stated:
        """What another laboratory's DCC states. Nothing changes."""
        return _read(posting.taken(stated, "file", RawFile))

    @deed(
        Role.TECHNICIAN,
        shapes.joined(OF_ASSET, _FILE, _TAKEN),
        OutsideCalibrationSerializer,
        201,
        detail=False,
        url_path="dcc",
    )
    def enter_dcc(self, user: User, stated: Stated) -> OutsideCalibration:
        """Enter a DCC as an outside calibration, with the values that you take."""
        asset, file = posting.taken(stated, "asset", Asset), posting.taken(stated, "file", RawFile)
        found, take = _read(file), stated.get("take", {})
        choices = {str(index): dcc_importing.choices(value) for index, value in enumerate(found.values)}
        if wrong := [index for index, choice in take.items() if choice not in choices.get(index, ())]:
            raise Invalid({f"take.{wrong[0][:20]}": ["The DCC has no such value, or it cannot be that."]})
        if not (stated.get("same_item") or dcc_importing.names_asset(found, asset)):
            raise Invalid({"same_item": [f"The DCC does not name {asset}. Confirm that it is for it."]})
        return dcc_importing.enter(user, asset, file, found, {int(index): one for index, one in take.items()})


def _attempt(user: User, stated: Stated, keep: bool) -> importing.Outcome:
    kind = importing.KINDS[stated.pop("kind")]
    return importing.attempt(user, kind, **posting.filled(ImportForm, stated).cleaned_data, keep=keep)


def _read(file: RawFile) -> dcc_reading.Stated:
    with at(file.name):
        return dcc_reading.read(files.content(file))
