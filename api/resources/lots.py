"""Lots, reference values, and what the literature says."""

from typing import Any

from django.http.response import HttpResponseBase
from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.operations import deed, download, reading
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records, Resource, attachment
from api.resources.assets import LABELS, kept, withdrawn
from certificates import labelling
from methods.liquids import survey
from metrology.accounts.models import Role, User
from metrology.register.forms import LotForm, LotValueForm, OutsideValueForm, SurveyForm, WithdrawalForm
from metrology.register.models import Lot, OutsideCalibration, ReferenceValue
from metrology.runs import across_methods

_OF_LOT = shapes.joined(shapes.table({"lot": shapes.ID}, ["lot"]), shapes.of_form(LotValueForm))
_OF_CERTIFICATE = shapes.joined(
    shapes.table({"certificate": shapes.ID}, ["certificate"]), shapes.of_form(OutsideValueForm)
)
_WITHOUT = shapes.table({"without": shapes.list_of(shapes.TEXT, 500)})


class LotSerializer(Fields):
    version = serializers.CharField()

    class Meta:
        model = Lot
        fields = ["id", *LotForm.Meta.fields, "version"]


class ReferenceValueSerializer(Fields):
    unit = serializers.CharField()
    value = serializers.FloatField(source="as_input.value")
    u = serializers.FloatField(source="as_input.u")

    class Meta:
        model = ReferenceValue
        fields = [
            *("id", "lot", "certificate", *LotValueForm.Meta.fields, "value", "u", "unit"),
            *("withdrawn", "corrects", "first_day", "last_day"),
        ]


class MemberSerializer(serializers.Serializer[Any]):
    key, sample = serializers.CharField(help_text="For `without`."), serializers.CharField()
    run = serializers.IntegerField(source="run.pk")
    value, U = serializers.FloatField(source="estimate.value"), serializers.FloatField(source="estimate.U")
    unit = serializers.CharField(source="shown.unit")
    counts, weight = serializers.BooleanField(), serializers.FloatField(allow_null=True)
    warnings = serializers.ListField(child=serializers.CharField())


class AgreementSerializer(serializers.Serializer[Any]):
    title, refusal = serializers.CharField(), serializers.CharField()
    simulated = serializers.BooleanField(source="is_simulated")
    members = MemberSerializer(many=True)
    mean = serializers.CharField(help_text="With its U, as reported, in the members' unit.")
    is_consistent = serializers.BooleanField(source="found.is_consistent", allow_null=True)
    probability = serializers.FloatField(source="found.probability", allow_null=True)
    pairs = serializers.ListField(
        source="pairs.rows", allow_null=True, help_text="Two names, r, En, ζ, verdict."
    )


class LiteratureSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(source="label")
    value, u, unit, grounds, refusal = (serializers.CharField() for _ in range(5))


class Lots(Records):
    """Bottles and batches."""

    queryset, serializer_class, is_searched = Lot.objects.all(), LotSerializer, True
    filterset_fields = {"code": ["exact"], "liquid": ["exact"], "expires": ["gte", "lte"]}

    @deed(Role.TECHNICIAN, shapes.of_form(LotForm), status=201)
    def create(self, user: User, stated: Stated) -> Lot:
        """Add a lot."""
        return kept(user, LotForm, Lot(), stated)

    @deed(Role.TECHNICIAN, shapes.of_change(LotForm))
    def partial_update(self, user: User, stated: Stated) -> Lot:
        """Change a lot."""
        return kept(user, LotForm, self.get_object(), stated)

    @reading(AgreementSerializer(many=True), query=_WITHOUT)
    def comparison(self, without: list[str] | None = None) -> list[across_methods.Group]:
        """Its results side by side, whichever methods gave them."""
        return across_methods.compare(self.get_object(), without)

    @download("application/pdf", detail=False, query=LABELS)
    def labels(self, id: list[int]) -> HttpResponseBase:
        """Labels to print."""
        pdf = labelling.of_lots(id, self.request.build_absolute_uri("/"))
        return attachment(pdf, "labels.pdf", "application/pdf")


class ReferenceValues(Records):
    """What is stated for a lot, Karl Fischer values among it, or on an outside certificate."""

    queryset, serializer_class = ReferenceValue.objects.all(), ReferenceValueSerializer
    filterset_fields = ["lot", "certificate", "quantity", "kind"]

    @deed(Role.TECHNICIAN, shapes.either(_OF_LOT, _OF_CERTIFICATE), status=201)
    def create(self, user: User, stated: Stated) -> ReferenceValue:
        """Add a value to a `lot`, or to the `certificate` of an outside calibration."""
        if "certificate" not in stated:
            return kept(user, LotValueForm, ReferenceValue(lot=posting.taken(stated, "lot", Lot)), stated)
        value = ReferenceValue.on(posting.taken(stated, "certificate", OutsideCalibration))
        return kept(user, OutsideValueForm, value, stated)

    @deed(None, shapes.of_form(WithdrawalForm))
    def withdraw(self, user: User, stated: Stated) -> ReferenceValue:
        """It stays on record. Role: technician, or quality manager for a corrected value."""
        return withdrawn(user, self.get_object(), stated)


class Literature(Resource):
    @reading(LiteratureSerializer(many=True), query=shapes.of_form(SurveyForm))
    def retrieve(self, **stated: Any) -> list[survey.Taken]:
        """What a run would take for a lot that has no value of its own, as it is reported."""
        return survey.taken(*posting.filled(SurveyForm, stated).cleaned_data.values())
