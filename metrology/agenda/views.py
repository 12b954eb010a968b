from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from metrology.accounts.access import user_of
from metrology.agenda.first_steps import first_steps
from metrology.agenda.sections import running, sections
from metrology.runs import repeating, typing_in


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    context = {"sections": sections(user), "running": running(), "first_steps": first_steps(user)}
    if user.technician:
        return render(
            request,
            "agenda/home.html",
            context | {"unfinished": typing_in.unfinished(user), "recent": repeating.recent(user)},
        )
    return render(request, "agenda/home.html", context)
