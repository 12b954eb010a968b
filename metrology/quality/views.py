from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.audit import trail
from metrology.quality.forms import CapabilityForm
from metrology.quality.models import Capability
from metrology.web.editing import form_page, posted


@require_safe
def capabilities(request: HttpRequest) -> HttpResponse:
    return render(request, "quality/capabilities.html", {"capabilities": Capability.objects.all()})


def capability(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user = user_of(request, Role.QUALITY_MANAGER)
    form = CapabilityForm(posted(request), instance=get_object_or_404(Capability, pk=pk) if pk else None)

    def save() -> str:
        with trail.changing(user.username, form.reason):
            form.save()
        return reverse("capabilities")

    return form_page(request, form, "Capability", save, "Runs not yet approved must then be evaluated again.")
