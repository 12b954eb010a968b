"""Two simulated years of a sensor that drifts, and of a reference lot whose certificate proves wrong."""

from typing import Any

import numpy as np

from certificates.demo.simulated import BATH, ROOM
from certificates.demo.staff import Staff, ago, document
from instruments.simulators.hot_ball import HEATED, Ball
from metrology.audit import trail
from metrology.quality.charts import checking
from metrology.quality.impact import deciding
from metrology.quality.models import ControlChart, DriftLimit, Nonconformity, Round
from metrology.quality.proficiency import rounds
from metrology.register.models import Asset, Lot, ReferenceValue
from metrology.runs.models import Run

FIRST_DAY, NEW_BOTTLE = 730, 400  # days ago
DRIFT = 6.0 / 365  # K/W a day, as the thermistor's coat ages
TRUTH = {"A": 0.17, "B": 0.25, "C": 0.35, "D": 0.47, "E": 0.60}  # W/(m K)
MISSTATED, CONTROL, COOLANT, ROUND = 1.016, 0.30, 0.341, 0.52
POWER, REPEATABILITY = 0.007, 4e-4


class _Sensor:
    def __init__(self, staff: Staff) -> None:
        self.staff, self.random = staff, np.random.default_rng(1)
        self.asset = staff.register(
            Asset(name="Simulated ageing sensor", kind="sensor", serial="SIM-0", interval=7, simulated=True)
        )

    def reading(self, conductivity: float, days_ago: int) -> dict[str, Any]:
        ball = Ball(inner_resistance=Ball.inner_resistance + DRIFT * (FIRST_DAY - days_ago))
        ratio = 1 / float(ball.rise(conductivity, 1.0, np.array(HEATED)))
        found = ratio * self.random.normal(1, REPEATABILITY)
        return {"ratio": {"value": round(found, 7), "u": round(REPEATABILITY * ratio, 7)}, "power": POWER}

    def calibrate(self, days_ago: int, lots: dict[str, Lot]) -> None:
        references = [{"lot": lot.pk} | self.reading(TRUTH[key], days_ago) for key, lot in lots.items()]
        run = self._record("calibration", days_ago, {"references": references})
        self.calibration = self.staff.certify(run, "This sensor is known to drift, and is checked monthly.")

    def measure(self, days_ago: int, truth: float, sample: dict[str, Any], **work: Any) -> Run:
        entries = {
            "uses": {"sensor": self.calibration.pk},
            "samples": [sample | self.reading(truth, days_ago)],
            "specifications": work.pop("specifications", []),
        }
        return self._record("measurement", days_ago, entries, **work)

    def _record(self, purpose: str, days_ago: int, entries: dict[str, Any], **work: Any) -> Run:
        entries |= {"temperature": BATH}
        return self.staff.record("hot-ball", purpose, days_ago, entries, item=self.asset, **ROOM, **work)


def fill(staff: Staff) -> None:
    sensor = _Sensor(staff)
    lots = {key: _lot(staff, f"SIM-REF-{key}", truth, FIRST_DAY) for key, truth in TRUTH.items()}
    sensor.calibrate(FIRST_DAY, lots)
    _proficiency_test(sensor, 700)
    sensor.calibrate(550, lots)
    wrong = lots["C"] = _lot(staff, "SIM-REF-C2", round(MISSTATED * TRUTH["C"], 4), NEW_BOTTLE)
    sensor.calibrate(370, lots)
    _proficiency_test(sensor, 340)
    sensor.calibrate(190, lots)
    limit = {"quantity": "conductivity", "lower": 0.3425, "rule": "simple"}
    work = {"customer": "Example Coolants", "received": ago(181), "condition": "sealed can"}
    staff.certify(sensor.measure(180, COOLANT, {"name": "Coolant 4"}, specifications=[limit], **work))
    _checks(sensor)
    with trail.changing(staff.manager.username):
        DriftLimit.objects.create(asset=sensor.asset, quantity="conductivity", limit=0.015)
    _find_out(staff, wrong)


def _lot(staff: Staff, code: str, stated: float, days_ago: int) -> Lot:
    lot = staff.register(Lot(code=code, liquid="other", opened=ago(days_ago), simulated=True))
    staff.register(_certified(stated, f"Simulated certificate of {code}", lot=lot, dated=ago(days_ago + 20)))
    return lot


def _certified(value: float, source: str, **more: Any) -> ReferenceValue:
    return ReferenceValue(
        quantity="conductivity",
        statement={"value": value, "U": round(0.01 * value, 4), "k": 2},
        temperature=20,
        kind="certified",
        source=source,
        document=document(source),
        **more,
    )


def _proficiency_test(sensor: _Sensor, days_ago: int) -> None:
    staff, name, provider = sensor.staff, f"Round {ago(days_ago).year}", "A simulated provider"
    run = staff.certify(sensor.measure(days_ago, ROUND, {"name": name}, customer=provider))
    assert run.result
    about = {"kind": Round.Kind.TEST, "provider": provider, "name": name, "document": document(name)}
    assigned = {"value": ROUND, "U": 0.004, "k": 2}
    rounds.enter(
        staff.manager,
        Round(result=run.result, sample=name, quantity="conductivity", assigned=assigned, **about),
    )


def _checks(sensor: _Sensor) -> None:
    """The drift carries them toward a limit, until one fails."""
    lot = sensor.staff.register(Lot(code="SIM-CONTROL", liquid="other", simulated=True))
    watched = {"method": "hot-ball", "quantity": "conductivity", "temperature": 20, "every": 30}
    chart = ControlChart(asset=sensor.asset, lot=lot, centre=0.302, s=0.0007, begun=ago(186), **watched)
    checking.begin(sensor.staff.manager, chart)
    for days_ago in range(185, 0, -30):
        if not checking.undecided():
            sensor.measure(days_ago, CONTROL, {"lot": lot.pk}, is_check=True)


def _find_out(staff: Staff, lot: Lot) -> None:
    nonconformity = Nonconformity(
        lot=lot, finding="Its supplier writes that the certified conductivity is too high."
    )
    deciding.save(staff.manager, nonconformity)
    source = f"Simulated corrected certificate of {lot.code}"
    deciding.correct(staff.manager, nonconformity, _certified(TRUTH["C"], source, corrects=lot.values.get()))
