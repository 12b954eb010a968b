"""The way from an empty laboratory to its first certificate."""

from dataclasses import dataclass

from django.urls import reverse

from metrology.accounts.models import Laboratory, Role, User
from metrology.register.models import Asset, Lot
from metrology.runs.models import CERTIFIED, Run, State


@dataclass(frozen=True)
class Step:
    title: str
    hint: str
    url: str
    role: Role
    is_done: bool
    is_yours: bool


def first_steps(user: User) -> list[Step]:
    """None once there is a certificate."""
    if Run.objects.filter(state__in=CERTIFIED).exists():
        return []
    laboratory = Laboratory.get()
    people = User.objects.filter(is_active=True)
    submitted = Run.objects.filter(state=State.SUBMITTED).exists()
    workers, approvers = (set(people.filter(**{role: True})) for role in ("technician", "quality_manager"))

    def step(role: Role, title: str, hint: str, route: str, is_done: object) -> Step:
        return Step(title, hint, reverse(route), role, bool(is_done), getattr(user, role.value))

    return [
        step(
            Role.ADMINISTRATOR,
            "Give the laboratory's address",
            "Certificates print it.",
            "laboratory",
            laboratory.address and laboratory.country and laboratory.web_address,
        ),
        step(
            Role.ADMINISTRATOR,
            "Add a technician and a quality manager",
            "Two people, since nobody approves their own work.",
            "person-new",
            workers and approvers and len(workers | approvers) > 1,
        ),
        step(
            Role.TECHNICIAN,
            "Register a sensor",
            "Its name and its kind are enough for now.",
            "asset-new",
            Asset.objects.filter(kind__in=(*Asset.SENSING, Asset.Kind.RIG)).exists(),
        ),
        step(
            Role.TECHNICIAN,
            "Add reference liquids",
            "The standard ones are on offer.",
            "lot-standard",
            Lot.objects.exists(),
        ),
        step(
            Role.TECHNICIAN,
            "Record a calibration, and submit it",
            "To try it, choose a lot in each row and take the sample file beside it.",
            "run-choose",
            submitted,
        ),
        step(Role.QUALITY_MANAGER, "Approve it", "That issues the certificate.", "queue", False),
    ]
