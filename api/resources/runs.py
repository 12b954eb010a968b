"""Runs, from their recording to their approval."""

from typing import Any

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.conventions import posting, run_entries, shapes
from api.conventions.errors import Invalid
from api.conventions.operations import deed, download, reading
from api.conventions.periods import PeriodFilter
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records, attachment
from api.resources.certificates import CertificateSerializer
from api.resources.jobs import JobSerializer
from certificates import checks, issuing, review
from certificates.forms import ApprovalForm, ReturnForm
from certificates.models import Certificate
from methods.catalogue import METHODS
from methods.refusal import Refusal
from metrology.accounts.models import Role, User
from metrology.jobs.queue import unfinished
from metrology.quality.impact import holding
from metrology.runs import evaluating, slips, validity, workflow
from metrology.runs.chain import chain
from metrology.runs.forms.run import WorkForm
from metrology.runs.models import EDITABLE, Event, Run, State, for_lists
from metrology.web.editing import ReasonForm


class EventSerializer(Fields):
    by = serializers.CharField(source="user.username")

    class Meta:
        model = Event
        fields = ["action", "by", "at", "comment"]


class BriefRunSerializer(Fields):
    title = serializers.CharField()
    simulated = serializers.BooleanField(
        source="is_simulated", help_text="Its readings, or anything that it rests on."
    )
    recorded_by = serializers.CharField(source="recorded_by.username")

    class Meta:
        model = Run
        fields = [
            *("id", "method", "purpose", "title", "item", "work_date", "customer"),
            *("state", "result", "simulated", "recorded_by"),
        ]


class RunSerializer(BriefRunSerializer):
    entries, objections, slips, nonconformities, job = (serializers.SerializerMethodField() for _ in range(5))
    certificate = serializers.CharField(source="certificate.number", allow_null=True)
    simulated_readings = serializers.BooleanField(source="simulated")
    version = serializers.CharField(source="revision")
    events = EventSerializer(many=True)

    class Meta(BriefRunSerializer.Meta):
        more = (
            *("simulated_readings", "entries", "version", "failure", "objections", "slips"),
            *("nonconformities", "job"),
            *("certificate", "amends", "why_amended", "events"),
        )
        fields = list(dict.fromkeys([*BriefRunSerializer.Meta.fields, *WorkForm.Meta.fields, *more]))

    def get_entries(self, run: Run) -> dict[str, Any]:
        return run_entries.in_si_units(run)

    def get_objections(self, run: Run) -> list[str]:
        """Why it cannot be submitted or approved as it stands."""
        return [] if run.is_final else validity.objections_to_result(run)

    def get_slips(self, run: Run) -> list[str]:
        """Likely mistakes, for which its approval will need a reason."""
        return slips.of(run)

    def get_nonconformities(self, run: Run) -> list[int]:
        """The open ones that put it in doubt."""
        return [one.pk for one in holding.undecided(run)]

    @extend_schema_field(JobSerializer(allow_null=True))
    def get_job(self, run: Run) -> Any:
        job = unfinished(evaluating.KIND, run.pk)
        return job and JobSerializer(job).data


class CheckSerializer(serializers.Serializer[Any]):
    what, faults = serializers.CharField(), serializers.ListField(child=serializers.CharField())
    blocks = serializers.BooleanField(help_text="If not, a written reason may accept its faults.")


class ReviewSerializer(serializers.Serializer[Any]):
    seen = serializers.CharField(
        help_text="Stands for this result and its warnings. An approval sends it back."
    )
    result = serializers.IntegerField()
    own_work = serializers.BooleanField()
    checks = CheckSerializer(many=True)


class RunFilter(PeriodFilter):
    recorded_by = filters.CharFilter("recorded_by__username")
    method = filters.ChoiceFilter(choices=[(name, name) for name in METHODS])

    class Meta:
        model = Run
        fields = {
            **{key: ["exact"] for key in ("state", "purpose", "item")},
            "work_date": ["gte", "lte"],
        }


class Runs(Records):
    """Calibrations and measurements."""

    queryset, serializer_class, brief = Run.objects.all(), RunSerializer, BriefRunSerializer
    filterset_class, is_searched = RunFilter, True

    def get_queryset(self) -> QuerySet[Run]:
        runs = super().get_queryset()
        return for_lists(runs) if self.action == "list" else runs.prefetch_related("events__user")

    @deed(Role.TECHNICIAN, "NewRun", status=201, needs_key=True)
    def create(self, user: User, stated: Stated) -> Run:
        """Record a run, and start its evaluation. Read it again until its state is no longer `evaluating`."""
        shapes.check(stated, run_entries.KIND)
        if (kind := (stated["method"], stated["purpose"])) not in run_entries.KINDS:
            raise Invalid({"purpose": [f"This method is for: {', '.join(METHODS[kind[0]].work)}."]})
        shapes.check(stated, run_entries.of_new(*kind))
        return _saved(user, Run(method=stated.pop("method"), purpose=stated.pop("purpose")), stated)

    @deed(Role.TECHNICIAN, "ChangedRun")
    def partial_update(self, user: User, stated: Stated) -> Run:
        """Change a run. What is left out stays, and `entries` is replaced whole."""
        run = workflow.current(self.get_object(), EDITABLE, "changed")
        shapes.check(stated, run_entries.of_change(run.method, run.purpose))
        return _saved(user, run, stated)

    @deed(Role.TECHNICIAN, status=202)
    def evaluate(self, user: User, stated: Stated) -> Run:
        """Evaluate it, in the background. Earlier results stay on record."""
        workflow.evaluate(user, self.get_object())
        return self.get_object()

    @deed(Role.TECHNICIAN)
    def submit(self, user: User, stated: Stated) -> Run:
        """Submit it for review, with the calibrations that it rests on and that still wait."""
        workflow.submit(user, self.get_object())
        return self.get_object()

    @deed(None, shapes.of_form(ReasonForm))
    def abandon(self, user: User, stated: Stated) -> Run:
        """It stays on record, without a certificate. Role: technician; for an amendment, quality manager."""
        workflow.abandon(user, self.get_object(), posting.filled(ReasonForm, stated).cleaned_data["reason"])
        return self.get_object()

    @reading(ReviewSerializer)
    def review(self) -> dict[str, Any]:
        """Each check of a submitted run, passed or failed. Role: quality manager."""
        self.user.require(Role.QUALITY_MANAGER)
        run = workflow.current(self.get_object(), [State.SUBMITTED], "reviewed")
        assert run.result
        seen, found = review.token(run.result), checks.checks(run, chain(run.result, files=False))
        return {"seen": seen, "result": run.result_id, "own_work": self.user in run.workers, "checks": found}

    @deed(Role.QUALITY_MANAGER, shapes.of_form(ApprovalForm), CertificateSerializer, 201)
    def approve(self, user: User, stated: Stated) -> Certificate:
        """Approve it with your password, and issue its certificate."""
        return review.approve(user, self.get_object(), **posting.filled(ApprovalForm, stated).cleaned_data)

    @deed(Role.QUALITY_MANAGER, shapes.of_form(ReturnForm), url_path="return")
    def send_back(self, user: User, stated: Stated) -> Run:
        """Return it to the technician."""
        workflow.send_back(user, self.get_object(), **posting.filled(ReturnForm, stated).cleaned_data)
        return self.get_object()

    @download("application/pdf")
    def draft(self) -> HttpResponseBase:
        """Its certificate as it would be, marked as a draft."""
        if (run := self.get_object()).is_certified or run.result is None:
            raise Refusal(f"{run} has no draft: its state is “{run.state}”.")
        return attachment(issuing.draft(run.result), f"draft-of-run-{run.pk}.pdf", "application/pdf")


def _saved(user: User, run: Run, stated: Stated) -> Run:
    evaluate = stated.pop("evaluate", True)
    form = run_entries.filled_form(run, stated)
    workflow.save(user, form.filled(), form.reason)
    if evaluate:
        workflow.evaluate(user, run)
    return Run.objects.get(pk=run.pk)
