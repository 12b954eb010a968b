"""The laboratory's signing keys. The newest signs, and the work of earlier ones still verifies."""

import os
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from django.conf import settings
from django.urls import reverse
from django.utils import timezone

from certificates.models import SigningKey
from certificates.signature import signing, verifying
from certificates.signature.key import PEM, Key
from methods.refusal import Refusal
from metrology.accounts.logins import confirm_password
from metrology.accounts.models import Laboratory, Role, User
from metrology.agenda.sections import Item
from metrology.audit import trail


def current() -> SigningKey:
    with trail.changing():
        return SigningKey.objects.first() or _add(Key.made_for(Laboratory.get().name), is_own=False)


def replace(
    user: User, password: str, reason: str, pkcs12: bytes | None = None, pkcs12_password: str = ""
) -> None:
    user.require(Role.ADMINISTRATOR)
    confirm_password(user, password)
    key = Key.made_for(Laboratory.get().name) if pkcs12 is None else Key.from_pkcs12(pkcs12, pkcs12_password)
    with trail.changing(user.username, reason):
        earlier = list(SigningKey.objects.all())
        if key.fingerprint in (one.fingerprint for one in earlier):
            raise Refusal("This key has been added before.")
        _try(key, _add(key, is_own=pkcs12 is not None))
    for retired in earlier:
        _path(retired.fingerprint).unlink(missing_ok=True)


def private(record: SigningKey) -> Key:
    try:
        return Key.from_pem(_path(record.fingerprint).read_bytes())
    except (OSError, ValueError):
        raise Refusal(
            "The signing key's file is missing or damaged. An administrator replaces it under Keys."
        ) from None


def trust_file() -> bytes:
    return "".join(SigningKey.objects.order_by("pk").values_list("anchor", flat=True)).encode()


def _add(key: Key, is_own: bool) -> SigningKey:
    """A public authority's root would vouch for strangers too, so an own key is its own anchor."""
    try:
        Path(settings.KEYS).mkdir(mode=0o700, parents=True, exist_ok=True)
        with os.fdopen(
            os.open(_path(key.fingerprint), os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "wb"
        ) as file:
            file.write(key.pem())
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise Refusal(f"The key could not be stored ({error.strerror}).") from None
    return SigningKey.objects.create(
        fingerprint=key.fingerprint,
        subject=key.chain[0].subject.rfc4514_string()[:500],
        expires=key.chain[0].not_valid_after_utc,
        anchor=key.chain[0 if is_own else -1].public_bytes(PEM).decode(),
    )


def _try(key: Key, record: SigningKey) -> None:
    """Now, and not at the next approval."""
    try:
        verifying.verify(signing.trial(key), verifying.trusted(record.anchor.encode()))
    except Refusal:
        _path(key.fingerprint).unlink()
        raise Refusal(
            "What this key signs does not verify. Ask its issuer for one that signs documents."
        ) from None


def _path(fingerprint: str) -> Path:
    return Path(settings.KEYS) / f"{fingerprint}.pem"


def expiring(user: User, by: date) -> Iterator[Item]:
    key = SigningKey.objects.first()
    if key and (day := key.expires.date()) <= by and (user.administrator or user.quality_manager):
        badge = "expired" if key.expires < timezone.now() else "expiring"
        yield Item("The signing key", reverse("keys"), "An administrator replaces it", badge, day)
