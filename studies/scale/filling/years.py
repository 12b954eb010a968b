"""Ten years of work, in the order in which it was done."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from random import Random
from typing import Any

from metrology.accounts.logins import LOGGED_IN
from metrology.accounts.models import User
from metrology.register.models import Asset
from metrology.runs.models import Run, State
from studies.scale.filling import register
from studies.scale.filling.copies import Copier, Original, Sensor
from studies.scale.filling.loader import Loader
from studies.scale.filling.quality import Quality

YEARS, AGEING = timedelta(3652), "Simulated ageing sensor"
BUSY_SENSOR, BUSY_BATH = "Simulated busy sensor", "Simulated busy bath"
USABLE = "Simulated spare sensor"
"""Just calibrated, and in no doubt, so that new work with it can be approved."""
OLD = {State.APPROVED: 97, State.WITHDRAWN: 1, State.ABANDONED: 2}
RECENT = {State.APPROVED: 4, State.SUBMITTED: 3, State.EVALUATED: 1, State.RETURNED: 1, State.DRAFT: 1}


@dataclass(frozen=True)
class Family:
    """One real item's calibrations, and a measurement with them."""

    kind: str
    calibrations: list[Original]
    measurement: Original

    @classmethod
    def of(cls, measurement: Run) -> "Family":
        def used(run: Run) -> list[Run]:
            return [one for pk in run.entries.get("uses", {}).values() for one in whole(pk)]

        def whole(pk: int) -> list[Run]:
            return [*used(run := Run.objects.get(pk=pk)), run]

        assert measurement.item
        return cls(measurement.item.kind, [Original(one) for one in used(measurement)], Original(measurement))


class Years:
    """Of each ten runs, one rests on the busy calibration and one on the wrong lot. Each ten add an asset."""

    def __init__(self, runs: int) -> None:
        people = register.people()
        self.runs, self.random, self.loader = runs, Random(1), Loader()
        self.copier = Copier(self.loader, self.random, people)
        self.quality = Quality(self.loader, self.random, self.copier.managers)
        self.instruments = list(Asset.objects.exclude(address=""))
        measured = Run.objects.filter(purpose="measurement", state=State.APPROVED, amends=None).order_by("pk")
        self.sound, self.suspect = (Family.of(measured.filter(item__name=AGEING)[n]) for n in (0, 2))
        others = Run.objects.filter(purpose="measurement", certificate__isnull=False, amends=None)
        by_item = {run.item_id: run for run in others.exclude(item__name=AGEING).exclude(item=None)}
        self.others = [Family.of(run) for run in by_item.values()]
        self.check = Original(Run.objects.filter(is_check=True).earliest("pk"))
        self.sensors: list[tuple[Sensor, Family]] = []
        self.suspects: list[Sensor] = []
        self.meters: list[tuple[int, str]] = []
        self.is_recent = False

    def fill(self) -> None:
        loader, random, start = self.loader, self.random, datetime.now(UTC) - YEARS - timedelta(1)
        loader.at = start
        self.bottles = [register.bottle(loader, random) for _ in range(5)]
        self.bath = register.asset(loader, random, "bath", name=BUSY_BATH)[0], BUSY_BATH
        busy = Sensor(register.asset(loader, random, "sensor", name=BUSY_SENSOR)[0], BUSY_SENSOR)
        self._calibrate(busy, self.sound, apart=True)
        calibration, _ = busy.calibrations[self.sound.calibrations[0].result.pk]
        charted = [self._charted(busy)]
        for ten in range(self.runs // 10):
            loader.at = start + YEARS * (10 * ten / self.runs)
            self.is_recent, end = ten >= self.runs // 10 - max(10, self.runs // 333), loader.next(Run) + 10
            user = random.choice(self.copier.technicians)
            loader.actor = user.username
            loader.note(LOGGED_IN, User, user.pk, str(user))
            if ten % 2:
                self.bottles.append(register.bottle(loader, random))
            self._work(self.sound.measurement, busy, sample=self.bottles[0], apart=ten > self.runs // 10 - 50)
            self._on_the_wrong_lot(is_new=ten % 10 == 0)
            if ten % 10 in (1, 3, 5, 7):
                self.meters.append(register.equipment(loader, random, self.instruments))
            elif ten % 10:
                self._new_sensor()
            if ten % 100 == 50:
                self._calibrate(Sensor(busy.pk, busy.name), self.sound, apart=True)
            if ten % 50 == 49:
                charted.append(self._charted(next(one for one, of in self.sensors[::-1] if of is self.sound)))
            if ten % 3 == 0:
                self._check(*(charted[0] if ten % 2 else random.choice(charted)))
            while loader.next(Run) < end and self.sensors:
                self._usual()
            if ten % 50 == 10:
                self.quality.closed_case(random.choice(self.meters)[0])
            loader.flush(when_full=True)
        spare = Sensor(register.asset(loader, random, "sensor", name=USABLE)[0], USABLE)
        self._calibrate(spare, self.sound)
        self.quality.nonconformity(calibration=calibration)
        for sensor, _ in self.sensors[-1 :: -max(1, len(self.sensors) // 10)][:10]:
            self.quality.nonconformity(asset=sensor.pk)
        loader.flush()

    def _new_sensor(self) -> None:
        family = (
            self.random.choice(self.others) if self.others and self.random.random() < 0.15 else self.sound
        )
        self.sensors.append((sensor := self._sensor(family.kind), family))
        self._calibrate(sensor, family)

    def _sensor(self, kind: str) -> Sensor:
        owner = self.random.choice(register.CUSTOMERS) if self.random.random() < 0.7 else ""
        return Sensor(*register.asset(self.loader, self.random, kind, owner=owner), owner)

    def _calibrate(self, sensor: Sensor, family: Family, apart: bool = False) -> None:
        references = self.random.sample(self.bottles[-12:], 5) if family is self.sound else []
        for one in family.calibrations:
            self._work(one, sensor, State.APPROVED, references=references, apart=apart)

    def _on_the_wrong_lot(self, is_new: bool) -> None:
        if is_new:
            self.suspects.append(self._sensor("sensor"))
            self._calibrate(self.suspects[-1], self.suspect)
        else:
            self._work(self.suspect.measurement, self.random.choice(self.suspects[-20:]), State.APPROVED)

    def _usual(self) -> None:
        sensor, family = self.random.choice(self.sensors[-500:])
        if self.random.random() < 0.1:
            self._calibrate(sensor, family)
            return
        sample = self.random.choice(self.bottles[-12:]) if self.random.random() < 0.3 else None
        state = self._state()
        run, result = self._work(family.measurement, sensor, state, sample=sample)
        if state == State.APPROVED and family is self.sound and run % 200 == 0:
            self.quality.round(result, family.measurement.sample)

    def _charted(self, sensor: Sensor) -> tuple[int, Sensor]:
        used = next(link.calibration_id for link in self.check.links if link.calibration_id)
        own = {used: sensor.calibrations[self.sound.calibrations[0].result.pk]}
        checked = Sensor(sensor.pk, sensor.name, calibrations=own)
        return self.quality.chart(sensor.pk, self.bottles[1].lot), checked

    def _check(self, chart: int, sensor: Sensor) -> None:
        self.quality.point(chart, self._work(self.check, sensor, State.CHECKED, sample=self.bottles[1])[0])

    def _state(self) -> State:
        states = RECENT if self.is_recent else OLD
        return self.random.choices(list(states), list(states.values()))[0]

    def _work(
        self, original: Original, sensor: Sensor, state: State = State.APPROVED, **more: Any
    ) -> tuple[int, int]:
        meter = (
            self.random.choice(self.meters[-200:])
            if self.meters and self.random.random() < 0.8
            else self.bath
        )
        is_for_others = original.run.purpose == "measurement" and not original.run.is_check
        customer = self.random.choice(register.CUSTOMERS) if is_for_others else sensor.owner
        return self.copier.copy(original, sensor, state, meter, customer=customer, **more)
