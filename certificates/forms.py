from django import forms


class ApprovalForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label="Why the warnings are acceptable",
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 2}),
        help_text="Printed on the certificate.",
    )
    password = forms.CharField(
        label="Your password", strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )


class ReturnForm(forms.Form):
    comment = forms.CharField(
        label="What must be mended", max_length=2000, widget=forms.Textarea({"rows": 2})
    )
