"""The pages of one's own account: password, one-time codes and tokens."""

import base64

import pyotp
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from methods.refusal import Refusal
from metrology.accounts import codes, people, tokens
from metrology.accounts.access import user_of
from metrology.accounts.forms import CodesOffForm, CodesOnForm, PasswordForm, TokenForm
from metrology.accounts.logins import confirm_password
from metrology.accounts.models import Token
from metrology.audit import trail
from metrology.web.editing import form_page, posted


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user, form, secret = user_of(request), TokenForm(posted(request)), ""
    if form.is_valid():
        try:
            confirm_password(user, form.cleaned_data.pop("password"))
            _, secret = tokens.make(user, **form.cleaned_data)
            form = TokenForm()
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    shown = tokens.valid() if user.administrator else tokens.valid().filter(user=user)
    context = {"form": form, "secret": secret, "tokens": shown.select_related("user")}
    return render(request, "accounts/account.html", context | {"has_codes": codes.is_on(user)})


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    tokens.revoke(user_of(request), get_object_or_404(Token, pk=pk))
    return redirect("account")


def password(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = PasswordForm(user, posted(request))

    def save() -> str:
        people.change_own_password(
            user, form.cleaned_data["old_password"], form.cleaned_data["new_password1"]
        )
        update_session_auth_hash(request, user)
        return reverse("home")

    lead = "An administrator set your password. Choose your own to go on." * user.must_change_password
    return form_page(request, form, "Change your password", save, lead)


@never_cache
def one_time_codes(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if codes.is_on(user):
        return _switch_off(request)
    secret = request.session.setdefault("new_secret", pyotp.random_base32())
    form = CodesOnForm(posted(request))

    def save() -> str:
        confirm_password(user, form.cleaned_data["password"])
        codes.switch_on(user, secret, form.cleaned_data["code"])
        del request.session["new_secret"]
        return reverse("account")

    shown = {"secret": secret, "picture": _qr_code(codes.address_for_the_app(user, secret))}
    lead = "Each login then needs a code from an authenticator app, beside your password."
    return form_page(
        request, form, "Set up one-time codes", save, lead, "Switch them on", "accounts/codes.html", shown
    )


def _switch_off(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), CodesOffForm(posted(request))

    def save() -> str:
        confirm_password(user, form.cleaned_data["password"])
        with trail.changing(user.username):
            codes.switch_off(user)
        return reverse("account")

    lead = "Your password alone then logs you in."
    return form_page(request, form, "Switch one-time codes off", save, lead, "Switch them off")


def _qr_code(text: str) -> str:
    """As a data address."""
    from reportlab.graphics.barcode import createBarcodeDrawing  # slow to import
    from reportlab.graphics.renderSVG import drawToString

    drawing = createBarcodeDrawing("QR", value=text, width=240, height=240)
    return f"data:image/svg+xml;base64,{base64.b64encode(drawToString(drawing).encode()).decode()}"
