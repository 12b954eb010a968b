"""The probes of an array, and each one's history through the array's calibrations."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from methods.thermistor.maps import UNIT
from methods.thermistor.probes import RETIRED
from metrology.register.models import Asset
from metrology.runs.models import Result, Run, State


@dataclass(frozen=True)
class Entry:
    run: Run
    number: int
    status: str
    coefficients: dict[str, Any]


def of(result: Result) -> list[dict[str, Any]]:
    return result.document["calibration"].get("probes", [])


def units(asset: Asset) -> list[list[Entry]]:
    """As the newest approved calibration has them."""
    newest = next((entries for run, entries in _calibrations(asset) if run.state == State.APPROVED), [])
    return [newest[first : first + UNIT] for first in range(0, len(newest), UNIT)]


def history(asset: Asset, number: int) -> list[Entry]:
    """The calibrations that calibrated, rejected or retired this probe, the newest first."""
    return [
        entry
        for run, entries in _calibrations(asset)
        for entry in entries[number - 1 : number]
        if entry.coefficients["calibrated_in"] == str(run)
    ]


def brought_back(run: Run) -> str | None:
    """A new calibration of the whole array must not undo a retirement unseen."""
    if run.item is None or run.purpose != Run.Purpose.CALIBRATION or "base" in run.entries.get("uses", {}):
        return None
    stated = run.entries.get("calibration", {})
    decided = {*stated.get("retire", ()), *stated.get("recalibrate", ())}
    open_ = [
        one for unit in units(run.item) for one in unit if one.status == RETIRED and one.number not in decided
    ]
    if not open_ or run.method != open_[0].run.method:
        return None
    numbers = ", ".join(str(one.number) for one in open_)
    return f"{open_[0].run} has retired probe(s) {numbers}. List each to retire again, or to recalibrate."


def _calibrations(asset: Asset) -> Iterator[tuple[Run, list[Entry]]]:
    if asset.kind != Asset.Kind.ARRAY:
        return
    for run in asset.runs.filter(purpose=Run.Purpose.CALIBRATION).order_by("-work_date", "-pk"):
        if run.result and (found := of(run.result)):
            yield run, [Entry(run, one["probe"], one["status"], one) for one in found]
