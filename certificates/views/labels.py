from collections.abc import Callable, Sequence

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from methods.refusal import Refusal
from metrology.web.ids import ids


@require_safe
def sheet(request: HttpRequest, of: Callable[[Sequence[int], str], bytes]) -> HttpResponse:
    try:
        pdf = of(ids(request.GET.getlist("only")), request.build_absolute_uri("/"))
    except Refusal as refusal:
        return render(request, "refusal.html", {"refusal": refusal}, status=409)
    headers = {"Content-Disposition": 'inline; filename="labels.pdf"'}
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)
