import io
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from methods.liquids import survey
from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Laboratory, Role
from metrology.audit.records import Record
from metrology.register import files, forms, keeping
from metrology.register.lists import ASSETS, LOTS
from metrology.register.models import Asset, AssetEvent, Lot, OutsideCalibration, RawFile, ReferenceValue
from metrology.register.uploads import posted_with_uploads
from metrology.report.sheet import Sheet
from metrology.web.editing import RecordForm, form_page, reason_page


@require_safe
def assets(request: HttpRequest) -> HttpResponseBase:
    return ASSETS.respond(request, Asset.objects.select_related("due"), "register/assets.html")


@require_safe
def asset(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "register/asset.html", {"asset": get_object_or_404(Asset, pk=pk)})


def asset_form(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    record = get_object_or_404(Asset, pk=pk) if pk else Asset()
    return _keep(request, forms.AssetForm, record, f"Change {record}" if pk else "Add an asset")


def event_form(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(Asset, pk=pk)
    event = AssetEvent(asset=owner, dated=Laboratory.get().today())
    return _keep(request, forms.EventForm, event, f"Add an event to {owner}", then=owner)


@require_safe
def outside(request: HttpRequest, pk: int) -> HttpResponse:
    certificate = get_object_or_404(OutsideCalibration, pk=pk)
    return render(
        request, "register/outside.html", {"certificate": certificate, "values": _values(certificate)}
    )


def outside_form(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(Asset, pk=pk)
    return _keep(
        request, forms.OutsideForm, OutsideCalibration(asset=owner), f"Add an outside calibration of {owner}"
    )


def outside_value_form(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(OutsideCalibration, pk=pk)
    return _keep(request, forms.OutsideValueForm, ReferenceValue.on(owner), f"Add a value from {owner}")


@require_safe
def lots(request: HttpRequest) -> HttpResponseBase:
    return LOTS.respond(request, Lot.objects.prefetch_related("values"), "register/lots.html")


@require_safe
def lot(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Lot, pk=pk)
    return render(request, "register/lot.html", {"lot": found, "values": _values(found)})


def lot_form(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    record = get_object_or_404(Lot, pk=pk) if pk else Lot()
    return _keep(request, forms.LotForm, record, f"Change {record}" if pk else "Add a lot")


def lot_value_form(request: HttpRequest, pk: int) -> HttpResponse:
    owner = get_object_or_404(Lot, pk=pk)
    value = ReferenceValue(lot=owner, dated=Laboratory.get().today())
    return _keep(request, forms.LotValueForm, value, f"Add a value to {owner}")


def withdrawal(
    request: HttpRequest, model: type[ReferenceValue | OutsideCalibration], pk: int
) -> HttpResponse:
    record: Any = get_object_or_404(model, pk=pk)
    user = user_of(request, Role.QUALITY_MANAGER if keeping.is_correction(record) else Role.TECHNICIAN)
    lead = "It stays on record, and no new work can rest on it. Issued certificates do not change."
    return reason_page(
        request, record, f"Withdraw: {record}", partial(keeping.withdraw, user, record), lead, "Withdraw it"
    )


@require_safe
def liquids(request: HttpRequest) -> HttpResponse:
    form = forms.SurveyForm(request.GET or forms.SurveyForm.DEFAULTS)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        liquid, celsius, water, entered = (form.cleaned_data[key] for key in form.fields)
        context["sources"] = Sheet.of(vars(survey.side_by_side(liquid, celsius)))
        context["taken"] = survey.taken(liquid, celsius, water, entered)
    return render(request, "register/liquids.html", context)


@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    return file_response(request, get_object_or_404(RawFile, pk=pk))


def file_response(
    request: HttpRequest, file: RawFile, content_type: str = "application/octet-stream"
) -> HttpResponseBase:
    try:
        data = files.content(file)
    except Refusal as refusal:
        return render(request, "refusal.html", {"refusal": refusal}, status=409)
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=file.name, content_type=content_type)


def _values(owner: Lot | OutsideCalibration) -> QuerySet[ReferenceValue]:
    # An app above adds the relation to a nonconformity.
    return owner.values.select_related("document", "nonconformity").prefetch_related("corrections")


def _keep(
    request: HttpRequest, form_class: type[RecordForm], record: Record, title: str, then: Asset | None = None
) -> HttpResponse:
    user = user_of(request, Role.TECHNICIAN)
    form = form_class(posted_with_uploads(request), instance=record)

    def save() -> str:
        keeping.save(user, form.instance, form.reason)
        return (then or form.instance).get_absolute_url()

    return form_page(request, form, title, save)
