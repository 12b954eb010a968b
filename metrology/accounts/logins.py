"""Checks who someone is, puts that into the trail, and limits how fast a password can be guessed."""

from datetime import timedelta
from typing import Any

from django.contrib.auth import authenticate
from django.contrib.auth.signals import user_logged_in, user_logged_out
from django.contrib.sessions.backends.db import SessionStore
from django.dispatch import receiver
from django.utils import timezone

from methods.refusal import Refusal
from metrology.accounts import codes
from metrology.accounts.models import User
from metrology.audit import trail
from metrology.audit.models import Entry

LOGGED_IN, LOGGED_OUT, WRONG = "logged in", "logged out", "gave a wrong password"
UNKNOWN = "(unknown)"
MAX_WRONG, MAX_WRONG_FROM_ONE_ADDRESS, WINDOW = 10, 30, timedelta(minutes=5)


class Guessing(Refusal):
    """Too many wrong passwords."""


def identify(username: str, password: str, code: str, address: str) -> User:
    """For a login or a token. Call it outside a transaction, so that a wrong password stays on record."""
    named = User.objects.filter(username=username).first()
    _refuse_guessing(username, address)
    if authenticate(username=username, password=password) is None or named is None:
        _note_wrong(named, {"from": address})
        raise Refusal("The user name or the password is wrong.")
    if codes.is_on(named) and not code:
        raise Refusal("This account needs the code from its authenticator app too.")
    if codes.is_on(named) and not codes.spend(named, code):
        _note_wrong(named, {"from": address, "wrong": "the one-time code"})
        raise Refusal("The code is wrong, or was used before. Wait for the next.")
    return named


def confirm_password(user: User, password: str) -> None:
    """Before a signature. Call it outside the transaction too."""
    if user.must_change_password:
        raise Refusal("An administrator set your password. Change it before you sign.")
    check_password(user, password)


def check_password(user: User, password: str) -> None:
    _refuse_guessing(user.username)
    if not user.check_password(password):
        _note_wrong(user, {})
        raise Refusal("The password is wrong.")


@receiver(user_logged_in)
def note_login(user: User, **_: Any) -> None:
    with trail.changing(user.username):
        trail.write(LOGGED_IN, user)
        SessionStore.clear_expired()


@receiver(user_logged_out)
def note_logout(user: User | None, **_: Any) -> None:
    if user:
        with trail.changing(user.username):
            trail.write(LOGGED_OUT, user)


def _note_wrong(user: User | None, details: dict[str, str]) -> None:
    # An unknown name may be a password typed into the wrong box, so it is not kept.
    with trail.changing(user.username if user else UNKNOWN):
        trail.write(WRONG, user, after=details)


def _refuse_guessing(username: str, address: str | None = None) -> None:
    """By the trail, which all processes share."""
    recent = Entry.objects.filter(action=WRONG, at__gte=timezone.now() - WINDOW).order_by()
    wrong = list(recent.values_list("actor", "after"))
    if sum(actor == username for actor, _ in wrong) >= MAX_WRONG:
        raise Guessing(f"{MAX_WRONG} wrong passwords were given for this account. Wait five minutes.")
    if address and sum(details.get("from") == address for _, details in wrong) >= MAX_WRONG_FROM_ONE_ADDRESS:
        raise Guessing("Too many wrong passwords came from your computer. Wait five minutes.")
