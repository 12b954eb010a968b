"""The demo's accounts, and the steps that they take."""

import time
from datetime import date, timedelta
from typing import Any, TypeVar

from django.contrib.auth.hashers import make_password

from certificates import review
from certificates.models import Letterhead
from metrology.accounts.founding import DEMO_FOUNDED
from metrology.accounts.models import Laboratory, Role, User
from metrology.audit import trail
from metrology.audit.records import Record
from metrology.register import files, keeping
from metrology.register.models import Asset, OutsideCalibration, RawFile, ReferenceValue
from metrology.runs import workflow
from metrology.runs.models import Run, State

PASSWORD = "demo"
USERNAMES = {role.replace("_", "-"): role for role in Role}
R = TypeVar("R", bound=Record)


class Staff:
    def __init__(self, address: str) -> None:
        trail.write(DEMO_FOUNDED)
        Laboratory.objects.create(
            name="Demonstration Laboratory",
            address="1 Example Street\nExampletown",
            time_zone="UTC",
            country="XX",
            web_address=address,
        )
        Letterhead.objects.create(pattern="DEMO-{year}-####")
        hashed = make_password(PASSWORD)
        people = {
            role: User.objects.create(
                username=name, full_name=f"Demo {role.label.lower()}", password=hashed, **{role.value: True}
            )
            for name, role in USERNAMES.items()
        }
        self.technician, self.manager = people[Role.TECHNICIAN], people[Role.QUALITY_MANAGER]

    def register(self, record: R) -> R:
        keeping.save(self.technician, record)
        return record

    def calibrated_outside(self, asset: Asset, days_ago: int) -> OutsideCalibration:
        number = f"SIM-{asset.pk}"
        about = {"laboratory": "a simulated laboratory", "document": document(f"Certificate {number}")}
        return self.register(OutsideCalibration(asset=asset, number=number, dated=ago(days_ago), **about))

    def value_on(self, outside: OutsideCalibration, quantity: str, value: float, U: float) -> dict[str, int]:
        """Gives it as a run names it."""
        stated = ReferenceValue.on(outside)
        stated.quantity, stated.statement = quantity, {"value": value, "U": U, "k": 2}
        return {"register": self.register(stated).pk}

    def record(self, method: str, purpose: str, days_ago: int, entries: dict[str, Any], **work: Any) -> Run:
        run = Run(method=method, purpose=purpose, work_date=ago(days_ago), entries=entries, **work)
        return self.change(run)

    def change(self, run: Run, reason: str = "") -> Run:
        workflow.save(self.technician, run, reason)
        workflow.evaluate(self.technician, run)
        return self.evaluated(run)

    def evaluated(self, run: Run) -> Run:
        deadline = time.monotonic() + 120
        while Run.objects.filter(pk=run.pk, state=State.EVALUATING).exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        run.refresh_from_db()
        if run.result is None:
            raise RuntimeError(f"{run} of the demo was not evaluated. {run.failure}")
        return run

    def submit(self, run: Run) -> Run:
        workflow.submit(self.technician, run)
        return run

    def amend(self, run: Run, reason: str) -> Run:
        return self.evaluated(workflow.open_amendment(self.manager, run, reason))

    def certify(self, run: Run, reason: str = "") -> Run:
        assert run.result
        review.approve(self.manager, self.submit(run), review.token(run.result), PASSWORD, reason)
        return run


def ago(days: int) -> date:
    return Laboratory.get().today() - timedelta(days)


def uploaded(**contents: bytes) -> dict[str, Any]:
    return {"ids": [files.store(f"{name}.csv", data).pk for name, data in contents.items()]}


def document(title: str) -> RawFile:
    return files.store(f"{title}.txt", f"{title}\nSimulated: it stands in for a real document.\n".encode())
