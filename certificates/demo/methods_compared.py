"""A simulated thermistor array, flash rig and Peltier module, which all measure one simulated lot."""

import math
from typing import Any

import numpy as np

from certificates.demo.simulated import ROOM
from certificates.demo.staff import Staff, ago, document, uploaded
from instruments.simulators.bench.laboratory import Sensors
from instruments.simulators.bench.rigs import ArrayRig
from instruments.simulators.laser_flash import FlashRig
from instruments.simulators.thermoelectric import Peltier
from methods.thermoelectric.circuit import Liquid
from metrology.register.models import Asset, Lot, ReferenceValue
from metrology.runs.models import Run

CELSIUS = 40.0
BATH = {"temperature": {"value": CELSIUS, "half_width": 0.05, "distribution": "rectangular"}}
CONDUCTIVITY, DENSITY, SPECIFIC_HEAT = 0.399, 1143.0, 3150.0  # the compared lot's truth
IRON = 2.2e-5  # m²/s


def fill(staff: Staff) -> None:
    random = np.random.default_rng(2024)
    lot = _lot(staff, "SIM-G60", "glycerol-60", density=(DENSITY, 0.6), specific_heat=(SPECIFIC_HEAT, 12.0))
    _thermistor(staff, lot, random)
    _laser_flash(staff, lot, random)
    _thermoelectric(staff, lot, random)


def _lot(staff: Staff, code: str, liquid: str, **values: tuple[float, float]) -> Lot:
    lot = staff.register(Lot(code=code, liquid=liquid, simulated=True))
    for quantity, (value, u) in values.items():
        stated = {"statement": {"value": value, "u": u}, "temperature": CELSIUS, "dated": ago(45)}
        stated["document"] = document(f"Certificate of {code}")
        staff.register(
            ReferenceValue(
                lot=lot, quantity=quantity, kind="certified", source="A simulated certificate", **stated
            )
        )
    return lot


def _asset(staff: Staff, name: str, kind: str, **more: Any) -> Asset:
    return staff.register(Asset(name=f"Simulated {name}", kind=kind, interval=12, simulated=True, **more))


def _certified(staff: Staff, asset: Asset, **values: tuple[float, float]) -> dict[str, Any]:
    """Gives each value of its outside certificate as a run names it."""
    outside = staff.calibrated_outside(asset, 45)
    return {key: staff.value_on(outside, key, value, 2 * u) for key, (value, u) in values.items()}


def _record(
    staff: Staff, method: str, purpose: str, days_ago: int, item: Asset, remarks: str = "", /, **entries: Any
) -> Run:
    return staff.record(method, purpose, days_ago, BATH | entries, item=item, remarks=remarks, **ROOM)


def _thermistor(staff: Staff, lot: Lot, random: np.random.Generator) -> None:
    array = Sensors().array
    item = _asset(
        staff, "array", "array", location=ArrayRig.place, counts_per_volt=round(array.counts_per_volt(), 2)
    )
    liquids = {"water": ("water", 0.628), "glycol": ("other", 0.31), "ethanol": ("ethanol-96", 0.175)}
    references = []
    for name, (liquid, k) in liquids.items():
        known = _lot(staff, f"SIM-{name.upper()}", liquid, conductivity=(k, 0.005 * k))
        for bath in (40.0, 40.01, 39.99, 40.02) if name == "glycol" else (39.5, 40.5):
            files = uploaded(**{f"{name}-{bath}": array.session(k, random, bath)})
            references.append({"lot": known.pk, "temperature": {"value": bath}, "files": files})
    calibration = staff.certify(_record(staff, "thermistor", "calibration", 18, item, references=references))

    in_tubes = np.repeat([0.564, CONDUCTIVITY, 0.259], 20)
    sessions = {
        f"session-{n}": array.session(in_tubes, random, 40.1, bubbles=(17,), shorted=(44,)) for n in (1, 2)
    }
    samples: list[dict[str, Any]] = [{"name": "Milk"}, {"lot": lot.pk}, {"name": "Disinfectant"}]
    for third, sample in enumerate(samples):
        sample["probes"] = list(range(20 * third + 1, 20 * third + 21))
    entries = {
        "uses": {"sensor": calibration.pk},
        "inputs": {"files": uploaded(**sessions)},
        "samples": samples,
    }
    staff.certify(
        _record(staff, "thermistor", "measurement", 7, item, **entries),
        "Each liquid has 19 sound probes or more.",
    )
    retiring = {"uses": {"base": calibration.pk}, "calibration": {"retire": [44]}}
    staff.certify(_record(staff, "thermistor", "calibration", 6, item, **retiring))


def _laser_flash(staff: Staff, lot: Lot, random: np.random.Generator) -> None:
    rig = FlashRig(room=CELSIUS)
    pulse = {"pulse_length": {"value": rig.pulse_length, "u": 2e-5}}
    iron = {
        "lot": _lot(staff, "SIM-IRON", "solid", diffusivity=(IRON, 0.01 * IRON)).pk,
        "thickness": {"value": 0.935e-3, "u": 1e-6},
        "files": uploaded(iron=rig.solid_trace(0.935e-3**2 / IRON, 0.001, random)),
    }
    check = _record(
        staff,
        "laser-flash-solid",
        "calibration",
        17,
        _asset(staff, "flash rig", "rig"),
        inputs=pulse,
        samples=[iron],
    )
    staff.certify(check)

    disk = _asset(staff, "copper disk", "disk")
    sizes = _certified(
        staff, disk, mass=(7.322e-5, 1e-8), diameter=(6.5e-3, 5e-6), thickness=(0.247e-3, 2e-6)
    )
    copper = {"specific_heat": {"value": 385.0, "u": 2.0}, "diffusivity": {"value": 1.16e-4, "u": 3e-6}}
    entries = {
        "inputs": {f"disk_{key}": stated for key, stated in (sizes | copper).items()},
        "calibration": {"blank": uploaded(**{f"blank-{n}": rig.liquid_trace(None, random) for n in (1, 2)})},
    }
    remarks = "The copper's specific heat and diffusivity are typed values, and on no certificate."
    calibration = staff.certify(_record(staff, "laser-flash", "calibration", 16, disk, remarks, **entries))

    effusivity = math.sqrt(CONDUCTIVITY * DENSITY * SPECIFIC_HEAT)
    sample = {
        "lot": lot.pk,
        "files": uploaded(**{f"shot-{n}": rig.liquid_trace(effusivity, random) for n in (1, 2, 3)}),
        "depth": {"value": 1.5e-3},
        "viscosity": {"value": 5.1e-3},
    }
    uses = {"sensor": calibration.pk, "check": check.pk}
    staff.certify(
        _record(staff, "laser-flash", "measurement", 5, disk, uses=uses, inputs=pulse, samples=[sample])
    )


def _thermoelectric(staff: Staff, lot: Lot, random: np.random.Generator) -> None:
    rig, item = Peltier(celsius=CELSIUS), _asset(staff, "Peltier module", "module")
    inputs: dict[str, Any] = {key: {"value": value} for key, value in rig.constants.items()}
    inputs |= _certified(staff, item, seebeck=(rig.constants["seebeck"], 5e-7))
    entries = {"inputs": inputs, "calibration": {"suspended": uploaded(suspended=rig.suspended(random))}}
    remarks = "The module's constants other than its Seebeck coefficient are typed values, taken as exact."
    first = staff.certify(_record(staff, "thermoelectric", "calibration", 15, item, remarks, **entries))
    entries = {
        "uses": {"suspended": first.pk},
        "calibration": {"mounted": uploaded(mounted=rig.mounted(random))},
    }
    second = staff.certify(_record(staff, "thermoelectric", "calibration", 14, item, **entries))

    liquid = Liquid(CONDUCTIVITY, CONDUCTIVITY / (DENSITY * SPECIFIC_HEAT), 30.0, 2.41e-3)
    files = uploaded(**{f"spectrum-{n}": rig.mounted(random, liquid) for n in "abc"})
    sample = {"lot": lot.pk, "files": files, "depth": {"value": 2.4e-3, "u": 2e-5}}
    staff.certify(
        _record(staff, "thermoelectric", "measurement", 4, item, uses={"sensor": second.pk}, samples=[sample])
    )
