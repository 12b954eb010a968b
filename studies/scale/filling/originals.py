"""The few records that the product itself computes and signs. All others are copies of them."""

import math

from django.contrib.auth.hashers import make_password
from django.core.management import call_command
from django.test import override_settings

from certificates.demo import history, instruments, methods_compared, simulated, staff
from instruments.simulators.bench.laboratory import simulating
from metrology.accounts.founding import found
from metrology.accounts.models import Laboratory, Role, User
from metrology.celery import app
from studies.scale.people import CHIEF, PASSWORD


class _Founders(staff.Staff):
    """The demo's steps, in a real laboratory."""

    def __init__(self) -> None:
        hashed = make_password(staff.PASSWORD)
        self.technician, self.manager = (
            User.objects.create(username=name, full_name=f"Simulated {name}", password=hashed, **{role: True})
            for name, role in (("founder", "technician"), ("approver", "quality_manager"))
        )


def make(every_method: bool) -> None:
    found("Simulated Laboratory", "Europe/Prague", CHIEF, PASSWORD)
    call_command("make_key", verbosity=0)
    laboratory, chief = Laboratory.get(), User.objects.get()
    laboratory.address, laboratory.country = "1 Example Street", "XX"
    laboratory.web_address = "https://lab.example"
    laboratory.save()
    for role in Role:
        setattr(chief, role.value, True)
    chief.save()
    app.conf.update(CELERY_TASK_ALWAYS_EAGER=True, task_always_eager=True)
    with override_settings(PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"]):
        history.fill(founders := _Founders())
        with simulating(speed=math.inf, seed=1) as servers:
            instruments.register(founders, servers)
        if every_method:
            simulated.fill(founders)
            methods_compared.fill(founders)
