from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from metrology.audit.models import Entry
from metrology.web.listing import page_of


@require_safe
def trail(request: HttpRequest) -> HttpResponse:
    if not getattr(request.user, "may_read_trail", False):
        raise PermissionDenied("The audit trail is for auditors, quality managers and administrators.")
    entries = Entry.objects.all()
    record_type, _, record_id = request.GET.get("record", "").replace("\x00", "").partition(":")
    if record_id:
        entries = entries.filter(record_type=record_type, record_id=record_id)
    page = page_of(request, entries, ["actor", "action", "record_name", "reason"])
    return render(request, "audit/trail.html", {"page": page, "of_record": bool(record_id)})
