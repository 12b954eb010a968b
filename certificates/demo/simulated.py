"""A simulated sensor with its whole chain: outside certificates, comparisons, cycles and samples."""

from typing import Any

import numpy as np

from certificates.demo.staff import PASSWORD, Staff, ago, document, uploaded
from instruments.simulators.bench.laboratory import Sensors
from instruments.simulators.bench.rigs import BallRig
from methods.liquids.literature import mixture
from methods.uncertainty.quantity import Quantity
from metrology.register.models import Asset, Lot, OutsideCalibration, ReferenceValue
from metrology.runs import workflow
from metrology.runs.models import Run

BALL = Sensors().ball
ROOM = {"ambient_temperature": 22.4, "ambient_humidity": 44.0}
BATH = {"value": 20.0, "half_width": 0.02, "distribution": "rectangular"}


def fill(staff: Staff) -> None:
    random = np.random.default_rng(2017)
    known = {"serial": "SIM-1", "location": BallRig.place, "heater_resistance": BallRig.ohms}
    sensor = staff.register(
        Asset(name="Simulated sensor", kind="sensor", interval=12, simulated=True, **known)
    )
    bath = Asset.objects.get(name="Simulated bath")
    uses = _supporting_calibrations(staff, sensor, random)

    def cycles(lot: Lot) -> dict[str, Any]:
        k = _conductivity(lot.water_content or 0.0)
        made = {f"{lot.code}-cycle-{n}": BALL.cycle(k, random, power=0.007) for n in (1, 2, 3)}
        return {"lot": lot.pk, "files": uploaded(**made)}

    references = [cycles(_lot(staff, f"SIM-{water:03}", water, random)) for water in (0, 25, 50, 75, 100)]
    entries = {"temperature": BATH, "standards": [bath.pk], "uses": uses, "references": references}
    calibration = staff.certify(staff.record("hot-ball", "calibration", 20, entries, item=sensor, **ROOM))

    def measure(days_ago: int, water: int, name: str, **more: Any) -> Run:
        sample = cycles(_lot(staff, f"SIM-{water:03}", water, random)) | {"name": name}
        entries = {
            "temperature": BATH,
            "standards": [bath.pk],
            "uses": {"sensor": calibration.pk},
            "samples": [sample],
        }
        customer = {
            "customer": "Example Distillery",
            "received": ago(days_ago + 1),
            "condition": "sealed bottle",
        }
        return staff.record(
            "hot-ball", "measurement", days_ago, entries | more, item=sensor, **ROOM, **customer
        )

    specification = {"quantity": "water_content", "lower": 38.0, "upper": 42.0, "rule": "four-way"}
    mislabelled = staff.certify(measure(10, 40, "Batch 71", specifications=[specification]))
    amendment = staff.amend(mislabelled, "The sample's name was mistyped.")
    amendment.entries["samples"][0]["name"] = "Batch 17"
    staff.certify(staff.change(amendment, "As on the bottle"))
    spoilt = staff.certify(measure(9, 55, "Batch 16"), "The titrations are older than the measurement.")
    workflow.withdraw(staff.manager, spoilt, PASSWORD, "The bottle had not been sealed.")
    staff.submit(measure(2, 62, "Batch 18"))
    _formula(staff)


def _conductivity(water: float) -> float:
    return mixture(Quantity.exact(water), Quantity.exact(20), "published", None).value


def _lot(staff: Staff, code: str, water: int, random: np.random.Generator) -> Lot:
    lot = staff.register(
        Lot(
            code=code,
            liquid="ethanol-water",
            water_content=water,
            basis="published",
            opened=ago(40),
            expires=ago(-325),
            simulated=True,
        )
    )
    if 0 < water < 100:
        titrations = {"readings": random.normal(water, 0.08, 5).round(2).tolist()}
        staff.register(
            ReferenceValue(
                lot=lot,
                quantity="water_content",
                statement=titrations,
                kind="measured",
                source="Simulated titrations",
                dated=ago(35),
                document=document(f"Titrations of {code}"),
            )
        )
    return lot


def _supporting_calibrations(staff: Staff, sensor: Asset, random: np.random.Generator) -> dict[str, int]:
    def standard(name: str, quantity: str, expanded: float) -> dict[str, int]:
        outside = OutsideCalibration.objects.get(asset__name=f"Simulated {name}")
        return staff.value_on(outside, quantity, 0.0, expanded)

    work = {
        "thermometer": {
            "inputs": {
                "reference_correction": standard("reference thermometer", "temperature_correction", 0.012)
            },
            "calibration": {"points": uploaded(thermometer=BALL.thermometer_points(random))},
        },
        "power": {
            "inputs": {
                "voltage_gain": standard("voltmeter", "voltage_gain", 4e-5),
                "current_gain": standard("ammeter", "current_gain", 6e-4),
            },
            "calibration": {"points": uploaded(power=BALL.power_points(random))},
        },
    }
    uses = {
        role: staff.certify(staff.record("comparison", "calibration", 30, entries, item=sensor, **ROOM)).pk
        for role, entries in work.items()
    }
    sweeps = [
        {"name": "ethanol", "files": uploaded(ethanol=BALL.sweep(_conductivity(0), random, onset=0.008))},
        {"name": "water", "files": uploaded(water=BALL.sweep(_conductivity(100), random))},
    ]
    run = staff.record(
        "convection-onset", "calibration", 25, {"temperature": BATH, "samples": sweeps}, item=sensor, **ROOM
    )
    return uses | {"onset": staff.certify(run, "Finding the onset is the purpose of this check.").pk}


def _formula(staff: Staff) -> None:
    entries = {
        "model": [{"name": "diffusivity", "formula": "1e6 * k / (density * specific_heat)", "unit": "mm²/s"}],
        "own_inputs": [
            {"name": "k", "unit": "W/(m K)", "value": {"value": 0.279, "U": 0.006, "k": 2}},
            {
                "name": "density",
                "unit": "kg/m³",
                "value": {"value": 891.1, "half_width": 0.5, "distribution": "rectangular"},
            },
            {"name": "specific_heat", "unit": "J/(kg K)", "value": {"value": 3590.0, "u": 30.0}},
        ],
        "samples": [{"name": "Batch 17"}],
        "options": {"monte_carlo": 1_000_000},
    }
    staff.certify(
        staff.record(
            "formula", "measurement", 8, entries, customer="Example Distillery", simulated=True, **ROOM
        )
    )
