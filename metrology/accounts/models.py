import hashlib
import re
from datetime import date, datetime, time, timedelta
from typing import Any, ClassVar
from zoneinfo import ZoneInfo, available_timezones

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils import timezone

from metrology.audit.models import Kept
from metrology.audit.records import Record


class Role(models.TextChoices):
    TECHNICIAN = "technician"
    QUALITY_MANAGER = "quality_manager", "Quality manager"
    AUDITOR = "auditor"
    ADMINISTRATOR = "administrator"


class People(BaseUserManager["User"]):
    def get_queryset(self) -> Kept:
        return Kept(self.model, using=self._db)


class User(Record, AbstractBaseUser):
    username = models.CharField(
        "user name", max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    full_name = models.CharField(max_length=150, help_text="As it is printed on certificates.")
    email = models.EmailField(
        "e-mail address", blank=True, help_text="For the daily digest, if mail is set up."
    )
    technician = models.BooleanField(
        default=False, help_text="Keeps the register, records runs and submits them."
    )
    quality_manager = models.BooleanField(default=False, help_text="Returns or approves the work of others.")
    auditor = models.BooleanField(default=False, help_text="Reads everything, and changes nothing.")
    administrator = models.BooleanField(default=False, help_text="Manages people and settings.")
    is_active = models.BooleanField("may log in", default=True)
    must_change_password = models.BooleanField(default=False)

    objects: ClassVar[People] = People()
    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["username"]

    def __str__(self) -> str:
        return self.full_name or self.username

    def require(self, role: Role) -> None:
        if not (self.is_active and getattr(self, role.value)):
            raise PermissionDenied(f"This needs the role of {role.label.lower()}.")

    def require_any_role(self) -> None:
        if not self.roles:
            raise PermissionDenied("Your account has no role yet. An administrator gives it one.")

    def require_trail(self) -> None:
        if not (self.is_active and self.may_read_trail):
            raise PermissionDenied("The audit trail is for auditors, quality managers and administrators.")

    @property
    def roles(self) -> list[str]:
        return [role.label for role in Role if getattr(self, role.value)]

    @property
    def may_read_trail(self) -> bool:
        return self.auditor or self.quality_manager or self.administrator

    def audited(self) -> dict[str, Any]:
        """The trail shows that a password changed, and nothing from which to guess it."""
        values = super().audited() | {
            "password": f"version {hashlib.sha256(self.password.encode()).hexdigest()[:8]}"
        }
        del values["last_login"]
        return values


class Token(Record):
    """Lets a program act as its owner. Only its hash is kept."""

    changeable = ("revoked",)

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=100)
    sha256 = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(default=timezone.now)
    expires = models.DateTimeField()
    revoked = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Token “{self.name}” of {self.user.username}"

    @property
    def status(self) -> str:
        return "revoked" if self.revoked else "expired" if self.expires <= timezone.now() else "valid"


class Authenticator(models.Model):
    """The source of someone's one-time codes. No record, since the trail must not hold its secret."""

    user = models.OneToOneField(User, models.CASCADE, related_name="authenticator")
    secret = models.CharField(max_length=64)
    last_step = models.BigIntegerField(help_text="Of the last code, which cannot be used again.")

    def __str__(self) -> str:
        return f"Authenticator of {self.user}"


def validate_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError(f"{name!r} is not a time zone. Write it like Europe/Prague.")


class Laboratory(Record):
    """There is one."""

    name = models.CharField(max_length=200)
    address = models.TextField(max_length=500, blank=True)
    time_zone = models.CharField(
        max_length=60, validators=[validate_time_zone], help_text="Decides on which day a validity ends."
    )
    country = models.CharField(
        max_length=2,
        blank=True,
        validators=[RegexValidator(r"\A[A-Z]{2}\Z", "Use two capital letters.")],
        help_text="Its code in ISO 3166, such as CZ.",
    )
    web_address = models.CharField(
        max_length=100,
        blank=True,
        validators=[
            RegexValidator(
                r"\Ahttps?://[\w.:\[\]-]+(/[\w./-]*)?\Z", "Write it like https://lab.example.", flags=re.ASCII
            )
        ],
        help_text="At which customers reach this server. Every certificate's QR code leads there, for good.",
    )

    def __str__(self) -> str:
        return self.name

    @classmethod
    def get(cls) -> "Laboratory":
        return cls.objects.first() or cls(name="Metrology", time_zone="UTC")

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def url(self, path: str) -> str:
        return self.web_address.rstrip("/") + path

    def today(self) -> date:
        return timezone.now().astimezone(self.zone).date()

    def during(self, column: str, first: date | None, last: date | None) -> models.Q:
        """The moments of these days in the laboratory's time zone."""
        ends = {"gte": first, "lt": last and last + timedelta(1)}
        return models.Q(
            **{
                f"{column}__{end}": datetime.combine(day, time(), self.zone)
                for end, day in ends.items()
                if day
            }
        )
