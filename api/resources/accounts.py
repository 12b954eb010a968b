"""People, their tokens, and one's own account."""

from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from api.conventions import posting, shapes
from api.conventions.errors import Invalid
from api.conventions.operations import check_parameters, deed, reading
from api.conventions.posting import Stated
from api.conventions.resource import Fields, Records, Resource
from metrology.accounts import people, tokens
from metrology.accounts.forms import PasswordForm, PersonForm, TokenForm
from metrology.accounts.logins import identify
from metrology.accounts.models import Role, Token, User
from metrology.agenda.sections import sections

_LOGIN = shapes.table(
    {"username": shapes.TEXT, "code": shapes.TEXT | {"title": "One-time code"}}, ["username"]
)
_NEW_TOKEN = shapes.joined(_LOGIN, shapes.of_form(TokenForm))
_PASSWORDS = ("password", "new_password")


class PersonSerializer(Fields):
    version = serializers.CharField()

    class Meta:
        model = User
        fields = ["id", *PersonForm.Meta.fields, "must_change_password", "version"]


class TokenSerializer(Fields):
    person = serializers.IntegerField(source="user_id")
    status = serializers.CharField(help_text="valid, revoked or expired.")

    class Meta:
        model = Token
        fields = ["id", "person", "name", "created", "expires", "status"]


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(help_text="The secret. It is not given again.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class AgendaItemSerializer(serializers.Serializer[Any]):
    name, text, badge = (serializers.CharField() for _ in range(3))
    page = serializers.CharField(source="url")
    day = serializers.DateField(allow_null=True)
    simulated = serializers.BooleanField()


class AgendaSerializer(serializers.Serializer[Any]):
    title, has_more = serializers.CharField(), serializers.BooleanField()
    items = AgendaItemSerializer(many=True)


class TokenFilter(filters.FilterSet):
    person = filters.ModelChoiceFilter("user", queryset=User.objects.all())

    class Meta:
        model = Token
        fields = ["person"]


class People(Records):
    """Accounts. Role: administrator."""

    queryset, serializer_class, is_searched = User.objects.all(), PersonSerializer, True
    filterset_fields = ["username", "is_active"]

    def admit(self, user: User) -> None:
        user.require(Role.ADMINISTRATOR)

    @deed(Role.ADMINISTRATOR, shapes.of_form(PersonForm, ["lost_app"]), status=201)
    def create(self, user: User, stated: Stated) -> User:
        """Add a person, with a `new_password` that they change at their first login."""
        return posting.of_record(PersonForm, User(), stated).keep(user)

    @deed(Role.ADMINISTRATOR, shapes.of_change(PersonForm, ["username"]))
    def partial_update(self, user: User, stated: Stated) -> User:
        """Change an account."""
        return posting.of_record(PersonForm, self.get_object(), stated).keep(user)


class Tokens(Records):
    """Your tokens, or everyone's for an administrator."""

    queryset, serializer_class, filterset_class = Token.objects.all(), TokenSerializer, TokenFilter

    def admit(self, user: User) -> None:
        pass

    def get_permissions(self) -> Any:
        return [AllowAny()] if self.action == "create" else super().get_permissions()

    def get_queryset(self) -> QuerySet[Token]:
        every, user = super().get_queryset(), self.request.user
        return every if getattr(user, "administrator", False) else every.filter(user=user.pk)

    @extend_schema(auth=[], request={"application/json": _NEW_TOKEN}, responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        """Exchange a user name and password for a token."""
        check_parameters(request, ())
        shapes.check(request.data, _NEW_TOKEN)
        stated = dict(request.data)
        username, code = stated.pop("username"), stated.pop("code", "")
        typed = posting.filled(TokenForm, stated).cleaned_data
        user = identify(username, typed.pop("password"), code, request.META.get("REMOTE_ADDR", ""))
        token: Any
        token, token.token = tokens.make(user, **typed)
        return Response(NewTokenSerializer(token).data, 201, headers={"Cache-Control": "no-store"})

    @deed(None)
    def revoke(self, user: User, stated: Stated) -> Token:
        """Revoke a token, for good."""
        tokens.revoke(user, token := self.get_object())
        return token


class Me(Resource):
    serializer_class = PersonSerializer

    def admit(self, user: User) -> None:
        pass

    @reading(PersonSerializer)
    def retrieve(self) -> User:
        """The account for which your token acts."""
        return self.user

    @reading(AgendaSerializer(many=True))
    def agenda(self) -> Any:
        """What is waiting for you, as on the home page."""
        self.user.require_any_role()
        return sections(self.user)

    @deed(None, shapes.table(dict.fromkeys(_PASSWORDS, shapes.TEXT), _PASSWORDS))
    def password(self, user: User, stated: Stated) -> User:
        """Change your password."""
        places = {"old_password": "password"} | dict.fromkeys(
            ("new_password1", "new_password2"), "new_password"
        )
        form = PasswordForm(user, {key: stated[place] for key, place in places.items()})
        if not form.is_valid():
            raise Invalid({places[key]: list(map(str, own)) for key, own in form.errors.items()})
        people.change_own_password(user, stated["password"], stated["new_password"])
        return user
