from typing import Any

from django import forms
from django.apps import apps
from django.db.models import QuerySet

from certificates.auditing import integrity, pack
from certificates.models import Certificate
from certificates.signature.verifying import MAX_BYTES
from methods.refusal import Refusal
from metrology.accounts import logins, people
from metrology.accounts.models import Laboratory, User
from metrology.audit import failures, trail
from metrology.audit.models import Entry
from metrology.audit.records import CHANGED, CREATED, Record
from metrology.runs.models import State
from metrology.web.editing import sentence
from metrology.web.fields import DateField
from metrology.web.ids import ids
from metrology.web.narrowing import during

ACTIONS = {
    CREATED: "New records",
    CHANGED: "Changes",
    people.ROLES_CHANGED: "Changes of roles",
    State.WITHDRAWN.value: "Withdrawn certificates",
    State.SUPERSEDED.value: "Superseded certificates",
    logins.LOGGED_IN: "Logins",
    logins.WRONG: "Wrong passwords",
    failures.ACTION: "The system's own failures",
    integrity.ACTION: "Checks of integrity",
    pack.ACTION: "Audit packs",
}


def _people() -> list[tuple[str, str]]:
    names = [*User.objects.values_list("username", flat=True), trail.SYSTEM, logins.UNKNOWN]
    return [("", "Anyone"), *zip(names, names, strict=True)]


def _kinds() -> list[tuple[str, str]]:
    kinds = [model._meta for model in apps.get_models() if issubclass(model, Record)]
    named = sorted((str(kind.verbose_name).capitalize(), kind.label_lower) for kind in kinds)
    return [("", "Any"), *((key, name) for name, key in named)]


class TrailFilter(forms.Form):
    person = forms.ChoiceField(choices=_people, required=False)
    action = forms.ChoiceField(label="What", choices={"": "Anything"} | ACTIONS, required=False)
    kind = forms.ChoiceField(label="Kind of record", choices=_kinds, required=False)
    number = forms.CharField(label="Its number", max_length=60, required=False)
    first = DateField(label="From", required=False)
    last = DateField(label="Through", required=False)

    def clean_number(self) -> int | None:
        """A certificate is known by the number that it prints."""
        if not (typed := self.cleaned_data["number"]):
            return None
        if number := ids([typed]):
            return number[0]
        if not (certificate := Certificate.objects.filter(number__in={typed, typed.upper()}).first()):
            raise forms.ValidationError("Give a record's number, such as 25 for Run 25, or a certificate's.")
        self.cleaned_data["kind"] = Certificate._meta.label_lower
        return certificate.pk

    def entries(self) -> QuerySet[Entry]:
        if not self.is_valid():
            return Entry.objects.none()
        stated = self.cleaned_data
        columns = {"person": "actor", "action": "action", "kind": "record_type", "number": "record_id"}
        found = Entry.objects.filter(
            **{column: stated[key] for key, column in columns.items() if stated[key]}
        )
        return during(found, Laboratory.get().during("at", stated["first"], stated["last"]))


class PeriodForm(forms.Form):
    first = DateField(label="Issued from")
    last = DateField(label="Through")

    def clean(self) -> None:
        if not self.errors and self.cleaned_data["last"] < self.cleaned_data["first"]:
            raise forms.ValidationError({"last": "This is before the first day."})


class HeadForm(forms.Form):
    copy = forms.FileField(label="A certificate's PDF", required=False)
    typed = forms.CharField(
        label="Or the audit entry that it prints last",
        max_length=200,
        required=False,
        help_text="Its number and its hash.",
    )

    def clean(self) -> dict[str, Any]:
        copy, typed = self.cleaned_data.get("copy"), self.cleaned_data.get("typed", "")
        try:
            if copy:
                return {"head": integrity.Head.of_pdf(copy.read(MAX_BYTES), copy.name)}
            return {"head": integrity.Head.typed(typed)}
        except Refusal as refusal:
            raise forms.ValidationError(sentence(refusal)) from None
