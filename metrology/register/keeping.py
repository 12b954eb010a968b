"""What a technician does to the register."""

from methods.liquids.library import SOLIDS
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory, Role, User
from metrology.audit import trail
from metrology.audit.records import Record
from metrology.register.models import Lot, OutsideCalibration, ReferenceValue

# Wide enough for any liquid or meter, and narrow enough to catch a slip of the unit.
_LIMITS = {
    "conductivity": (1e-3, 3000.0),
    "water_content": (0.0, 100.0),
    "density": (100.0, 25_000.0),
    "specific_heat": (50.0, 20_000.0),
    "diffusivity": (1e-9, 1e-2),
    "diameter": (1e-6, 0.2),
    "thickness": (1e-6, 0.1),
    "mass": (1e-9, 100.0),
    "seebeck": (1e-6, 5e-3),
    **dict.fromkeys(("gain", "voltage_gain", "current_gain"), (-0.5, 0.5)),
}


def save(user: User, record: Record, reason: str = "") -> None:
    user.require(Role.TECHNICIAN)
    if (dated := getattr(record, "dated", None)) and dated > Laboratory.get().today():
        raise Refusal(f"The date {dated} lies in the future.")
    if isinstance(record, ReferenceValue):
        _check_value(record)
    with trail.changing(user.username, reason):
        if isinstance(record, Lot) and record.pk:
            _check_same_liquid(record)
        if (claim := getattr(record, "claim", None)) and not claim.doubt:  # an app above adds this relation
            raise Refusal(f"{record} is in use. Change it once that has ended.")
        record.save()


def withdraw(user: User, record: ReferenceValue | OutsideCalibration, reason: str) -> None:
    """It stays on record. Work that rests on it cannot be approved until it is evaluated again."""
    user.require(Role.TECHNICIAN)
    with trail.changing(user.username, reason):
        record.refresh_from_db()
        if record.withdrawn:
            raise Refusal("It is withdrawn already.")
        record.withdrawn = reason
        record.save()


def _check_value(value: ReferenceValue) -> None:
    stated, name = value.as_input(), value.label.lower()
    low, high = _LIMITS.get(value.quantity, (stated.value, stated.value))
    if not low <= stated.value <= high:
        raise Refusal(
            f"A {name} lies between {low:g} and {high:g} {value.unit}. Check the unit of {stated.value:g}."
        )
    if (
        value.quantity == "conductivity"
        and value.lot
        and value.lot.liquid not in SOLIDS
        and stated.value > 100
    ):
        raise Refusal(f"No liquid conducts as well as that. Check the unit of {stated.value:g}.")
    if stated.u == 0:
        raise Refusal("A reference value needs an uncertainty above zero.")
    if value.lot and value.quantity != "water_content" and value.temperature is None:
        raise Refusal(f"Say at which temperature this {name} holds.")


def _check_same_liquid(lot: Lot) -> None:
    stored = Lot.objects.get(pk=lot.pk)
    if (stored.liquid, stored.water_content) != (lot.liquid, lot.water_content) and stored.links.exists():
        raise Refusal("Results rest on this lot, so its contents cannot change. Add another lot.")
