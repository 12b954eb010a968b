"""Another laboratory's DCC becomes an outside calibration, with the values that a technician chooses."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError

from certificates.dcc import units
from certificates.dcc.reading import Stated, Value
from methods.refusal import Refusal, at
from metrology.accounts.models import User
from metrology.audit import trail
from metrology.register import keeping
from metrology.register.models import ASSET_QUANTITIES, Asset, OutsideCalibration, RawFile, ReferenceValue

_ADDED = ("temperature_correction", "power_correction")
_RELATIVE = ("voltage_gain", "current_gain", "gain")


def choices(value: Value) -> dict[str, str]:
    """What its unit allows it to be. A minus sign marks an error of indication, which is turned round."""
    if (measure := units.measure(value.unit)) is None:
        return {}
    dimension = {"kelvin": 1} if measure[1] == {"degreecelsius": 1} else measure[1]
    found: dict[str, str] = {}
    for key, (label, unit) in ASSET_QUANTITIES.items():
        own = units.measure(units.named(unit))
        corrects = key in _ADDED + _RELATIVE
        if key == "other" or (own and own[1] == dimension and not (corrects and value.is_reading)):
            found |= {} if value.is_error and corrects else {key: label}
            found |= {f"-{key}": f"{label}, from this error"} if corrects else {}
    found |= {"-other": "Another correction, from this error, in SI units"} if value.is_error else {}
    is_si = dimension.keys() <= set(units.NAMES.values()) - {"minute", "hour", "litre", "degree"}
    return found if is_si else {}


def names_asset(stated: Stated, asset: Asset) -> bool:
    known = {text.casefold() for text in (asset.serial, asset.name) if text}
    return any(one.casefold() in known for one in stated.identifications)


def enter(
    user: User, asset: Asset, file: RawFile, stated: Stated, taken: Mapping[int, str]
) -> OutsideCalibration:
    """`taken` has, by a value's index, one of its `choices`."""
    certificate = OutsideCalibration(
        asset=asset,
        laboratory=stated.laboratory,
        number=stated.number,
        dated=stated.dated,
        valid_through=stated.valid_through,
        document=file,
    )
    if stated.remarks and not asset.simulated:
        raise Refusal("This DCC is marked as simulated or as a demonstration, and the asset is not.")
    with trail.changing(user.username):
        if asset.outside_calibrations.filter(
            number=stated.number, laboratory=stated.laboratory, withdrawn=""
        ):
            raise Refusal(f"{certificate} is in the register already.")
        try:
            certificate.full_clean()
        except ValidationError as error:
            raise Refusal(" ".join(f"{key}: {own[0]}" for key, own in error.message_dict.items())) from None
        keeping.save(user, certificate, f"Imported from {file.name}")
        for index, choice in taken.items():
            with at(f"Value {index + 1}"):
                keeping.save(
                    user, _value(certificate, stated.values[index], choice), f"Imported from {file.name}"
                )
    return certificate


def _value(certificate: OutsideCalibration, value: Value, choice: str) -> ReferenceValue:
    measure = units.measure(value.unit)
    assert measure
    statement = {
        key: float(one if key == "k" else one.scaleb(measure[0])) for key, one in value.numbers.items()
    }
    statement["value"] = 0.0 - statement["value"] if choice.startswith("-") else statement["value"]
    source = f"{certificate}{f', at {value.point}' * (bool(value.point) and value.celsius is None)}"
    if choice.endswith("other"):  # which has no name or unit of its own
        unit = " ".join(f"{name}^{power}".removesuffix("^1") for name, power in measure[1].items()) or "one"
        source += f", in {unit}: {'the opposite of ' * choice.startswith('-')}{value.name}"
    return ReferenceValue(
        certificate=certificate,
        quantity=choice.lstrip("-"),
        statement=statement,
        temperature=value.celsius,
        kind=ReferenceValue.Kind.CERTIFIED,
        source=source[:300],
        dated=certificate.dated,
    )
