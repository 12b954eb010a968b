"""The points of a comparison, as quantities: each with its own uncertainty, and the reference's in common."""

from dataclasses import dataclass

from methods.case import Case, Readings
from methods.refusal import Refusal
from methods.uncertainty.fitting import MAX_POINTS
from methods.uncertainty.inputs import Input
from methods.uncertainty.quantity import Quantity


@dataclass(frozen=True)
class Points:
    indications: list[Quantity]
    references: list[Quantity]
    indication_unit: str
    unit: str


def read_points(case: Case) -> Points:
    files = case.calibration.files("points")
    if len({file.digest for file in files}) < len(files):
        raise Refusal("the same points are given twice, which would understate the uncertainty.")
    if (count := sum(len(file.lines) for file in files)) > MAX_POINTS:
        raise Refusal(f"a comparison takes at most {MAX_POINTS} points, and there are {count}. Average them.")
    units = [(file.units["indication"], file.units.get("reference", "W")) for file in files]
    for file, its in zip(files, units, strict=True):
        if its != units[0]:
            raise Refusal(f"{file.name} and {files[0].name} do not have the same units.")
    offset = case.inputs.quantity("reference_correction")
    for stated in offset.inputs.values() if offset else ():
        if stated.unit.replace("K", "°C") not in ("", units[0][1]):
            raise Refusal(f"{stated.name} is in {stated.unit}, and the reference values are not.")
    rows = [(file, row) for file in files for row in range(len(file.lines))]
    return Points(
        [_reading(case, file, "indication", row) for file, row in rows],
        [_reference(case, file, row) for file, row in rows],
        *units[0],
    )


def _reference(case: Case, file: Readings, row: int) -> Quantity:
    def gain(key: str) -> Quantity | float:
        return 1 + (case.inputs.quantity(key) or 0.0)

    if "reference" in file.columns:
        if case.inputs.get("voltage_gain") or case.inputs.get("current_gain"):
            raise Refusal(
                f"{file.name} has a reference column, so the voltmeter's and ammeter's corrections would "
                "go unused. Give voltage and current instead, or leave those corrections out."
            )
        reading = _reading(case, file, "reference", row)
    elif {"voltage", "current"} <= file.columns.keys():
        volts, amperes = _reading(case, file, "voltage", row), _reading(case, file, "current", row)
        reading = volts * gain("voltage_gain") * amperes * gain("current_gain")
    else:
        raise Refusal(f"{file.name} needs a column Reference, or the two columns Voltage and Current.")
    return reading * gain("reference_gain") + (case.inputs.quantity("reference_correction") or 0.0)


def _reading(case: Case, file: Readings, column: str, row: int) -> Quantity:
    value = float(file.columns[column][row])
    if f"u_{column}" not in file.columns:
        return Quantity.exact(value)
    identity = f"{file.identity}/{column}/{row}"
    u, label = float(file.columns[f"u_{column}"][row]), f"{column.capitalize()}, {file.place(row)}"
    return Quantity.of(Input(identity, value, u, label=label, unit=file.units[column], link=case.link))
