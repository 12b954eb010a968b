from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, SetPasswordForm
from django.contrib.auth.password_validation import validate_password

from methods.refusal import Refusal
from metrology.accounts import codes, people
from metrology.accounts.logins import identify
from metrology.accounts.models import Laboratory, User
from metrology.web.editing import RecordForm


def password_field(label: str = "Your password", **options: Any) -> forms.Field:
    widget = forms.PasswordInput({"autocomplete": "current-password"})
    return forms.CharField(label=label, strip=False, max_length=1000, widget=widget, **options)


def code_field(**options: Any) -> forms.Field:
    widget = forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"})
    return forms.CharField(label="One-time code", max_length=20, widget=widget, **options)


class LoginForm(AuthenticationForm):
    code = code_field(required=False, help_text="Only if you have set up an authenticator app.")

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            address = self.request.META.get("REMOTE_ADDR", "") if self.request else ""
            try:
                self.user_cache = identify(**self.cleaned_data, address=address)
            except Refusal as refusal:
                raise forms.ValidationError(str(refusal)) from None
        return self.cleaned_data


class PasswordForm(SetPasswordForm):
    old_password = password_field("Old password")
    field_order = ["old_password"]


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="Of the program that will use it.")
    days = forms.IntegerField(label="Valid for (days)", min_value=1, max_value=730, initial=90)
    password = password_field()


class CodesOnForm(forms.Form):
    code = code_field(help_text="As the app now shows it.")
    password = password_field()


class CodesOffForm(forms.Form):
    password = password_field()


class PersonForm(RecordForm):
    new_password = forms.CharField(
        required=False,
        strip=False,
        max_length=200,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="Ten characters or more. Its owner must change it at the first login.",
    )
    lost_app = forms.BooleanField(
        label="Switch one-time codes off", required=False, help_text="For someone who has lost their app."
    )

    class Meta:
        model = User
        fields = [
            "username",
            "full_name",
            "email",
            "technician",
            "quality_manager",
            "auditor",
            "administrator",
            "is_active",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password"].required = self.instance.pk is None
        self.fields["username"].disabled = self.instance.pk is not None  # the trail knows people by it
        if not (self.instance.pk and codes.is_on(self.instance)):
            del self.fields["lost_app"]

    def keep(self, by: User) -> User:
        stated = self.cleaned_data
        people.save_person(
            by, self.instance, stated["new_password"], self.reason, "lost_app" in self.changed_data
        )
        return self.instance


class LaboratoryForm(RecordForm):
    class Meta:
        model = Laboratory
        fields = ["name", "address", "country", "time_zone", "web_address"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reason"].required = bool(self.instance.address)  # the first entry changes nothing

    def clean_country(self) -> str:
        return self.cleaned_data["country"].upper()
