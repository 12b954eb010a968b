from typing import Any

from django import forms

from certificates.models import Letterhead
from certificates.pdf import pictures
from methods.refusal import Refusal
from metrology.accounts.forms import password_field
from metrology.register import files
from metrology.register.uploads import DocumentField
from metrology.web.editing import RecordForm


def _words(label: str, **options: Any) -> forms.Field:
    return forms.CharField(label=label, max_length=2000, widget=forms.Textarea({"rows": 2}), **options)


class ApprovalForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput)
    reason = _words(
        "Why the warnings are acceptable", required=False, help_text="Printed on the certificate."
    )
    password = password_field()


class ReturnForm(forms.Form):
    comment = _words("What must be mended")


class AmendmentForm(forms.Form):
    reason = _words("Why it must be amended", help_text="Printed on the new certificate.")


class WithdrawalForm(forms.Form):
    reason = _words("Why it must be withdrawn")
    password = password_field()


class KeyForm(forms.Form):
    """The file is not kept as other uploads are, since everyone who is logged in may download those."""

    pkcs12 = forms.FileField(
        label="Your own key, as PKCS#12", required=False, help_text="Empty: a new key is made."
    )
    pkcs12_password = password_field("Password of that file", required=False)
    reason = forms.CharField(label="Reason for the change", max_length=500)
    password = password_field()


class LetterheadForm(RecordForm):
    logo = DocumentField(required=False, help_text="PNG or JPEG. It is printed at up to 45 by 17 mm.")

    class Meta:
        model = Letterhead
        fields = ["pattern", "paper", "logo"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["logo"] = {"ids": [self.instance.logo_id] if self.instance.logo_id else []}

    def clean_logo(self) -> Any:
        try:
            if logo := self.cleaned_data["logo"]:
                pictures.logo(files.content(logo))
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return logo
