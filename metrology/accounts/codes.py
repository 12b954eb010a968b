"""One-time codes from an authenticator app (TOTP, RFC 6238), for those who want a second factor."""

import hmac

import pyotp
from django.utils import timezone

from methods.refusal import Refusal
from metrology.accounts.models import Authenticator, Laboratory, User
from metrology.audit import trail

SWITCHED_ON, SWITCHED_OFF = "switched one-time codes on", "switched one-time codes off"


def is_on(user: User) -> bool:
    return Authenticator.objects.filter(user=user).exists()


def address_for_the_app(user: User, secret: str) -> str:
    issuer = Laboratory.get().name.replace(":", " ")[:40]
    return pyotp.TOTP(secret).provisioning_uri(user.username, issuer_name=issuer)


def switch_on(user: User, secret: str, code: str) -> None:
    """The code shows that the app has the secret, and that its clock agrees."""
    if (step := _step_of(secret, code)) is None:
        raise Refusal("The code is wrong. Check the clock of the device that shows it.")
    with trail.changing(user.username):
        Authenticator.objects.update_or_create(user=user, defaults={"secret": secret, "last_step": step})
        trail.write(SWITCHED_ON, user)


def switch_off(user: User) -> None:
    """Call it inside `trail.changing`."""
    if Authenticator.objects.filter(user=user).delete()[0]:
        trail.write(SWITCHED_OFF, user)


def spend(user: User, code: str) -> bool:
    """Each code counts once."""
    own = Authenticator.objects.filter(user=user)
    step = _step_of(own.get().secret, code)
    return step is not None and own.filter(last_step__lt=step).update(last_step=step) == 1


def _step_of(secret: str, code: str) -> int | None:
    """The half minute of this code: the present one, or one beside it."""
    app, typed = pyotp.TOTP(secret), "".join(code.split()).encode()
    now = app.timecode(timezone.now())
    near = (now - 1, now, now + 1)
    return next((step for step in near if hmac.compare_digest(app.generate_otp(step).encode(), typed)), None)
