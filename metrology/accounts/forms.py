from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password

from methods.refusal import Refusal
from metrology.accounts.logins import refuse_guessing
from metrology.accounts.models import Laboratory, User
from metrology.web.editing import RecordForm


class LoginForm(AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        try:
            refuse_guessing(self.cleaned_data.get("username", ""))
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return super().clean()


class PersonForm(RecordForm):
    new_password = forms.CharField(
        required=False,
        strip=False,
        max_length=200,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="Ten characters or more. Its owner must change it at the first login.",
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


class LaboratoryForm(RecordForm):
    class Meta:
        model = Laboratory
        fields = ["name", "address", "country", "time_zone", "web_address"]
