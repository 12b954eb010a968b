"""Readings from instruments, into a run."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from api.conventions import posting, run_entries, shapes
from api.conventions.operations import deed, reading
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records
from instruments.procedures.catalogue import PROCEDURES
from methods.refusal import Refusal
from metrology.accounts.models import Role, User
from metrology.acquisition import starting
from metrology.acquisition.forms import AcquisitionForm
from metrology.acquisition.models import AcquiredFile, Acquisition
from metrology.acquisition.targets import Target, targets
from metrology.runs.models import Run

_PARTS = ("instruments", "settings", "truth")
_OF_RUN = shapes.table({"run": shapes.ID}, ["run"])
_START = shapes.joined(
    _OF_RUN,
    shapes.table(
        {
            "version": run_entries.VERSION,
            "procedure": shapes.choice(PROCEDURES),
            "target": shapes.TEXT,
            **{part: {"type": "object", "description": "As the offer's `schemas` say."} for part in _PARTS},
        },
        ["version", "procedure", "instruments"],
    ),
)


class AcquiredFileSerializer(Fields):
    class Meta:
        model = AcquiredFile
        fields = ["file", "is_whole", "is_log"]


class AcquisitionSerializer(Fields):
    files = AcquiredFileSerializer(many=True)
    progress = serializers.FloatField(source="live.done", allow_null=True)
    step = serializers.CharField(source="live.step", allow_null=True)

    class Meta:
        model = Acquisition
        fields = [
            *("id", "run", "procedure", "target", "plan", "identities", "simulated"),
            *("started", "ended", "state", "cause", "progress", "step", "files"),
        ]


class OfferSerializer(serializers.Serializer[Any]):
    procedure, target, title = (serializers.CharField() for _ in range(3))
    schemas = serializers.DictField(help_text="A JSON Schema each for `instruments`, `settings` and `truth`.")


class Acquisitions(Records):
    """Procedures that were run on instruments."""

    queryset = Acquisition.objects.select_related("live").prefetch_related("files")
    serializer_class, filterset_fields = AcquisitionSerializer, ["run", "state"]

    @reading(OfferSerializer(many=True), detail=False, query=_OF_RUN)
    def offers(self, **stated: Any) -> list[dict[str, Any]]:
        """What can be acquired for a run as it stands."""
        run = posting.taken(stated, "run", Run)
        return [
            {
                "procedure": name,
                "target": key,
                "title": (f"{target.label}: " if target else "") + PROCEDURES[name].title,
                "schemas": _schemas(AcquisitionForm(run, PROCEDURES[name], target, None)),
            }
            for (name, key), target in _offered(run).items()
        ]

    @deed(Role.TECHNICIAN, _START, status=201, needs_key=True)
    def create(self, user: User, stated: Stated) -> Acquisition:
        """Start one. Settings that are left out are as they were the last time with this item."""
        run, chosen = posting.taken(stated, "run", Run), (stated["procedure"], stated.get("target", ""))
        if chosen not in (offered := _offered(run)):
            raise Refusal(f"{run} takes no such readings as it now stands.")
        procedure, target, typed = PROCEDURES[chosen[0]], offered[chosen], posting.Posting()
        blank = AcquisitionForm(run, procedure, target, None)
        shapes.check({part: stated.get(part, {}) for part in _PARTS}, shapes.table(_schemas(blank)))
        blank.instruments.initial = {}  # no instrument is driven that the request does not name
        for part in _PARTS:
            typed.enter(getattr(blank, part), stated.get(part, {}), part)
        typed.raise_faults()
        form = AcquisitionForm(run, procedure, target, typed.data)
        for part in _PARTS:
            typed.collect(getattr(form, part), part)
        typed.raise_faults()
        run.revision = int(stated["version"])
        return starting.start(user, run, procedure, target, *form.stated())

    @deed(Role.TECHNICIAN, status=202)
    def stop(self, user: User, stated: Stated) -> Acquisition:
        """Stop it, and switch its outputs off."""
        starting.stop(user, acquisition := self.get_object())
        return acquisition

    @deed(Role.TECHNICIAN, shapes.table({"file": shapes.ID}, ["file"]))
    def use(self, user: User, stated: Stated) -> Acquisition:
        """Add one of its incomplete files to the run. The result then carries a warning."""
        acquisition = self.get_object()
        starting.use_anyway(user, get_object_or_404(acquisition.files.all(), file=stated["file"]))
        return acquisition


def _offered(run: Run) -> dict[tuple[str, str], Target | None]:
    if not run.is_editable:
        return {}
    logs = {(name, ""): None for name, procedure in PROCEDURES.items() if not procedure.gives}
    return {(one.name, target.key): target for target in targets(run) for one in target.procedures} | logs


def _schemas(form: AcquisitionForm) -> dict[str, shapes.Shape]:
    return {part: shapes.table(shapes.of_form(getattr(form, part))["properties"]) for part in _PARTS}
