"""What a certificate says beside its result, fixed at the moment of issue."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.conf import settings

from certificates import amendments
from certificates.models import Certificate
from metrology.accounts.models import Laboratory
from metrology.register.models import Asset
from metrology.report import results
from metrology.runs.chain import NO_DOCUMENT, chain
from metrology.runs.models import Result, Run

FORMAT = 1
NAMED_SAMPLES = 6
MEANING = "Approved for issue"
"""Of the signature."""
SCOPE = (
    "The results apply only to the items named, as they were received. Uncertainties follow JCGM 100:2008. "
    "This certificate may be reproduced only in full."
)
Facts = list[tuple[str, str]]


@dataclass(frozen=True)
class Approval:
    by: str
    at: str
    reason: str
    """Why the warnings were accepted."""
    public_page: str
    key: str
    evidence_sha256: str
    audit_head: tuple[int, str]


@dataclass(frozen=True)
class Snapshot:
    number: str
    title: str
    subtitle: str
    laboratory: str
    address: str
    facts: Facts
    """Whose and what, above the results."""
    particulars: Facts
    plain: dict[str, Any]
    """Some of the same, for the DCC's own elements."""
    before_adjustment: list[list[str]]
    before_note: str
    traceability: list[tuple[int, str, str, str]]
    """Each link's depth, role, description and kind of source."""
    gaps: list[str]
    """Where the chain breaks off."""
    concerns: list[str]
    worked_by: str
    approval: Approval | None
    """None on a draft."""
    result_sha256: str
    simulated: bool
    demo: bool
    amendment: amendments.Amendment | None = None
    format: int = FORMAT


def take(result: Result, number: str, concerns: list[str], approval: Approval | None) -> Snapshot:
    run, laboratory = result.run, Laboratory.get()
    calibrates = run.purpose == Run.Purpose.CALIBRATION
    before = results.values(run.as_found.result.document) if run.as_found and run.as_found.result else []
    steps = chain(result, files=False)
    taken = Snapshot(
        number=number,
        title="Calibration certificate" if calibrates else "Measurement certificate",
        subtitle=f"{run.title} ({result.gives})" if calibrates and result.gives else run.title,
        laboratory=laboratory.name,
        address=laboratory.address,
        facts=[pair for pair in _facts(result, laboratory, calibrates) if pair[1]],
        particulars=[pair for pair in _particulars(result, calibrates) if pair[1]],
        plain=_plain(result, laboratory),
        before_adjustment=[list(row) for one in before for row in one.rows],
        before_note=before[-1].note if before else "",
        traceability=[
            (step.depth - 1, step.role, ". ".join(filter(None, (step.title, step.detail))), step.kind)
            for step in steps
            if step.depth and step.role != "Item"
        ],
        gaps=list(
            dict.fromkeys(
                f"{step.title if step.depth else 'This work'}: {step.gap}"
                for step in steps
                if step.gap not in ("", NO_DOCUMENT)
            )
        ),
        concerns=concerns,
        worked_by=", ".join(map(str, run.workers)),
        approval=approval,
        result_sha256=result.sha256,
        simulated=result.document["simulated"],
        demo=settings.DEMO,
    )
    return replace(taken, amendment=amendments.of(result, vars(taken))) if run.amends else taken


def _facts(result: Result, laboratory: Laboratory, calibrates: bool) -> Facts:
    run, document = result.run, result.document
    names = list(document["samples"])
    samples = "; ".join(names) if len(names) <= NAMED_SAMPLES else f"{len(names)} samples, as listed below"
    customer = [run.customer or laboratory.name, *run.customer_address.splitlines()]
    return [
        ("Customer", ", ".join(filter(None, customer))),
        ("Item", run.item.description if calibrates and run.item else samples),
        ("Date of the work", str(run.work_date)),
        ("Temperature", result.temperature if run.declaration.matter else ""),
        ("Next calibration", f"By {due}, as agreed with the customer" if (due := _due(result)) else ""),
    ]


def _particulars(result: Result, calibrates: bool) -> Facts:
    run = result.run
    room = [
        f"{value:g} {unit}"
        for value, unit in ((run.ambient_temperature, "°C"), (run.ambient_humidity, "% relative humidity"))
        if value is not None
    ]
    before = getattr(run.as_found, "certificate", None)
    found = (
        f"The results before it are those of certificate {before.number}, repeated below." if before else ""
    )
    found = found or ("" if run.as_found else "There are no results from before it.")
    return [
        ("Method", run.declaration.source),
        ("Deviations from it", run.deviations),
        ("Measured with", run.item.description if run.item and not calibrates else ""),
        ("Received", "; ".join(filter(None, (str(run.received or ""), run.condition)))),
        ("Place of the work", run.place or "The laboratory, at its address above"),
        ("Room", ", ".join(room) or ("not recorded" if run.item else "")),
        ("Adjustment", run.adjustment and f"{run.adjustment}\n{found}".strip()),
        (
            "Customer's data",
            run.customers_data and f"{run.customers_data}\nThe results depend on these being right.",
        ),
        ("Remarks", run.remarks),
    ]


def _plain(result: Result, laboratory: Laboratory) -> dict[str, Any]:
    run, item = result.run, result.run.item
    return {
        "run": str(run),
        "country": laboratory.country,
        "customer": run.customer or laboratory.name,
        "customer_address": run.customer_address if run.customer else laboratory.address,
        "item": item and {key: getattr(item, key) for key in ("name", "maker", "model", "serial")},
        "calibrates": run.purpose == Run.Purpose.CALIBRATION,
        "received": str(run.received or ""),
        "work_date": str(run.work_date),
        "elsewhere": bool(run.place),
        "due": _due(result),
        "room": [run.ambient_temperature, run.ambient_humidity],
    }


def _due(result: Result) -> str:
    """An amendment keeps the interval that was agreed for the original, whatever the item's is by now."""
    run = result.run
    if not run.due_agreed:
        return ""
    original = Certificate.objects.filter(run=run.amends_id or 0, run__item=run.item).first()
    if original and original.snapshot["plain"]["due"] and original.result.gives == result.gives:
        worked, due = (date.fromisoformat(original.snapshot["plain"][key]) for key in ("work_date", "due"))
        months = 12 * (due.year - worked.year) + due.month - worked.month
        return str(Asset(interval=months).due_after(run.work_date))
    return str(run.last_day(result.gives) or "")
