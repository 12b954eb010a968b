from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from certificates.dcc import importing, reading
from certificates.dcc.sample import sample
from methods.refusal import Refusal, at
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.register import files
from metrology.register.models import Asset
from metrology.register.uploads import DocumentField, posted_with_uploads
from metrology.web.editing import sentence


class DccForm(forms.Form):
    file = DocumentField(label="The DCC, as XML")


@require_http_methods(["GET", "HEAD", "POST"])
def page(request: HttpRequest, pk: int) -> HttpResponse:
    """Only the file that was previewed is imported."""
    user, asset = user_of(request, Role.TECHNICIAN), get_object_or_404(Asset, pk=pk)
    form = DccForm(posted_with_uploads(request))
    example = sample(asset.serial or asset.name, timezone.localdate()).decode()
    context: dict[str, Any] = {"form": form, "asset": asset, "sample": example}
    if form.is_valid():
        file = form.cleaned_data["file"]
        previewed = request.POST if request.POST.get("seen") == str(file.pk) else {}
        try:
            with at(file.name):
                stated = reading.read(files.content(file))
            rows = [
                (value, importing.choices(value), previewed.get(f"value-{index}", ""))
                for index, value in enumerate(stated.values)
            ]
            matches = importing.names_asset(stated, asset)
            context |= {"stated": stated, "file": file, "rows": rows, "matches": matches}
            if "import" in previewed:
                if not (matches or previewed.get("same-item")):
                    raise Refusal(f"Confirm that it is for {asset}.")
                taken = {
                    index: chosen for index, (_, choices, chosen) in enumerate(rows) if chosen in choices
                }
                certificate = importing.enter(user, asset, file, stated, taken)
                messages.success(request, f"Imported, with {len(taken)} value(s).")
                return redirect(certificate)
        except Refusal as refusal:
            form.add_error(None, sentence(refusal))
    return render(request, "certificates/dcc_import.html", context)
