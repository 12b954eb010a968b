"""The laboratory's own settings, its letterhead and its signing keys."""

import base64

from rest_framework import serializers

from api.conventions import posting, shapes
from api.conventions.errors import Invalid
from api.conventions.operations import deed, reading
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records, Resource
from certificates import keys
from certificates.forms import KeyForm, LetterheadForm
from certificates.models import Letterhead, SigningKey
from metrology.accounts.forms import LaboratoryForm
from metrology.accounts.models import Laboratory, Role, User

_PKCS12 = shapes.table(
    {"pkcs12": shapes.TEXT | {"description": "Your own key, in base64. Left out: a new one is made."}}
)


class LaboratorySerializer(Fields):
    version = serializers.CharField()

    class Meta:
        model = Laboratory
        fields = [*LaboratoryForm.Meta.fields, "version"]


class LetterheadSerializer(Fields):
    version = serializers.CharField()

    class Meta:
        model = Letterhead
        fields = [*LetterheadForm.Meta.fields, "version"]


class SigningKeySerializer(Fields):
    class Meta:
        model = SigningKey
        fields = ["id", "fingerprint", "subject", "added", "expires", "anchor"]


class Settings(Resource):
    serializer_class = LaboratorySerializer

    @reading(LaboratorySerializer)
    def retrieve(self) -> Laboratory:
        """The laboratory's name, address and time zone."""
        return Laboratory.get()

    @deed(Role.ADMINISTRATOR, shapes.of_change(LaboratoryForm))
    def partial_update(self, user: User, stated: Stated) -> Laboratory:
        """Change them. Issued certificates stay as they are."""
        return posting.of_record(LaboratoryForm, Laboratory.get(), stated).keep(user)


class Letterheads(Resource):
    serializer_class = LetterheadSerializer

    @reading(LetterheadSerializer)
    def retrieve(self) -> Letterhead:
        """The pattern of the certificates' numbers, their paper and their logo."""
        return Letterhead.get()

    @deed(Role.ADMINISTRATOR, shapes.of_change(LetterheadForm))
    def partial_update(self, user: User, stated: Stated) -> Letterhead:
        """Change them. Issued certificates stay as they are."""
        return posting.of_record(LetterheadForm, Letterhead.get(), stated).keep(user)


class Keys(Records):
    """The public parts of the signing keys. The newest signs. Role: administrator."""

    queryset, serializer_class = SigningKey.objects.all(), SigningKeySerializer

    def admit(self, user: User) -> None:
        user.require(Role.ADMINISTRATOR)

    @deed(Role.ADMINISTRATOR, shapes.joined(shapes.of_form(KeyForm, ["pkcs12"]), _PKCS12), status=201)
    def create(self, user: User, stated: Stated) -> SigningKey:
        """Replace the signing key."""
        try:
            own = base64.b64decode(stated.pop("pkcs12"), validate=True) if "pkcs12" in stated else None
        except ValueError:
            raise Invalid({"pkcs12": ["It must be base64, on one line."]}) from None
        typed: Stated = posting.filled(KeyForm, stated).cleaned_data | {"pkcs12": own}
        keys.replace(user, **typed)
        return keys.current()
