"""What an administrator does to accounts, and what everyone does to their own."""

from methods.refusal import Refusal
from metrology.accounts import codes, logins, tokens
from metrology.accounts.models import Role, User
from metrology.audit import trail

ROLES_CHANGED = "changed roles"


def save_person(by: User, person: User, password: str, reason: str, lost_app: bool = False) -> None:
    """A new password or a closed account also revokes its tokens."""
    by.require(Role.ADMINISTRATOR)
    if person.pk == by.pk:
        if not (person.administrator and person.is_active):
            raise Refusal("You cannot take away your own access. Ask another administrator.")
        if person.quality_manager and not by.quality_manager:
            raise Refusal("You cannot give yourself the right to approve. Ask another administrator.")
    if password:
        person.set_password(password)
        person.must_change_password = True
    with trail.changing(by.username, reason):
        before = _rights(User.objects.filter(pk=person.pk).first())
        person.save()
        if (after := _rights(person)) != before:
            trail.write(ROLES_CHANGED, person, {"roles": before}, {"roles": after})
        if lost_app:
            codes.switch_off(person)
        for token in tokens.valid().filter(user=person) if password or not person.is_active else ():
            tokens.revoke(by, token)


def change_own_password(user: User, old: str, password: str) -> None:
    logins.check_password(user, old)
    if password == old:
        raise Refusal("Choose a password other than the present one.")
    user.set_password(password)
    user.must_change_password = False
    with trail.changing(user.username, "Changed their own password"):
        user.save()


def _rights(person: User | None) -> str:
    return (", ".join(person.roles) if person and person.is_active else "") or "none"
