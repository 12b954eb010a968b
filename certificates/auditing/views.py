from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from certificates.auditing import integrity
from certificates.auditing.forms import HeadForm, PeriodForm, TrailFilter
from certificates.auditing.pack import Pack
from certificates.models import Certificate
from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Laboratory
from metrology.jobs.queue import unfinished
from metrology.web.editing import posted
from metrology.web.lists import List
from metrology.web.tags import stored
from metrology.web.views import progress_of

TRAIL = List(
    "audit-trail",
    "Name or reason",
    [],  # its form has them
    {"number": "pk"},
    "-number",
    {
        "No.": "sequence",
        "When": "at",
        "Who": "actor",
        "What": "action",
        "Kind of record": "record_type",
        "Its number": "record_id",
        "Its name": "record_name",
        "Before": lambda entry: stored(entry.before or None),
        "After": lambda entry: stored(entry.after or None),
        "Why": "reason",
        "Hash": "hash",
    },
)


@require_safe
def trail(request: HttpRequest) -> HttpResponseBase:
    user_of(request).require_trail()
    form = TrailFilter(request.GET)
    of_record = form.is_valid() and form.cleaned_data["kind"] and form.cleaned_data["number"]
    return TRAIL.respond(
        request, form.entries(), "auditing/trail.html", lambda page: {"form": form, "unfolded": of_record}
    )


@require_http_methods(["GET", "HEAD", "POST"])
def check(request: HttpRequest) -> HttpResponse:
    (user := user_of(request)).require_trail()
    if "start" in request.POST:
        integrity.start(user)
        return redirect("integrity")
    form = HeadForm(posted(request), request.FILES or None)
    head = form.cleaned_data["head"] if form.is_valid() else None
    context = {"form": form, "head": head, "job": unfinished(integrity.KIND, 0), "latest": integrity.latest()}
    return render(request, "auditing/integrity.html", context)


@require_safe
def progress(request: HttpRequest) -> HttpResponse:
    user_of(request).require_trail()
    return progress_of(integrity.KIND, 0)


@require_http_methods(["GET", "HEAD", "POST"])
def period_pack(request: HttpRequest) -> HttpResponseBase:
    (user := user_of(request)).require_trail()
    today = Laboratory.get().today()
    form = PeriodForm(posted(request), initial={"first": today.replace(month=1, day=1), "last": today})
    if form.is_valid():
        try:
            return pack_response(
                Pack.of_period(user, **form.cleaned_data), "{first}-to-{last}".format(**form.cleaned_data)
            )
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    lead = (
        "One zip with the period's audit trail, and any certificates of it with their chains and raw files."
    )
    page = {"title": "Audit pack", "lead": lead, "button": "Download", "tabs": "auditing/tabs.html"}
    return render(request, "form.html", page | {"form": form})


@require_POST
def certificate_pack(request: HttpRequest, number: str) -> HttpResponseBase:
    return pack_response(
        Pack.of_certificate(user_of(request), get_object_or_404(Certificate, number=number)), number
    )


def pack_response(pack: Pack, name: str) -> HttpResponseBase:
    headers = {"Content-Disposition": f'attachment; filename="audit-pack-{name}.zip"'}
    return StreamingHttpResponse(pack.zipped(), content_type="application/zip", headers=headers)
