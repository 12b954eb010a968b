from django.contrib.auth.password_validation import validate_password

from methods.refusal import Refusal
from metrology.accounts.models import Laboratory, User
from metrology.audit import trail
from metrology.audit.models import Entry

DEMO_FOUNDED = "founded the demo"


def is_founded() -> bool:
    return Laboratory.objects.exists()


def refuse_demo_accounts() -> None:
    """Their password is public. The trail tells of them, wherever the database was copied to."""
    if Entry.objects.filter(action=DEMO_FOUNDED).exists():
        raise Refusal("this database is the demo's, and cannot become a real laboratory's.")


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
