"""What a technician does to the register."""

from django.dispatch import Signal

from methods.liquids.library import SOLIDS
from methods.refusal import Refusal
from metrology.accounts.models import Laboratory, Role, User
from metrology.audit import trail
from metrology.audit.records import Record
from metrology.register.models import Asset, Lot, OutsideCalibration, ReferenceValue

withdrawn = Signal()
"""Sent with the record and the user, in the transaction that withdraws it."""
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
        check_value(record)
    with trail.changing(user.username, reason):
        if isinstance(record, ReferenceValue) and record.lot and not record.pk:
            _check_new(record)
        if isinstance(record, Lot) and record.pk:
            _check_same_liquid(record)
        if (claim := getattr(record, "claim", None)) and not claim.doubt:  # an app above adds this relation
            raise Refusal(f"{record} is in use. Change it once that has ended.")
        if isinstance(record, Asset):
            _check_not_held(record)
        record.save()


def withdraw(user: User, record: ReferenceValue | OutsideCalibration, reason: str) -> None:
    """It stays on record. Work that rests on it cannot be approved until it is evaluated again."""
    user.require(Role.QUALITY_MANAGER if is_correction(record) else Role.TECHNICIAN)
    with trail.changing(user.username, reason):
        record.refresh_from_db()
        if isinstance(record, ReferenceValue) and record.corrections.filter(withdrawn=""):
            raise Refusal("A quality manager has corrected it. That correction must be withdrawn first.")
        if (nonconformity := getattr(record, "nonconformity", None)) and nonconformity.closed:
            raise Refusal(f"{nonconformity} was closed on this value. Raise another, and correct it there.")
        if record.withdrawn:
            raise Refusal("It is withdrawn already.")
        record.withdrawn = reason
        record.save()
        withdrawn.send(type(record), record=record, user=user)


def is_correction(record: Record) -> bool:
    return hasattr(record, "nonconformity")  # an app above adds this relation


def check_value(value: ReferenceValue) -> None:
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


def _check_new(value: ReferenceValue) -> None:
    """As when a form is sent again after the browser's Back."""
    alike = {key: getattr(value, key) for key in ("lot", "quantity", "temperature", "dated", "source")}
    if any(one.statement == value.statement for one in ReferenceValue.objects.filter(withdrawn="", **alike)):
        raise Refusal(f"{value.lot} has this very value already.")


def _check_same_liquid(lot: Lot) -> None:
    stored = Lot.objects.get(pk=lot.pk)
    if (stored.liquid, stored.water_content) != (lot.liquid, lot.water_content) and stored.links.exists():
        raise Refusal("Results rest on this lot, so its contents cannot change. Add another lot.")


def _check_not_held(asset: Asset) -> None:
    undecided = Asset.objects.filter(
        pk=asset.pk, charts__points__verdict="failed", charts__points__decision=""
    )
    if asset.status == Asset.Status.IN_SERVICE and undecided.exists():  # an app above adds these relations
        raise Refusal(f"{asset} has failed a check. It stays out of service until a quality manager decides.")
