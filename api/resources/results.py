"""Results with their budgets, plots and chains."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.http.response import HttpResponseBase
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.conventions import shapes
from api.conventions.errors import Invalid
from api.conventions.operations import download, reading
from api.conventions.resource import Fields, Records, attachment
from metrology.report.results import all_entries
from metrology.runs import display
from metrology.runs.chain import Step, chain
from metrology.runs.models import Result

_INDEX = {"type": "integer", "minimum": 0, "maximum": 100_000}


class BudgetRowSerializer(serializers.Serializer[Any]):
    link = serializers.CharField(help_text="The link of the chain that stated it.")
    source = serializers.CharField(help_text="The input's name.")  # type: ignore[assignment]
    id, unit = serializers.CharField(), serializers.CharField(help_text="Of the input's value and u.")
    value, u, sensitivity, contribution, share = (serializers.FloatField(allow_null=True) for _ in range(5))


class ValueSerializer(serializers.Serializer[Any]):
    sample = serializers.CharField(help_text="Its name, or that of the calibration's point.")
    quantity, unit = serializers.CharField(), serializers.CharField()
    value, u, coverage_factor, U = (serializers.FloatField() for _ in range(4))
    dof = serializers.FloatField(allow_null=True, help_text="Null for infinitely many.")
    capability = serializers.FloatField(allow_null=True, help_text="The least U that may be reported.")
    reported = serializers.DictField(child=serializers.CharField(), help_text="`value` and `U`, rounded.")
    en, decision = serializers.FloatField(allow_null=True), serializers.CharField(allow_null=True)
    budget = BudgetRowSerializer(many=True)


class BriefResultSerializer(Fields):
    class Meta:
        model = Result
        fields = ["id", "run", "number", "at", "simulated", "gives"]


class ResultSerializer(BriefResultSerializer):
    sha256 = serializers.CharField(help_text="Of its document, as the audit trail knows it.")
    values = serializers.SerializerMethodField()
    warnings = serializers.ListField(source="document.warnings", child=serializers.DictField())
    plots = serializers.SerializerMethodField()

    class Meta(BriefResultSerializer.Meta):
        fields = [*BriefResultSerializer.Meta.fields, "sha256", "values", "warnings", "plots"]

    @extend_schema_field(ValueSerializer(many=True))
    def get_values(self, result: Result) -> Any:
        named = (result.document["samples"], result.document["calibration"].get("points", {}))
        found = [
            entry | {"sample": name, "quantity": key}
            for one in named
            for name in one
            for key, entry in one[name].items()
        ]
        return ValueSerializer(found, many=True).data

    def get_plots(self, result: Result) -> list[str]:
        """Their titles."""
        return [plot["title"] for plot in display.plots(result.document)]


class StepSerializer(serializers.Serializer[Any]):
    depth = serializers.IntegerField(help_text="Each step stands under the last one of lesser depth.")
    role, title, detail = (serializers.CharField() for _ in range(3))
    record_type = serializers.CharField(source="record._meta.label_lower", allow_null=True)
    record_id = serializers.IntegerField(source="record.pk", allow_null=True)
    kind = serializers.CharField(help_text="Of a root: certified, measured, literature or typed.")
    document = serializers.IntegerField(source="document.pk", allow_null=True, help_text="A file's id.")
    used_on, last_day = (serializers.DateField(allow_null=True) for _ in range(2))
    lapse, doubt = (serializers.CharField(allow_null=True) for _ in range(2))
    has_fallen = serializers.BooleanField(help_text="It was withdrawn, or superseded with other inputs.")
    gap = serializers.CharField()
    share = serializers.FloatField(allow_null=True, help_text="Of the variance.")


class Results(Records):
    """What each evaluation gave: unrounded, in SI units, with the budget of each value."""

    queryset, serializer_class, brief = Result.objects.all(), ResultSerializer, BriefResultSerializer
    filterset_fields = ["run"]

    def get_queryset(self) -> QuerySet[Result]:
        return Result.objects.defer(*("case", "document", "figures") * (self.action == "list"))

    @reading(None)
    def document(self) -> Any:
        """All of it, with curves and coefficients, as `metrology evaluate --json` gives it."""
        return self.get_object().document

    @reading(StepSerializer(many=True), query=shapes.table({"of": _INDEX}))
    def chain(self, of: int = 0) -> list[Step]:
        """All that it rests on. The shares are those of value number `of`, counted from 0."""
        if of and of >= len(all_entries((result := self.get_object()).document)):
            raise Invalid({"of": [f"{result} has no such value."]})
        return chain(self.get_object(), of=of)

    @download("image/svg+xml", query=shapes.table({"index": _INDEX}))
    def plot(self, index: int = 0) -> HttpResponseBase:
        """One of its plots, counted from 0."""
        if (drawn := display.drawn(self.get_object().document, index)) is None:
            raise Http404
        return attachment(drawn.encode(), f"plot-{index}.svg", "image/svg+xml")
