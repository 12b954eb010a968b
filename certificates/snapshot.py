"""What a certificate says beside its result, fixed at the moment of issue."""

from dataclasses import dataclass
from datetime import datetime

from django.conf import settings

from metrology.accounts.models import Laboratory, User
from metrology.runs.chain import chain
from metrology.runs.models import Result, Run

FORMAT = 1


@dataclass(frozen=True)
class Snapshot:
    number: str
    title: str
    subtitle: str
    laboratory: str
    address: str
    facts: list[tuple[str, str]]
    traceability: list[tuple[int, str, str, str]]
    """Each link's depth, role, description and kind of source."""
    worked_by: str
    approved_by: str
    """Empty on a draft."""
    issued: str
    reason: str
    """Why the warnings were accepted."""
    result_sha256: str
    simulated: bool
    demo: bool
    format: int = FORMAT


def take(result: Result, number: str, approver: User | None, at: datetime, reason: str = "") -> Snapshot:
    run, laboratory = result.run, Laboratory.get()
    calibrates = run.purpose == Run.Purpose.CALIBRATION
    return Snapshot(
        number=number,
        title="Calibration certificate" if calibrates else "Measurement certificate",
        subtitle=f"{run.title} ({result.gives})" if calibrates and result.gives else run.title,
        laboratory=laboratory.name,
        address=laboratory.address,
        facts=[(label, text) for label, text in _facts(result, laboratory, calibrates) if text],
        traceability=[
            (step.depth - 1, step.role, ". ".join(filter(None, (step.title, step.detail))), step.kind)
            for step in chain(result, files=False)
            if step.depth and step.role != "Item"
        ],
        worked_by=", ".join(map(str, run.workers)),
        approved_by=str(approver or ""),
        issued=f"{at.astimezone(laboratory.zone):%Y-%m-%d %H:%M %Z}",
        reason=reason,
        result_sha256=result.sha256,
        simulated=result.document["simulated"],
        demo=settings.DEMO,
    )


def _facts(result: Result, laboratory: Laboratory, calibrates: bool) -> list[tuple[str, str]]:
    run, document = result.run, result.document
    item = run.item.description if run.item else ""
    room = [
        f"{value:g} {unit}"
        for value, unit in ((run.ambient_temperature, "°C"), (run.ambient_humidity, "% relative humidity"))
        if value is not None
    ]
    count = len(document["samples"])
    samples = ", ".join(document["samples"]) if count <= 12 else f"{count} samples, as listed below"
    has_temperature = run.declaration.matter and document["temperature"] is not None
    return [
        ("Customer", "\n".join(filter(None, (run.customer or laboratory.name, run.customer_address)))),
        ("Item", item if calibrates else samples),
        ("Measured with", "" if calibrates else item),
        ("Received", "; ".join(filter(None, (str(run.received or ""), run.condition)))),
        ("Date of the work", f"{run.work_date} ({run}), at the laboratory"),
        ("Method", run.declaration.source),
        (
            "Temperature",
            f"{document['temperature']:g} °C" if has_temperature else "",
        ),
        ("Room", ", ".join(room) or "not recorded"),
        ("Remarks", run.remarks),
    ]
