"""Proficiency tests and comparisons with other laboratories."""

from typing import Any

from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.errors import Invalid
from api.conventions.operations import deed
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records
from metrology.accounts.models import Role, User
from metrology.quality.proficiency import rounds
from metrology.quality.proficiency.models import Round
from metrology.quality.proficiency.views import RoundForm
from metrology.report.handy_units import from_typed
from metrology.runs.models import Result
from metrology.web.editing import ReasonForm

_OURS = {"result": shapes.ID, "sample": shapes.TEXT, "quantity": shapes.TEXT | {"examples": ["conductivity"]}}


class RoundSerializer(Fields):
    assigned = serializers.SerializerMethodField()
    en, zeta = serializers.FloatField(source="scores.en"), serializers.FloatField(source="scores.zeta")
    verdict, simulated = serializers.CharField(), serializers.BooleanField(source="result.simulated")

    class Meta:
        model = Round
        fields = ["id", *_OURS, *RoundForm.Meta.fields, "en", "zeta", "verdict", "simulated", "withdrawn"]

    def get_assigned(self, round_: Round) -> dict[str, Any]:
        return from_typed(round_.result.run.declaration, round_.quantity, round_.assigned)


class Rounds(Records):
    """One certified value each, against the value that others assigned to the same sample."""

    queryset, serializer_class = Round.objects.select_related("result__run"), RoundSerializer
    filterset_fields, is_searched = ["kind", "result"], True

    @deed(
        Role.QUALITY_MANAGER,
        shapes.joined(shapes.table(_OURS, _OURS), shapes.of_form(RoundForm, ["ours"])),
        status=201,
    )
    def create(self, user: User, stated: Stated) -> Round:
        """Enter the assigned value for a result that has a certificate."""
        result, ours = posting.taken(stated, "result", Result), (stated.pop("sample"), stated.pop("quantity"))
        values = [(name, key) for name, entries in result.document["samples"].items() for key in entries]
        if ours not in values:
            raise Invalid({"sample": [f"{result} has no such sample with such a quantity."]})
        exponents = {"assigned": result.run.declaration.exponent(ours[1])}
        form = posting.filled(
            lambda data: RoundForm(result, data), stated | {"ours": values.index(ours)}, exponents
        )
        rounds.enter(user, form.instance)
        return form.instance

    @deed(Role.QUALITY_MANAGER, shapes.of_form(ReasonForm))
    def withdraw(self, user: User, stated: Stated) -> Round:
        """For a mistake in the entry. It stays on record."""
        rounds.withdraw(user, round_ := self.get_object(), **posting.filled(ReasonForm, stated).cleaned_data)
        return round_
