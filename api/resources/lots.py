"""Lots, reference values, and what the literature says."""

from itertools import combinations
from typing import Any

from django.http.response import HttpResponseBase
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.operations import deed, download, reading
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records, Resource, attachment
from api.resources.assets import LABELS, kept, withdrawn
from certificates import labelling
from methods.liquids import survey
from methods.refusal import Refusal
from methods.uncertainty.agreement import agreement
from methods.uncertainty.estimate import estimate
from metrology.accounts.models import Role, User
from metrology.register.forms import LotForm, LotValueForm, OutsideValueForm, SurveyForm
from metrology.register.models import Lot, OutsideCalibration, ReferenceValue
from metrology.runs import across_methods
from metrology.web.editing import ReasonForm

_OF_LOT = shapes.joined(shapes.table({"lot": shapes.ID}, ["lot"]), shapes.of_form(LotValueForm))
_OUTSIDE = "outside_calibration"
_OF_OUTSIDE = shapes.joined(shapes.table({_OUTSIDE: shapes.ID}, [_OUTSIDE]), shapes.of_form(OutsideValueForm))
_WITHOUT = shapes.table({"without": shapes.list_of(shapes.TEXT, 500)})


class LotSerializer(Fields):
    version = serializers.CharField()

    class Meta:
        model = Lot
        fields = ["id", *LotForm.Meta.fields, "version"]


class ReferenceValueSerializer(Fields):
    outside_calibration = serializers.IntegerField(source="certificate_id", allow_null=True)
    unit = serializers.CharField()
    value = serializers.FloatField(source="as_input.value")
    u = serializers.FloatField(source="as_input.u")

    class Meta:
        model = ReferenceValue
        fields = [
            *("id", "lot", _OUTSIDE, *LotValueForm.Meta.fields, "value", "u", "unit"),
            *("withdrawn", "corrects", "first_day", "last_day"),
        ]


class MemberSerializer(serializers.Serializer[Any]):
    id, sample = serializers.CharField(source="key", help_text="For `without`."), serializers.CharField()
    run = serializers.IntegerField(source="run.pk")
    value, U = serializers.FloatField(source="estimate.value"), serializers.FloatField(source="estimate.U")
    unit = serializers.CharField(source="shown.unit")
    counts, weight = serializers.BooleanField(), serializers.FloatField(allow_null=True)
    warnings = serializers.ListField(child=serializers.CharField())


class PairSerializer(serializers.Serializer[Any]):
    """Two members that rest on the same readings have no En."""

    first, second = (serializers.CharField(help_text="A member's id.") for _ in range(2))
    correlation, en, zeta = (serializers.FloatField(allow_null=True) for _ in range(3))
    satisfactory = serializers.BooleanField(allow_null=True)

    def to_representation(self, pair: tuple[across_methods.Member, across_methods.Member]) -> dict[str, Any]:
        first, second = pair
        try:
            found = agreement(first.estimate, second.estimate)
        except Refusal:
            found = None
        scores = {key: getattr(found, key, None) for key in ("correlation", "en", "zeta", "satisfactory")}
        return {"first": first.key, "second": second.key} | scores


class ComparisonSerializer(serializers.Serializer[Any]):
    title, refusal = serializers.CharField(), serializers.CharField()
    simulated = serializers.BooleanField(source="is_simulated")
    members = MemberSerializer(many=True)
    mean = serializers.FloatField(
        source="found.mean.value", allow_null=True, help_text="In the members' unit."
    )
    U, pairs = serializers.SerializerMethodField(), serializers.SerializerMethodField()
    is_consistent = serializers.BooleanField(source="found.is_consistent", allow_null=True)
    probability = serializers.FloatField(source="found.probability", allow_null=True)

    def get_U(self, group: across_methods.Group) -> float | None:
        """Of the mean."""
        return estimate(group.found.mean).U if group.found else None

    @extend_schema_field(PairSerializer(many=True))
    def get_pairs(self, group: across_methods.Group) -> Any:
        counted = [member for member in group.members if member.counts]
        return PairSerializer(list(combinations(counted, 2)), many=True).data


class LiteratureSerializer(serializers.Serializer[Any]):
    name, reported = serializers.CharField(source="label"), serializers.SerializerMethodField()
    unit, grounds, refusal = (serializers.CharField() for _ in range(3))

    def get_reported(self, taken: survey.Taken) -> dict[str, str] | None:
        """`value` and `u`, rounded."""
        return None if taken.refusal else {"value": taken.value, "u": taken.u}


class ReferenceValueFilter(filters.FilterSet):
    outside_calibration = filters.ModelChoiceFilter("certificate", queryset=OutsideCalibration.objects.all())

    class Meta:
        model = ReferenceValue
        fields = ["lot", "quantity", "kind"]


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

    @reading(ComparisonSerializer(many=True), query=_WITHOUT)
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
    filterset_class = ReferenceValueFilter

    @deed(Role.TECHNICIAN, shapes.either(_OF_LOT, _OF_OUTSIDE), status=201)
    def create(self, user: User, stated: Stated) -> ReferenceValue:
        """Add a value to a `lot`, or to an `outside_calibration`."""
        if _OUTSIDE not in stated:
            return kept(user, LotValueForm, ReferenceValue(lot=posting.taken(stated, "lot", Lot)), stated)
        value = ReferenceValue.on(posting.taken(stated, _OUTSIDE, OutsideCalibration))
        return kept(user, OutsideValueForm, value, stated)

    @deed(None, shapes.of_form(ReasonForm))
    def withdraw(self, user: User, stated: Stated) -> ReferenceValue:
        """It stays on record. Role: technician, or quality manager for a corrected value."""
        return withdrawn(user, self.get_object(), stated)


class Literature(Resource):
    @reading(LiteratureSerializer(many=True), query=shapes.of_form(SurveyForm))
    def retrieve(self, **stated: Any) -> list[survey.Taken]:
        """What a run would take for a lot that has no value of its own, as it is reported."""
        return survey.taken(*posting.filled(SurveyForm, stated).cleaned_data.values())
