from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from metrology.accounts.access import user_of
from metrology.agenda.sections import running, sections


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "agenda/home.html", {"sections": sections(user_of(request)), "running": running()})
