"""How an asset's calibrations move through the years."""

from itertools import pairwise
from typing import Any

from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.errors import Invalid
from api.conventions.operations import deed, reading
from api.conventions.posting import Stated
from api.conventions.resource import Resource
from metrology.accounts.models import Role, User
from metrology.quality.drift.models import DriftLimit
from metrology.quality.drift.outlook import outlooks
from metrology.quality.drift.tracks import Track, lineages
from metrology.quality.drift.views import LimitForm
from metrology.quality.impact import holding
from metrology.register.models import Asset
from metrology.runs.change import en_of_change

_LIMIT = shapes.table(
    {
        "quantity": shapes.TEXT | {"description": "As a track has it. The limit is in its unit."},
        "limit": shapes.of_form(LimitForm)["properties"]["limit"],
        "reason": shapes.TEXT | {"description": "Needed to change a limit."},
    },
    ["quantity", "limit"],
)


class MarkSerializer(serializers.Serializer[Any]):
    dated, title = serializers.DateField(source="day"), serializers.CharField(source="record")
    value, U = serializers.FloatField(source="value.value"), serializers.FloatField(source="value.U")


class TrackSerializer(serializers.Serializer[Any]):
    point, quantity, unit = (serializers.CharField() for _ in range(3))
    marks, changes = MarkSerializer(many=True), serializers.SerializerMethodField()

    def get_changes(self, track: Track) -> list[float | None]:
        """The En from each mark to the next."""
        return [en_of_change(then.value, now.value) for then, now in pairwise(track.marks)]


class OutlookSerializer(serializers.Serializer[Any]):
    point, quantity, unit = (
        serializers.CharField(source=f"track.{key}") for key in ("point", "quantity", "unit")
    )
    yearly_rate, U = (serializers.FloatField(source=f"trend.rate.{part}") for part in ("value", "U"))
    is_significant = serializers.BooleanField(source="trend.is_significant")
    limit, limit_is_set = serializers.FloatField(), serializers.BooleanField()
    is_brief = serializers.BooleanField(help_text="Its calibrations span less than 30 days.")
    leaves, leaves_at_earliest = (serializers.DateField(allow_null=True) for _ in range(2))
    months = serializers.IntegerField(help_text="The suggested interval.")


class DriftSerializer(serializers.Serializer[Any]):
    title, simulated = serializers.CharField(), serializers.BooleanField()
    nonconformities = serializers.ListField(
        child=serializers.IntegerField(), help_text="The open ones that reach it."
    )
    tracks, outlooks = TrackSerializer(many=True), OutlookSerializer(many=True)


class Drift(Resource):
    queryset = Asset.objects.all()

    @reading(DriftSerializer(many=True), query=shapes.table({"probe": shapes.ID}))
    def retrieve(self, probe: int | None = None) -> list[dict[str, Any]]:
        """Each kind of calibration of an asset, or of one of its probes, with its trends."""
        return _drift(self.get_object(), probe)

    @deed(Role.QUALITY_MANAGER, _LIMIT, DriftSerializer(many=True))
    def limit(self, user: User, stated: Stated) -> list[dict[str, Any]]:
        """Set by how much one quantity may move after a calibration."""
        asset, quantity = self.get_object(), stated.pop("quantity")
        if not any(track.quantity == quantity for lineage in lineages(asset) for track in lineage.tracks):
            raise Invalid({"quantity": [f"{asset} has no track of it."]})
        limit = asset.drift_limits.filter(quantity=quantity).first() or DriftLimit(
            asset=asset, quantity=quantity
        )
        posting.of_record(LimitForm, limit, stated | {"version": limit.version}).keep(user)
        return _drift(asset, None)


def _drift(asset: Asset, probe: int | None) -> list[dict[str, Any]]:
    limits = dict(asset.drift_limits.values_list("quantity", "limit"))
    return [
        {
            "title": lineage.title,
            "simulated": asset.simulated or any(result.simulated for result in lineage.results),
            "nonconformities": [one.pk for one in holding.doubting(lineage.results)],
            "tracks": lineage.tracks,
            "outlooks": list(outlooks(lineage, limits)),
        }
        for lineage in lineages(asset, probe)
    ]
