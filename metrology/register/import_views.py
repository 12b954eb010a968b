from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.register import importing
from metrology.register.uploads import DocumentField, posted_with_uploads
from metrology.web.editing import sentence

CODE_PAGES = {
    "": "Unicode, or a workbook",
    "cp1252": "Windows, Western European",
    "cp1250": "Windows, Central European",
    "cp1251": "Windows, Cyrillic",
    "cp1253": "Windows, Greek",
    "cp1254": "Windows, Turkish",
    "cp1257": "Windows, Baltic",
}
DATE_ORDERS = {"": "Ask, if a date leaves it open", "day": "Day first", "month": "Month first"}


class ImportForm(forms.Form):
    file = DocumentField(label="The list, as xlsx or CSV")
    legacy = forms.ChoiceField(label="Encoding", choices=list(CODE_PAGES.items()), required=False)
    date_order = forms.ChoiceField(label="Dates", choices=list(DATE_ORDERS.items()), required=False)


@require_http_methods(["GET", "HEAD", "POST"])
def page(request: HttpRequest, kind: str) -> HttpResponse:
    """Only what was previewed is imported: another file or option shows its preview first."""
    user, listed = user_of(request, Role.TECHNICIAN), importing.KINDS[kind]
    form = ImportForm(posted_with_uploads(request))
    context: dict[str, Any] = {"form": form, "kind": listed}
    if form.is_valid():
        context["seen"] = seen = "{file.pk} {legacy} {date_order}".format(**form.cleaned_data).strip()
        keep = request.POST.get("import") == seen
        try:
            context["outcome"] = outcome = importing.attempt(user, listed, **form.cleaned_data, keep=keep)
        except Refusal as refusal:
            form.add_error(
                "file", sentence(refusal).replace("as UTF-8.", "as UTF-8, or choose its encoding.")
            )
        else:
            if keep and not outcome.faulty:
                messages.success(request, f"Imported: {len(outcome.rows)} row(s).")
                return redirect(listed.listed_at)
    return render(request, "register/import.html", context)
