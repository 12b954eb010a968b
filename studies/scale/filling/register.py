"""People, assets, outside calibrations and lots in bulk."""

from dataclasses import dataclass
from datetime import timedelta
from random import Random

from django.contrib.auth.hashers import make_password

from metrology.accounts.models import User
from metrology.register.models import Asset, AssetEvent, Lot, OutsideCalibration, ReferenceValue
from studies.scale.filling.loader import Loader
from studies.scale.people import PASSWORD, STAFF

TOWNS = ("Brno", "Łódź", "Malmö", "Porto", "Graz", "Ghent", "Turku", "Lyon", "Leeds", "Cork", "Bari", "Split")
TRADES = ("Coolants", "Distillery", "Dairy", "Polymers", "Oils", "University", "Pharma", "Batteries")
CUSTOMERS = [f"{town} {trade} (simulated)" for town in TOWNS for trade in TRADES]
MAKERS = ("Aldra", "Benthe", "Corvin", "Delmar", "Eskil", "Ferro")
EQUIPMENT = {
    "meter": ("voltage_gain", "current_gain"),
    "thermometer": ("temperature_correction",),
    "heater": ("power_correction",),
    "bath": (),
}


@dataclass(frozen=True)
class Bottle:
    lot: int
    value: int
    code: str


def people() -> list[User]:
    hashed = make_password(PASSWORD)
    return [
        User.objects.create(username=name, full_name=f"Simulated {name}", password=hashed, **{role: True})
        for name, role in STAFF.items()
    ]


def asset(loader: Loader, random: Random, kind: str, **more: object) -> tuple[int, str]:
    pk = loader.next(Asset)
    name = f"{Asset.Kind(kind).label} {random.choice('ABCDEFGH')}-{pk:05}"
    stated = {
        "name": name,
        "kind": kind,
        "maker": random.choice(MAKERS),
        "model": f"{kind[0].upper()}{random.randrange(100, 130)}",
        "serial": f"SIM{random.randrange(16**8):08X}",
        "location": f"Room {random.randrange(100, 140)}",
        "interval": None if kind == "bath" else 12,
        "simulated": True,
    }
    return loader.add(Asset, name, stated | more), name


def equipment(loader: Loader, random: Random, instruments: list[Asset]) -> tuple[int, str]:
    """With its outside calibrations. One in ten can be acquired from, like one of `instruments`."""
    kind, more = random.choice(list(EQUIPMENT)), dict[str, object]()
    if random.random() < 0.1:
        like = random.choice([one for one in instruments if one.kind in EQUIPMENT])
        kind, more = like.kind, {"driver": like.driver, "address": f"ASRL{1000 + loader.next(Asset)}::INSTR"}
    status = random.choices(Asset.Status.values, (90, 1, 9))[0]
    pk, name = asset(loader, random, kind, status=status, **more)
    for years in range(random.randint(1, 3)) if EQUIPMENT[kind] else ():
        number, dated = f"SIM-{loader.next(OutsideCalibration):06}", str(loader.day - timedelta(365 * years))
        title = f"Certificate {number} of a simulated laboratory"
        stated = {"asset": pk, "laboratory": "a simulated laboratory", "number": number, "dated": dated}
        about = {
            "certificate": loader.add(OutsideCalibration, title, stated),
            "source": title,
            "dated": dated,
        }
        for quantity in EQUIPMENT[kind]:
            statement = {"value": round(random.gauss(0, 1e-4), 6), "U": 2e-4, "k": 2}
            value = about | {"quantity": quantity, "statement": statement, "kind": "certified"}
            loader.add(ReferenceValue, f"{ReferenceValue(quantity=quantity).label} of {name}", value)
    if random.random() < 0.3:
        event = {"asset": pk, "dated": str(loader.day), "kind": "maintenance", "description": "Cleaned."}
        loader.add(AssetEvent, f"Maintenance of {name}", event)
    return pk, name


def bottle(loader: Loader, random: Random) -> Bottle:
    code, day = f"SIM-{loader.day:%y%m}-{loader.next(Lot):05}", str(loader.day)
    stated = {"code": code, "liquid": "other", "supplier": random.choice(MAKERS), "opened": day}
    pk = loader.add(
        Lot, f"Lot {code}", stated | {"expires": str(loader.day + timedelta(730)), "simulated": True}
    )
    value = {
        "lot": pk,
        "quantity": "conductivity",
        "statement": {"value": round(random.uniform(0.15, 0.6), 4), "U": 0.004, "k": 2},
        "temperature": 20.0,
        "kind": "certified",
        "source": f"Simulated certificate of {code}",
        "dated": day,
    }
    return Bottle(pk, loader.add(ReferenceValue, f"Thermal conductivity of Lot {code}", value), code)
