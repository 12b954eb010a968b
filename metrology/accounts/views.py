"""The administrator's pages."""

import re

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from metrology.accounts.access import user_of
from metrology.accounts.forms import LaboratoryForm, PersonForm
from metrology.accounts.models import Laboratory, Role, User
from metrology.web.editing import form_page, posted
from metrology.web.lists import Filter, List

PEOPLE = List(
    "people",
    "Name",
    [Filter("role", "Role", {role.value: (role.label, Q(**{role.value: True})) for role in Role})],
    {"username": "username", "name": "full_name", "login": "last_login"},
    "username",
    {
        "User name": "username",
        "Name": "full_name",
        "E-mail address": "email",
        "Roles": lambda person: ", ".join(person.roles),
        "May log in": "is_active",
        "Last login": "last_login",
    },
)


@require_safe
def person_list(request: HttpRequest) -> HttpResponseBase:
    user_of(request, Role.ADMINISTRATOR)
    return PEOPLE.respond(request, User.objects.all(), "accounts/people.html")


def person(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user = user_of(request, Role.ADMINISTRATOR)
    form = PersonForm(posted(request), instance=get_object_or_404(User, pk=pk) if pk else None)

    def save() -> str:
        form.keep(user)
        return reverse("people")

    return form_page(request, form, "Change an account" if pk else "Add a person", save)


def settings(request: HttpRequest) -> HttpResponse:
    user = user_of(request, Role.ADMINISTRATOR)
    laboratory = Laboratory.get()
    proposed = {"web_address": laboratory.web_address or request.build_absolute_uri("/").rstrip("/")}
    form = LaboratoryForm(posted(request), instance=laboratory, initial=proposed)

    def save() -> str:
        form.keep(user)
        return reverse("home")

    lead = "Certificates that are already issued do not change."
    if re.search(r"//(127\.0\.0\.1|localhost|\[::1\])(:|/|$)", proposed["web_address"]):
        lead += " This web address opens only on this computer, so customers could not check a certificate."
    return form_page(request, form, "Laboratory", save, lead, more={"tabs": "accounts/tabs.html"})
