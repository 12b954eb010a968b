"""Assets, their events, and their outside calibrations."""

from typing import Any

from django.http.response import HttpResponseBase
from django_filters import rest_framework as filters
from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.operations import deed, download, reading
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records, attachment
from certificates import labelling
from metrology.accounts.models import Role, User
from metrology.acquisition import connection_test, safety
from metrology.acquisition.models import Claim
from metrology.register import keeping
from metrology.register.forms import AssetForm, EventForm, OutsideForm
from metrology.register.models import Asset, AssetEvent, OutsideCalibration
from metrology.runs import history, probes
from metrology.web.editing import ReasonForm, RecordForm

OF_ASSET = shapes.table({"asset": shapes.ID}, ["asset"])
LABELS = shapes.table({"id": shapes.list_of(shapes.ID, labelling.MAX_LABELS)}, ["id"])


def kept(user: User, kind: type[RecordForm], record: Any, stated: Stated) -> Any:
    form = posting.of_record(kind, record, stated)
    keeping.save(user, form.instance, form.reason)
    return form.instance


def withdrawn(user: User, record: Any, stated: Stated) -> Any:
    keeping.withdraw(user, record, posting.filled(ReasonForm, stated).cleaned_data["reason"])
    return record


class AssetSerializer(Fields):
    due = serializers.DateField(
        source="due.last_day", allow_null=True, help_text="Its calibration's last day."
    )
    version = serializers.CharField()

    class Meta:
        model = Asset
        fields = ["id", *AssetForm.Meta.fields, "due", "version"]


class CalibratedSerializer(serializers.Serializer[Any]):
    dated, last_day = serializers.DateField(), serializers.DateField(allow_null=True)
    what, status = serializers.CharField(), serializers.CharField()
    record_type = serializers.CharField(source="record._meta.label_lower")
    record_id = serializers.IntegerField(source="record.pk")


class ProbeSerializer(serializers.Serializer[Any]):
    run, number = serializers.IntegerField(source="run.pk"), serializers.IntegerField()
    status, coefficients = serializers.CharField(), serializers.DictField()


class ConnectionSerializer(serializers.Serializer[Any]):
    in_use = serializers.BooleanField()
    doubt = serializers.CharField(help_text="Why its output may still be on, if it may.")
    last_test = serializers.DictField(allow_null=True, help_text="With `at`, `passed` and `outcome`.")

    def to_representation(self, asset: Asset) -> dict[str, Any]:
        claim, test = Claim.objects.filter(asset=asset).first(), connection_test.latest(asset)
        tested = test and test.after | {"at": test.at}
        return {"in_use": claim is not None, "doubt": claim.doubt if claim else "", "last_test": tested}


class AssetEventSerializer(Fields):
    class Meta:
        model = AssetEvent
        fields = ["id", "asset", *EventForm.Meta.fields]


class OutsideCalibrationSerializer(Fields):
    last_day = serializers.DateField(allow_null=True)

    class Meta:
        model = OutsideCalibration
        fields = ["id", "asset", *OutsideForm.Meta.fields, "last_day", "withdrawn"]


class AssetFilter(filters.FilterSet):
    due__lte = filters.DateFilter("due__last_day", "lte")

    class Meta:
        model = Asset
        fields = ["name", "serial", "kind", "status"]


class Assets(Records):
    """Sensors, instruments and other equipment."""

    queryset, serializer_class, is_searched = Asset.objects.select_related("due"), AssetSerializer, True
    filterset_class = AssetFilter

    @deed(Role.TECHNICIAN, shapes.of_form(AssetForm), status=201)
    def create(self, user: User, stated: Stated) -> Asset:
        """Add an asset."""
        return kept(user, AssetForm, Asset(), stated)

    @deed(Role.TECHNICIAN, shapes.of_change(AssetForm))
    def partial_update(self, user: User, stated: Stated) -> Asset:
        """Change an asset."""
        kept(user, AssetForm, self.get_object(), stated)
        return self.get_object()

    @reading(CalibratedSerializer(many=True))
    def calibrations(self) -> list[history.Calibrated]:
        """Its calibrations inside and outside the laboratory, the newest first."""
        return history.of_asset(self.get_object())

    @reading(ProbeSerializer(many=True), query=shapes.table({"number": shapes.ID}))
    def probes(self, number: int | None = None) -> list[probes.Entry]:
        """An array's probes as its newest approved calibration has them, or the history of one."""
        array = self.get_object()
        return (
            probes.history(array, number) if number else [one for unit in probes.units(array) for one in unit]
        )

    @reading(ConnectionSerializer)
    def connection(self) -> Asset:
        """Whether an instrument is in use, and how its last connection test ended."""
        return self.get_object()

    @deed(Role.TECHNICIAN, gives=ConnectionSerializer, status=202)
    def test_connection(self, user: User, stated: Stated) -> Asset:
        """Ask the instrument who it is, in the background."""
        connection_test.start(user, asset := self.get_object())
        return asset

    @deed(Role.TECHNICIAN, gives=ConnectionSerializer)
    def confirm_off(self, user: User, stated: Stated) -> Asset:
        """State that you have seen its output to be off."""
        safety.switched_off_by_hand(user, asset := self.get_object())
        return asset

    @download("application/pdf", detail=False, query=LABELS)
    def labels(self, id: list[int]) -> HttpResponseBase:
        """Labels to print."""
        pdf = labelling.of_assets(id, self.request.build_absolute_uri("/"))
        return attachment(pdf, "labels.pdf", "application/pdf")


class AssetEvents(Records):
    """Maintenance, adjustments, damage and notes."""

    queryset, serializer_class = AssetEvent.objects.all(), AssetEventSerializer
    filterset_fields = ["asset", "kind"]

    @deed(Role.TECHNICIAN, shapes.joined(OF_ASSET, shapes.of_form(EventForm)), status=201)
    def create(self, user: User, stated: Stated) -> AssetEvent:
        """Add an event to an asset."""
        return kept(user, EventForm, AssetEvent(asset=posting.taken(stated, "asset", Asset)), stated)


class OutsideCalibrations(Records):
    """Other laboratories' certificates. Their values are reference values."""

    queryset = OutsideCalibration.objects.select_related("asset")
    serializer_class, filterset_fields = OutsideCalibrationSerializer, ["asset", "number"]

    @deed(Role.TECHNICIAN, shapes.joined(OF_ASSET, shapes.of_form(OutsideForm)), status=201)
    def create(self, user: User, stated: Stated) -> OutsideCalibration:
        """Add an outside calibration of an asset."""
        return kept(
            user, OutsideForm, OutsideCalibration(asset=posting.taken(stated, "asset", Asset)), stated
        )

    @deed(Role.TECHNICIAN, shapes.of_form(ReasonForm))
    def withdraw(self, user: User, stated: Stated) -> OutsideCalibration:
        """It stays on record, and no new work can rest on it."""
        return withdrawn(user, self.get_object(), stated)
