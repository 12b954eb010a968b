from django.contrib.auth.password_validation import validate_password

from metrology.accounts.models import Laboratory, User
from metrology.audit import trail


def is_founded() -> bool:
    return Laboratory.objects.exists()


def found(name: str, time_zone: str, username: str, password: str) -> None:
    """The laboratory and its first administrator. Raises ValidationError."""
    laboratory = Laboratory(name=name, time_zone=time_zone)
    administrator = User(username=username, full_name=username, administrator=True)
    validate_password(password)
    administrator.set_password(password)
    with trail.changing(reason="metrology init"):
        for record in (laboratory, administrator):
            record.full_clean()
            record.save()
