"""The page that shows a form, saves it, and keeps what was typed when it cannot."""

from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.contrib import messages
from django.db import models
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed, QueryDict
from django.shortcuts import redirect, render

from methods.refusal import Refusal
from metrology.accounts.models import User
from metrology.audit import trail
from metrology.web.fields import BLANK, DateField, NumberField


def field_for(column: models.Field, **options: Any) -> forms.Field | None:
    if isinstance(column, models.FloatField):
        options["form_class"] = NumberField
    elif isinstance(column, models.DateField):
        options["form_class"] = DateField
    elif isinstance(column, models.TextField):
        options["widget"] = forms.Textarea({"rows": 2})
    field = column.formfield(**options)
    if isinstance(field, forms.TypedChoiceField):  # Django's blank choice is a row of hyphens
        choices: Any = field.choices
        field.choices = [(key, label if key else BLANK) for key, label in choices]
    return field


class RecordForm(forms.ModelForm):
    """A change needs a reason, and does not overwrite what someone else saved meanwhile."""

    def __init_subclass__(cls) -> None:
        cls.Meta.formfield_callback = field_for  # type: ignore[attr-defined]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self._version = self.instance.seen_version = self.instance.version
            self.fields["reason"] = forms.CharField(label="Reason for the change", max_length=500)
            self.fields["version"] = forms.CharField(
                widget=forms.HiddenInput, initial=self._version, required=False
            )

    def clean(self) -> dict[str, Any] | None:
        if self.instance.pk and self.cleaned_data.get("version") != self._version:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["version"] = self._version
            self.add_error(None, "Someone changed this record meanwhile. Saving again replaces their change.")
        return super().clean()

    @property
    def reason(self) -> str:
        return self.cleaned_data.get("reason", "")

    def keep(self, by: User) -> Any:
        """For a record whose only rules are its form's."""
        with trail.changing(by.username, self.reason):
            return self.save()


class ReasonForm(forms.Form):
    reason = forms.CharField(max_length=500)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def sentence(refusal: Refusal | str) -> str:
    text = str(refusal)
    return text[:1].upper() + text[1:]


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    title: str,
    save: Callable[[], str],
    lead: str = "",
    button: str = "Save",
    template: str = "form.html",
    more: Mapping[str, Any] | None = None,
) -> HttpResponse:
    """`save` gives the address to go on to, or refuses."""
    if request.method not in ("GET", "HEAD", "POST"):
        return HttpResponseNotAllowed(["GET", "POST"])
    if form.is_valid():
        try:
            address = save()
        except Refusal as refusal:
            form.add_error(None, sentence(refusal))
        else:
            messages.success(request, "Saved.")
            return redirect(address)
    return render(
        request, template, {"form": form, "title": title, "lead": lead, "button": button, **(more or {})}
    )


def reason_page(
    request: HttpRequest, record: Any, title: str, deed: Callable[[str], None], lead: str, button: str
) -> HttpResponse:
    """For a deed that needs only its reason. It leads back to the record."""
    form = ReasonForm(posted(request))

    def save() -> str:
        deed(form.cleaned_data["reason"])
        return record.get_absolute_url()

    return form_page(request, form, title, save, lead, button)


def do_and_return(request: HttpRequest, record: Any, deed: Callable[[], object]) -> HttpResponse:
    """For a button on a record's page, which then shows the refusal if there is one."""
    try:
        deed()
    except Refusal as refusal:
        messages.error(request, sentence(refusal))
    return redirect(record)
