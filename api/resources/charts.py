"""Control charts and their checks."""

from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.errors import Invalid
from api.conventions.operations import deed
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records
from methods.catalogue import METHODS
from metrology.accounts.models import Role, User
from metrology.quality.charts import checking
from metrology.quality.charts.forms import ChartForm
from metrology.quality.charts.models import ControlChart, ControlPoint
from metrology.report.handy_units import from_typed
from metrology.web.editing import ReasonForm

_WATCHED = shapes.table({"method": shapes.choice(METHODS), "quantity": shapes.TEXT}, ["method", "quantity"])
_WATCHABLE = shapes.of_form(ChartForm)["properties"]["watched"]["enum"]
_SUSPECT = shapes.FLAG | {
    "description": "True raises a nonconformity. False puts the sensor back into service."
}
_VERDICT = shapes.joined(shapes.table({"suspect": _SUSPECT}, ["suspect"]), shapes.of_form(ReasonForm))


def _in_si(chart: ControlChart, shown: float) -> float:
    return from_typed(chart.declaration, chart.quantity, {"value": shown})["value"]


class ControlChartSerializer(Fields):
    centre, s = serializers.SerializerMethodField(), serializers.SerializerMethodField()

    class Meta:
        model = ControlChart
        fields = ["id", "method", "quantity", *ChartForm.Meta.fields, "begun", "ended"]

    def get_centre(self, chart: ControlChart) -> float:
        return _in_si(chart, chart.centre)

    def get_s(self, chart: ControlChart) -> float:
        return _in_si(chart, chart.s)


class ControlPointSerializer(Fields):
    value = serializers.SerializerMethodField("in_si")
    score = serializers.FloatField(help_text="From the centre, in standard deviations.")

    class Meta:
        model = ControlPoint
        fields = ["id", "chart", "run", "value", "score", "verdict", "cause", "decision"]

    def in_si(self, point: ControlPoint) -> float:
        return _in_si(point.chart, point.value)


class ControlCharts(Records):
    """The limits within which a sensor's intermediate checks must stay."""

    queryset, serializer_class, is_searched = ControlChart.objects.all(), ControlChartSerializer, True
    filterset_fields = ["asset", "lot"]

    @deed(Role.QUALITY_MANAGER, shapes.joined(_WATCHED, shapes.of_form(ChartForm, ["watched"])), status=201)
    def create(self, user: User, stated: Stated) -> ControlChart:
        """Set one up. Its limits cannot be changed afterwards."""
        method, quantity = METHODS[stated.pop("method")], stated.pop("quantity")
        if (watched := f"{method.name} {quantity}") not in _WATCHABLE:
            raise Invalid({"quantity": [f"These can be watched: {'; '.join(_WATCHABLE)}."]})
        exponents = dict.fromkeys(("centre", "s"), method.exponent(quantity))
        form = posting.of_record(ChartForm, ControlChart(), stated | {"watched": watched}, exponents)
        checking.begin(user, form.instance)
        return form.instance

    @deed(Role.QUALITY_MANAGER, shapes.of_form(ReasonForm))
    def end(self, user: User, stated: Stated) -> ControlChart:
        """It stays on record, and takes no more checks."""
        checking.end(user, chart := self.get_object(), **posting.filled(ReasonForm, stated).cleaned_data)
        return chart


class ControlPoints(Records):
    """A run with `is_check` becomes one when it is evaluated."""

    queryset, serializer_class = ControlPoint.objects.select_related("chart"), ControlPointSerializer
    filterset_fields = ["chart", "run", "verdict"]

    @deed(Role.QUALITY_MANAGER, _VERDICT)
    def decide(self, user: User, stated: Stated) -> ControlPoint:
        """Decide on a failed check."""
        point, suspect = self.get_object(), stated.pop("suspect")
        checking.decide(user, point, posting.filled(ReasonForm, stated).cleaned_data["reason"], suspect)
        return point
