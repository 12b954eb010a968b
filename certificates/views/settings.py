from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from certificates import keys
from certificates.forms import KeyForm, LetterheadForm
from certificates.models import Letterhead, SigningKey
from certificates.signature.key import MAX_PKCS12
from methods.refusal import Refusal
from metrology.accounts.access import user_of
from metrology.accounts.models import Role
from metrology.register.uploads import posted_with_uploads
from metrology.web.editing import form_page, posted


def letterhead(request: HttpRequest) -> HttpResponse:
    user = user_of(request, Role.ADMINISTRATOR)
    form = LetterheadForm(posted_with_uploads(request), instance=Letterhead.get())

    def save() -> str:
        form.keep(user)
        return reverse("letterhead")

    return form_page(
        request,
        form,
        "Letterhead",
        save,
        "Certificates that are already issued do not change.",
        more={"tabs": "accounts/tabs.html"},
    )


@require_http_methods(["GET", "HEAD", "POST"])
def signing_keys(request: HttpRequest) -> HttpResponse:
    user = user_of(request, Role.ADMINISTRATOR)
    form = KeyForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data.pop("pkcs12")
        try:
            keys.replace(user, pkcs12=file and file.read(MAX_PKCS12 + 1), **form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, str(refusal) + " Choose the file again: a key is not kept." * bool(file))
        else:
            messages.success(
                request, "The new key signs from now on. Give your customers the new lab-root.pem."
            )
            return redirect("keys")
    return render(request, "certificates/keys.html", {"form": form, "keys": SigningKey.objects.all()})
