"""Puts logins into the trail, and limits how fast a password can be guessed."""

from datetime import timedelta
from typing import Any

from django.contrib.auth.signals import user_logged_in, user_logged_out, user_login_failed
from django.dispatch import receiver
from django.utils import timezone

from methods.refusal import Refusal
from metrology.accounts.models import User
from metrology.audit import trail
from metrology.audit.models import Entry

LOGGED_IN, LOGGED_OUT, WRONG = "logged in", "logged out", "gave a wrong password"
UNKNOWN = "(unknown)"
MAX_WRONG, WINDOW = 10, timedelta(minutes=5)


@receiver(user_logged_in)
def note_login(user: User, **_: Any) -> None:
    with trail.changing(user.username):
        trail.write(LOGGED_IN, user)


@receiver(user_logged_out)
def note_logout(user: User | None, **_: Any) -> None:
    if user:
        with trail.changing(user.username):
            trail.write(LOGGED_OUT, user)


@receiver(user_login_failed)
def note_wrong_password(credentials: dict[str, Any], **_: Any) -> None:
    # An unknown name may be a password typed into the wrong box, so it is not kept.
    user = User.objects.filter(username=credentials.get("username")).first()
    with trail.changing(user.username if user else UNKNOWN):
        trail.write(WRONG, user)


def refuse_guessing(username: str) -> None:
    recent = Entry.objects.filter(actor=username, action=WRONG, at__gte=timezone.now() - WINDOW)
    if recent.count() >= MAX_WRONG:
        raise Refusal(f"{MAX_WRONG} wrong passwords were given for this account. Wait five minutes.")


def confirm_password(user: User, password: str) -> None:
    """Before a signature. Call it outside the transaction, so that a wrong password stays on record."""
    refuse_guessing(user.username)
    if user.must_change_password:
        raise Refusal("An administrator set your password. Change it before you sign.")
    if not user.check_password(password):
        note_wrong_password({"username": user.username})
        raise Refusal("The password is wrong.")
