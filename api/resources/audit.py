"""The audit trail, the check of its integrity, and audit packs."""

from typing import Any

from django.http.response import HttpResponseBase
from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.operations import deed, download, reading
from api.conventions.periods import PeriodFilter
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records
from certificates.auditing import integrity
from certificates.auditing.forms import PeriodForm
from certificates.auditing.pack import Pack
from certificates.auditing.views import pack_response
from metrology.accounts.models import User
from metrology.audit.models import Entry
from metrology.jobs.queue import unfinished

_HEAD = shapes.table({"head": shapes.TEXT | {"description": "NUMBER:HASH, as a certificate prints it."}})


class AuditEntrySerializer(Fields):
    at = serializers.CharField(source="content.at", help_text="In UTC, as it is hashed.")

    class Meta:
        model = Entry
        fields = [
            *("format", "sequence", "at", "actor", "action", "record_type", "record_id", "record_name"),
            *("before", "after", "reason", "previous_hash", "hash"),
        ]


class IntegritySerializer(serializers.Serializer[Any]):
    checking = serializers.BooleanField()
    latest = AuditEntrySerializer(
        allow_null=True, help_text="The last check. `after` has `passed` and `faults`."
    )
    head_fault = serializers.CharField(
        allow_null=True, help_text="Of the `head` that was given, if it has one."
    )


class EntryFilter(PeriodFilter):
    class Meta:
        model = Entry
        fields = {
            **{key: ["exact"] for key in ("actor", "action", "record_type", "record_id")},
            "at": ["gte", "lt"],
        }


class AuditTrail(Records):
    """Each hash is the SHA-256 of Python's `json.dumps` of the list of the entry's other values.

    Role: auditor, quality manager or administrator.
    """

    queryset, serializer_class, is_searched = Entry.objects.all(), AuditEntrySerializer, True
    filterset_class = EntryFilter

    def admit(self, user: User) -> None:
        user.require_trail()

    @reading(IntegritySerializer, detail=False, query=_HEAD)
    def integrity(self, head: str = "") -> dict[str, Any]:
        """How the last check ended, and whether the trail has a head that was kept elsewhere."""
        return _standing() | {"head_fault": integrity.Head.typed(head).fault() if head else None}

    @deed(None, gives=IntegritySerializer, status=202, detail=False)
    def check_integrity(self, user: User, stated: Stated) -> dict[str, Any]:
        """Check the trail, every record and every file, in the background."""
        integrity.start(user)
        return _standing()

    @download("application/zip", detail=False, query=shapes.of_form(PeriodForm))
    def pack(self, **stated: Any) -> HttpResponseBase:
        """The certificates of a period, with their chains, raw files and audit trail."""
        period = posting.filled(PeriodForm, stated).cleaned_data
        return pack_response(Pack.of_period(self.user, **period), "{first}-to-{last}".format(**period))


def _standing() -> dict[str, Any]:
    return {"checking": unfinished(integrity.KIND, 0) is not None, "latest": integrity.latest()}
