from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from certificates import evidence, recomputing
from certificates.forms import AmendmentForm, WithdrawalForm
from certificates.models import STATUSES, Certificate
from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.audit import trail
from metrology.jobs.queue import unfinished
from metrology.quality.impact import holding
from metrology.register.views import file_response
from metrology.report import results
from metrology.runs import workflow
from metrology.runs.chain import chain
from metrology.runs.models import Run
from metrology.web.editing import form_page, posted
from metrology.web.lists import Filter, List
from metrology.web.views import progress_of

CERTIFICATES = List(
    "certificates",
    "Number, item, sample or customer",
    [Filter("status", "Status", {status: (status.capitalize(), asks) for status, asks in STATUSES.items()})],
    {"number": "pk"},
    "-number",
    {
        "Number": "number",
        "Status": "status",
        "Issued": "issued",
        "Run": "run_id",
        "Work": "run.title",
        "Item or sensor": "run.item",
        "Samples": lambda one: "; ".join(one.result.samples.splitlines()),
        "Customer": "run.customer",
        "Approved by": lambda one: one.snapshot["approval"]["by"],
        "Simulated": lambda one: one.snapshot["simulated"],
    },
)


@require_safe
def certificate_list(request: HttpRequest) -> HttpResponseBase:
    certificates = Certificate.objects.select_related("run__item", "result").defer(
        "evidence", "run__entries", "result__case", "result__document", "result__figures"
    )
    return CERTIFICATES.respond(request, certificates, "certificates/list.html", _doubted)


def _doubted(page: Sequence[Certificate]) -> dict[str, Any]:
    for one in page:
        one.result.run = one.run  # or each would be read again
    return {"doubted": holding.doubted([one.result for one in page if one.status == "issued"])}


@require_safe
def detail(request: HttpRequest, number: str) -> HttpResponse:
    certificate = get_object_or_404(Certificate, number=number)
    document, steps = certificate.result.document, chain(certificate.result, files=False)
    context = {
        "certificate": certificate,
        "snapshot": certificate.snapshot,
        "document": document,
        "sheets": [*results.values(document), *results.checks(document)],
        "steps": steps,
        "fallen": list(dict.fromkeys(step.doubt for step in steps if step.has_fallen)),
        "job": unfinished(recomputing.KIND, certificate.pk),
        "recomputed": trail.latest(certificate, recomputing.ACTION),
    }
    return render(request, "certificates/detail.html", context)


@require_safe
def pdf(request: HttpRequest, number: str) -> HttpResponseBase:
    return file_response(request, get_object_or_404(Certificate, number=number).pdf, "application/pdf")


@require_safe
def dcc(request: HttpRequest, number: str) -> HttpResponseBase:
    return file_response(request, get_object_or_404(Certificate, number=number).dcc, "application/xml")


@require_safe
def bundle(request: HttpRequest, number: str) -> HttpResponseBase:
    certificate = get_object_or_404(Certificate, number=number)
    try:
        file = evidence.zipped(certificate)
    except Refusal as refusal:
        return render(request, "refusal.html", {"refusal": refusal}, status=409)
    return FileResponse(file, as_attachment=True, filename=f"{number}.zip")


@require_POST
def recompute(request: HttpRequest, number: str) -> HttpResponse:
    recomputing.start(user_of(request), certificate := get_object_or_404(Certificate, number=number))
    return redirect(certificate)


@require_safe
def progress(request: HttpRequest, number: str) -> HttpResponse:
    return progress_of(recomputing.KIND, get_object_or_404(Certificate, number=number).pk)


def amend(request: HttpRequest, number: str) -> HttpResponse:
    user, certificate = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Certificate, number=number)
    form = AmendmentForm(posted(request))

    def save() -> str:
        run = workflow.open_amendment(user, certificate.run, form.cleaned_data["reason"])
        messages.info(
            request, f"{run.recorded_by} now finds {run} among their open runs, to change and submit."
        )
        return run.get_absolute_url()

    lead = (
        "This opens a copy of its run, evaluated with the register as it stands. A technician changes and "
        "submits it. Its approval issues a new certificate, and only then is this one superseded."
    )
    return form_page(request, form, f"Amend {certificate}", save, lead, "Open the amendment")


def withdraw(request: HttpRequest, number: str) -> HttpResponse:
    user, certificate = user_of(request, Role.QUALITY_MANAGER), get_object_or_404(Certificate, number=number)
    form = WithdrawalForm(posted(request))

    def save() -> str:
        workflow.withdraw(user, certificate.run, **form.cleaned_data)
        return certificate.get_absolute_url()

    lead = (
        "This cannot be undone. Its file and number stay, its public page says so, and no new work "
        "can rest on it."
    )
    if certificate.run.purpose == Run.Purpose.CALIBRATION:
        lead += " If other certificates rest on it, a nonconformity is raised, which lists them."
    return form_page(request, form, f"Withdraw {certificate}", save, lead, "Withdraw it")
