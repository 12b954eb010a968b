"""Tokens for the API. One acts with the roles that its owner has at the moment, and cannot sign."""

import hashlib
import secrets
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import timezone

from methods.refusal import Refusal
from metrology.accounts.models import Token, User
from metrology.audit import trail

PREFIX, MAX_TOKENS = "mtr_", 100


def make(user: User, name: str, days: int) -> tuple[Token, str]:
    """Call it once the password is confirmed. The secret is given here, and never again."""
    if user.must_change_password:
        raise Refusal("An administrator set your password. Log in and change it first.")
    secret = PREFIX + secrets.token_urlsafe(32)
    with trail.changing(user.username):
        if valid().filter(user=user).count() >= MAX_TOKENS:
            raise Refusal(f"You have {MAX_TOKENS} valid tokens. Revoke one first.")
        expires = timezone.now() + timedelta(days)
        return Token.objects.create(user=user, name=name, sha256=_hash(secret), expires=expires), secret


def revoke(by: User, token: Token) -> None:
    if token.user != by and not by.administrator:
        raise PermissionDenied("Only its owner or an administrator revokes a token.")
    with trail.changing(by.username):
        token.refresh_from_db()
        token.revoked = token.revoked or timezone.now()
        token.save()


def find(secret: str) -> Token | None:
    return valid().filter(sha256=_hash(secret), user__is_active=True).select_related("user").first()


def valid() -> QuerySet[Token]:
    return Token.objects.filter(revoked=None, expires__gt=timezone.now())


def _hash(secret: str) -> str:
    """A quick hash is enough for 256 random bits."""
    return hashlib.sha256(secret.encode()).hexdigest()
