"""The least uncertainties that the laboratory may report."""

from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.operations import deed
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records
from methods.catalogue import METHODS
from metrology.accounts.models import Role, User
from metrology.quality.capabilities import CapabilityForm
from metrology.register.models import Capability
from metrology.report.handy_units import from_typed


class CapabilitySerializer(Fields):
    U, version = serializers.SerializerMethodField(), serializers.CharField()

    class Meta:
        model = Capability
        fields = ["id", *CapabilityForm.Meta.fields, "version"]

    def get_U(self, capability: Capability) -> float | None:
        return from_typed(METHODS[capability.method], capability.quantity, {"U": capability.U})["U"]


class Capabilities(Records):
    """By method and quantity, the least U that is reported."""

    queryset, serializer_class = Capability.objects.all(), CapabilitySerializer
    filterset_fields = ["method", "in_force"]

    @deed(Role.QUALITY_MANAGER, shapes.of_form(CapabilityForm), status=201)
    def create(self, user: User, stated: Stated) -> Capability:
        """Set one. Runs not yet approved must then be evaluated again."""
        return _kept(user, Capability(method=stated["method"], quantity=stated["quantity"].strip()), stated)

    @deed(Role.QUALITY_MANAGER, shapes.of_change(CapabilityForm, ["method", "quantity"]))
    def partial_update(self, user: User, stated: Stated) -> Capability:
        """Change one, or take it out of force."""
        return _kept(user, self.get_object(), stated)


def _kept(user: User, capability: Capability, stated: Stated) -> Capability:
    method = METHODS[capability.method]
    exponents = {"U": method.exponent(method.key_of(capability.quantity))}
    return posting.of_record(CapabilityForm, capability, stated, exponents).keep(user)
