"""Issued certificates and their files."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.http.response import HttpResponseBase
from django_filters import rest_framework as filters
from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.operations import deed, download, reading
from api.conventions.periods import PeriodFilter
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records, stored_file
from api.resources.results import StepSerializer
from certificates import evidence, recomputing
from certificates.auditing.pack import Pack
from certificates.auditing.views import pack_response
from certificates.forms import AmendmentForm, WithdrawalForm
from certificates.models import STATUSES, Certificate, for_lists
from metrology.accounts.models import Role, User
from metrology.audit import trail
from metrology.jobs.queue import unfinished
from metrology.quality.impact import holding
from metrology.register.models import Asset
from metrology.runs import workflow
from metrology.runs.chain import Step, chain


class BriefCertificateSerializer(Fields):
    status = serializers.CharField(help_text="issued, superseded or withdrawn.")
    approved_by = serializers.CharField(source="approved_by.username")
    simulated = serializers.BooleanField(source="result.simulated")

    class Meta:
        model = Certificate
        fields = ["number", "sequence", "status", "run", "result", "issued", "approved_by", "simulated"]


class CertificateSerializer(BriefCertificateSerializer):
    pdf_sha256 = serializers.CharField(source="pdf.sha256")
    amendment = serializers.IntegerField(
        source="run.amendment.pk", allow_null=True, help_text="The run that amends it."
    )
    nonconformities, recomputing, recomputed = (serializers.SerializerMethodField() for _ in range(3))

    class Meta(BriefCertificateSerializer.Meta):
        more = ("pdf_sha256", "snapshot", "amendment", "nonconformities", "recomputing", "recomputed")
        fields = [*BriefCertificateSerializer.Meta.fields, *more]

    def get_nonconformities(self, certificate: Certificate) -> list[int]:
        """The open ones that put it in doubt."""
        return [one.pk for one in holding.undecided(certificate.run)]

    def get_recomputing(self, certificate: Certificate) -> bool:
        return unfinished(recomputing.KIND, certificate.pk) is not None

    def get_recomputed(self, certificate: Certificate) -> dict[str, Any] | None:
        """The last time: `at`, `passed` and `outcome`."""
        entry = trail.latest(certificate, recomputing.ACTION)
        return entry.after | {"at": entry.at} if entry else None


class CertificateFilter(PeriodFilter):
    status = filters.ChoiceFilter(choices=[(key, key) for key in STATUSES], method="with_status")
    item = filters.ModelChoiceFilter("run__item", queryset=Asset.objects.all())

    class Meta:
        model = Certificate
        fields = {"run": ["exact"], "issued": ["gte", "lt"]}

    def with_status(
        self, certificates: QuerySet[Certificate], name: str, status: str
    ) -> QuerySet[Certificate]:
        return certificates.filter(STATUSES[status])


class Certificates(Records):
    """Signed certificates, by their number."""

    queryset = Certificate.objects.select_related("run", "result", "approved_by")
    serializer_class, brief = CertificateSerializer, BriefCertificateSerializer
    filterset_class, is_searched = CertificateFilter, True
    lookup_field, lookup_value_converter = "number", "slug"

    def get_queryset(self) -> QuerySet[Certificate]:
        certificates = super().get_queryset()
        return for_lists(certificates) if self.action == "list" else certificates

    @download("application/pdf")
    def pdf(self) -> HttpResponseBase:
        """The signed PDF."""
        return stored_file(self.get_object().pdf, "application/pdf")

    @download("application/xml")
    def dcc(self) -> HttpResponseBase:
        """The digital calibration certificate."""
        return stored_file(self.get_object().dcc, "application/xml")

    @download("application/zip")
    def bundle(self) -> HttpResponseBase:
        """The evidence, as case files that compute it again."""
        certificate = self.get_object()
        return FileResponse(
            evidence.zipped(certificate), as_attachment=True, filename=f"{certificate.number}.zip"
        )

    @download("application/zip")
    def audit_pack(self) -> HttpResponseBase:
        """With its chain and its audit trail. Role: auditor, quality manager or administrator."""
        certificate = self.get_object()
        return pack_response(Pack.of_certificate(self.user, certificate), certificate.number)

    @reading(StepSerializer(many=True))
    def chain(self) -> list[Step]:
        """All that it rests on, back to outside certificates and publications."""
        return chain(self.get_object().result)

    @deed(None, status=202)
    def recompute(self, user: User, stated: Stated) -> Certificate:
        """Evaluate its bundle from the raw files, in the background, and compare."""
        recomputing.start(user, certificate := self.get_object())
        return certificate

    @deed(Role.QUALITY_MANAGER, shapes.of_form(AmendmentForm), status=201)
    def amend(self, user: User, stated: Stated) -> Certificate:
        """Open a copy of its run, as its `amendment`. The approval of that supersedes it."""
        workflow.open_amendment(
            user, self.get_object().run, **posting.filled(AmendmentForm, stated).cleaned_data
        )
        return self.get_object()

    @deed(Role.QUALITY_MANAGER, shapes.of_form(WithdrawalForm))
    def withdraw(self, user: User, stated: Stated) -> Certificate:
        """Withdraw it, with your password. Its file and number stay."""
        workflow.withdraw(user, self.get_object().run, **posting.filled(WithdrawalForm, stated).cleaned_data)
        return self.get_object()
