"""Nonconformities, and the results that each moves."""

from typing import Any

from django.http.response import HttpResponseBase
from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.operations import deed, download, reading
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records
from metrology.accounts.models import Role, User
from metrology.jobs.queue import unfinished
from metrology.quality.impact import deciding, table, trial
from metrology.quality.impact.affected import affected, current_trial, summary
from metrology.quality.impact.forms import ClosingForm, CorrectionForm, DecisionForm, NonconformityForm
from metrology.quality.impact.models import Nonconformity
from metrology.web.spreadsheet import workbook_response

_WRONG = {
    "type": ["integer", "string"],
    "description": "A reference value's id. Where the lot had none: `conductivity` or `water_content`.",
}
_CORRECTION = shapes.joined(
    shapes.of_form(CorrectionForm, ["wrong"]), shapes.table({"wrong": _WRONG}, ["wrong"])
)
_RUNS = shapes.table({"runs": shapes.list_of(shapes.ID, deciding.MAX_AT_ONCE)}, ["runs"])
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class NonconformitySerializer(Fields):
    version = serializers.CharField()

    class Meta:
        model = Nonconformity
        fields = [
            *("id", *NonconformityForm.Meta.fields),
            *("raised", "after_withdrawal", "correction", "conclusion", "closed", "version"),
        ]


class ShiftSerializer(serializers.Serializer[Any]):
    sample, quantity, unit = (
        serializers.CharField(source=f"figure.{part}") for part in ("name", "key", "unit")
    )
    value, U = (serializers.FloatField(source=f"figure.{part}") for part in ("value", "U"))
    by = serializers.FloatField(help_text="What must be added to the value.")
    en, decision = serializers.FloatField(allow_null=True), serializers.CharField()
    is_predicted = serializers.BooleanField(help_text="From sensitivities, and not by evaluating again.")


class AffectedSerializer(serializers.Serializer[Any]):
    run, result = serializers.IntegerField(), serializers.IntegerField()
    state, customer = serializers.CharField(), serializers.CharField()
    work_date = serializers.DateField(source="day")
    certificate, amendment = serializers.CharField(allow_null=True), serializers.IntegerField(allow_null=True)
    simulated, is_direct, is_beyond_U, is_settled = (serializers.BooleanField() for _ in range(4))
    shifts, flips = ShiftSerializer(many=True), serializers.ListField(child=serializers.CharField())
    unknown = serializers.CharField(help_text="Why it has no shifts, or not all of them.")
    action = serializers.CharField(source="decision.action", allow_null=True, help_text="As it was decided.")


class MovedChartSerializer(serializers.Serializer[Any]):
    chart = serializers.IntegerField(source="chart.pk")
    shift = serializers.FloatField(help_text="The largest of its checks, in its standard deviations.")


class ImpactSerializer(serializers.Serializer[Any]):
    evaluating = serializers.BooleanField()
    failure = serializers.CharField(help_text="Of the last evaluation, if it failed.")
    summary = serializers.DictField(child=serializers.IntegerField())
    charts = MovedChartSerializer(many=True, help_text="A centre that came from such checks is wrong too.")
    results = AffectedSerializer(many=True)
    next_after = serializers.IntegerField(allow_null=True, help_text="As `after`, it gives the next page.")


class Nonconformities(Records):
    """An asset, lot or calibration that is suspect for the work of a period."""

    queryset, serializer_class, is_searched = Nonconformity.objects.all(), NonconformitySerializer, True
    filterset_fields = {"asset": ["exact"], "lot": ["exact"], "calibration": ["exact"], "closed": ["isnull"]}

    @deed(Role.QUALITY_MANAGER, shapes.of_form(NonconformityForm), status=201)
    def create(self, user: User, stated: Stated) -> Nonconformity:
        """Raise one."""
        return _saved(user, Nonconformity(), stated)

    @deed(Role.QUALITY_MANAGER, shapes.of_change(NonconformityForm, ["asset", "lot", "calibration"]))
    def partial_update(self, user: User, stated: Stated) -> Nonconformity:
        """Change an open one."""
        return _saved(user, self.get_object(), stated)

    @reading(ImpactSerializer, query=shapes.table({"after": shapes.ID}))
    def impact(self, after: int = 0) -> dict[str, Any]:
        """The runs that rest on it, by their result's id and 200 at a time, with how far each value moves."""
        nonconformity = self.get_object()
        job, last = unfinished(trial.KIND, nonconformity.pk), current_trial(nonconformity)
        rows = affected(nonconformity)
        rest = [row for row in rows if row.result > after]
        page = rest[: deciding.MAX_AT_ONCE]
        standing = {
            "evaluating": job is not None,
            "failure": last.failure if last else "",
            "summary": summary(rows),
            "charts": [{"chart": one, "shift": shift} for one, shift in table.moved_charts(rows).items()],
        }
        return standing | {"results": page, "next_after": page[-1].result if len(rest) > len(page) else None}

    @download(WORKBOOK)
    def workbook(self) -> HttpResponseBase:
        """The whole impact, as a spreadsheet."""
        nonconformity = self.get_object()
        return workbook_response(
            f"nonconformity-{nonconformity.pk}", table.HEADINGS, table.every_value(affected(nonconformity))
        )

    @deed(Role.QUALITY_MANAGER, _CORRECTION)
    def correct(self, user: User, stated: Stated) -> Nonconformity:
        """State the right value, and evaluate the affected runs with it. No certificate changes."""
        nonconformity = self.get_object()
        form = posting.filled(lambda data: CorrectionForm(nonconformity, data), stated)
        deciding.correct(user, nonconformity, form.value())
        return self.get_object()

    @deed(Role.QUALITY_MANAGER, status=202)
    def evaluate(self, user: User, stated: Stated) -> Nonconformity:
        """Evaluate the affected runs again, in the background."""
        deciding.evaluate_again(user, nonconformity := self.get_object())
        return nonconformity

    @deed(Role.QUALITY_MANAGER, shapes.joined(_RUNS, shapes.of_form(DecisionForm)))
    def decide(self, user: User, stated: Stated) -> Nonconformity:
        """Decide on these runs, all of them or none."""
        nonconformity, runs = self.get_object(), {int(pk) for pk in stated.pop("runs")}
        deciding.decide(user, nonconformity, runs, **posting.filled(DecisionForm, stated).cleaned_data)
        return nonconformity

    @deed(Role.QUALITY_MANAGER, shapes.of_form(ClosingForm))
    def close(self, user: User, stated: Stated) -> Nonconformity:
        """Close it, once every run is settled."""
        deciding.close(user, self.get_object(), **posting.filled(ClosingForm, stated).cleaned_data)
        return self.get_object()


def _saved(user: User, nonconformity: Nonconformity, stated: Stated) -> Nonconformity:
    form = posting.of_record(NonconformityForm, nonconformity, stated)
    deciding.save(user, form.instance, form.reason)
    return form.instance
