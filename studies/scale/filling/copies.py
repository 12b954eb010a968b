"""A copy of a real run: its result, links, history and certificate, with other records in their places."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

from certificates.models import Certificate
from metrology.accounts.models import User
from metrology.audit.fields import digest
from metrology.jobs.models import Job
from metrology.runs.models import CERTIFIED, Event, Link, Result, Run, State
from studies.scale.filling.loader import Loader, Values
from studies.scale.filling.register import Bottle

_EVALUATED = ("recorded", "evaluated")
_SUBMITTED = (*_EVALUATED, "submitted")
EVENTS = {
    State.DRAFT: ("recorded",),
    State.EVALUATED: _EVALUATED,
    State.CHECKED: _EVALUATED,
    State.SUBMITTED: _SUBMITTED,
    State.RETURNED: (*_SUBMITTED, "returned"),
    State.APPROVED: (*_SUBMITTED, "approved"),
    State.WITHDRAWN: (*_SUBMITTED, "approved", "withdrawn"),
    State.ABANDONED: ("recorded", "abandoned"),
}
COMMENTS = {
    "returned": "The room's humidity is missing.",
    "withdrawn": "The bottle had not been sealed.",
    "abandoned": "The sample was spilt.",
}


class Original:
    def __init__(self, run: Run) -> None:
        assert run.result
        self.run, self.result = run, run.result
        self.run_values, self.result_values = run.audited(), run.result.audited()
        self.links = list(run.result.links.select_related("calibration", "value", "lot", "asset", "file"))
        self.link_values = [link.audited() for link in self.links]
        issued = Certificate.objects.filter(run=run).first()
        self.certificate = issued.audited() if issued else {}
        self.sample = next(iter(run.result.document["samples"]), "")


@dataclass
class Sensor:
    pk: int | None
    name: str
    owner: str = ""
    calibrations: dict[int, tuple[int, int]] = field(default_factory=dict)
    """By an original result, the run and the result that stand in its place."""


class Copier:
    def __init__(self, loader: Loader, random: Random, people: Sequence[User]) -> None:
        self.loader, self.random = loader, random
        self.technicians = [one for one in people if one.technician]
        self.managers = [one for one in people if one.quality_manager]

    def copy(
        self,
        original: Original,
        sensor: Sensor,
        state: State,
        meter: tuple[int, str],
        references: Sequence[Bottle] = (),
        sample: Bottle | None = None,
        customer: str = "",
        apart: bool = False,
    ) -> tuple[int, int]:
        """Gives the run and the result. `apart` gives its readings identities of their own."""
        loader, run, result = self.loader, self.loader.next(Run), self.loader.next(Result)
        technician, manager = self.random.choice(self.technicians), self.random.choice(self.managers)
        loader.actor = technician.username
        lots = dict(zip((one.lot_id for one in original.links if one.lot), references, strict=False))
        links = [
            *self._links(original, sensor, lots, sample),
            ({"role": "equipment", "asset": meter[0]}, meter[1]),
        ]
        values = original.run_values | {
            "item": sensor.pk,
            "work_date": str(loader.day),
            "customer": customer,
            "received": None,
            "simulated": True,
            "entries": _entries(original, sensor, lots, sample, meter[0]),
            "state": State.DRAFT.value,
            "result": None,
            "recorded_by": technician.pk,
        }
        is_evaluated = "evaluated" in EVENTS[state]
        later = {"state": state.value} | ({"result": result} if is_evaluated else {})
        loader.add(Run, f"Run {run}", values, None if state == State.DRAFT else later)
        if is_evaluated:
            self._result(original, run, apart)
            for link, target in links:
                loader.add(Link, f"Result 1 of run {run} rests on {target}", link | {"result": result})
        for action in EVENTS[state]:
            user = manager if action in ("returned", "approved", "withdrawn") else technician
            loader.actor = user.username
            event = {"run": run, "action": action, "user": user.pk, "at": loader.at.isoformat()}
            loader.add(Event, f"Run {run} {action}", event | {"comment": COMMENTS.get(action, "")})
        if state in CERTIFIED:
            self._certificate(original, run, result, manager)
        if original.run.purpose == Run.Purpose.CALIBRATION:
            sensor.calibrations[original.result.pk] = run, result
        return run, result

    def _links(
        self, original: Original, sensor: Sensor, lots: dict[Any, Bottle], sample: Bottle | None
    ) -> list[tuple[Values, str]]:
        found = []
        for link, values in zip(original.links, original.link_values, strict=True):
            target = str(link.lot or link.value or link.asset or link.file)
            if link.role == "item":
                values, target = values | {"asset": sensor.pk}, sensor.name
            elif link.calibration_id:
                run, result = sensor.calibrations[link.calibration_id]
                values, target = values | {"calibration": result}, f"Result 1 of run {run}"
            elif link.role == "sample" and sample:
                continue
            elif lot := lots.get(link.lot_id):
                values, target = values | {"lot": lot.lot, "name": lot.code}, f"Lot {lot.code}"
            elif link.value and (lot := lots.get(link.value.lot_id)):
                values, target = values | {"value": lot.value}, f"Thermal conductivity of Lot {lot.code}"
            found.append((values, target))
        if sample:
            found.append(
                ({"role": "sample", "name": original.sample, "lot": sample.lot}, f"Lot {sample.code}")
            )
        return found

    def _result(self, original: Original, run: int, apart: bool) -> None:
        stated, scope = original.result_values, ("", "")
        if apart:
            scope = f"run:{original.run.pk}/", f"run:{run}/"
            document = json.loads(json.dumps(original.result.document).replace(*scope))
            stated = stated | {"document": f"SHA-256 {digest(document)}"}
        self.loader.copy_result(original.result, stated, run, scope)
        job = {"kind": "evaluate", "subject": run, "actor": self.loader.actor, "state": "done", "attempts": 1}
        self.loader.add(Job, None, job | {"lease_until": self.loader.at.isoformat()})

    def _certificate(self, original: Original, run: int, result: int, manager: User) -> None:
        """It shares its original's signed files."""
        sequence = self.loader.next(Certificate)
        number = f"C-{self.loader.day.year}-{sequence:04}"
        values = original.certificate | {
            "sequence": sequence,
            "number": number,
            "token": self.random.randbytes(11).hex(),
            "run": run,
            "result": result,
            "approved_by": manager.pk,
            "issued": self.loader.at.isoformat(),
            "snapshot": original.certificate["snapshot"] | {"number": number},
        }
        self.loader.add(Certificate, f"Certificate {number}", values)


def _entries(
    original: Original, sensor: Sensor, lots: dict[Any, Bottle], sample: Bottle | None, meter: int
) -> Values:
    entries = original.run.entries | {"standards": [*original.run.entries.get("standards", []), meter]}
    used = {link.role: link.calibration_id for link in original.links if link.calibration_id}
    entries["uses"] = {role: sensor.calibrations[result][0] for role, result in used.items()}
    if lots:
        entries["references"] = [row | {"lot": lots[row["lot"]].lot} for row in entries["references"]]
    if sample:
        first, *others = entries["samples"]
        entries["samples"] = [first | {"name": original.sample, "lot": sample.lot}, *others]
    return entries
