"""What an amended certificate says otherwise than the one that it replaces."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from certificates.models import Certificate
from metrology.report import results
from metrology.report.sheet import Document
from metrology.runs.models import Result


@dataclass(frozen=True)
class Amendment:
    number: str
    issued: str
    sha256: str
    """Of the replaced PDF."""
    reason: str
    changes: list[tuple[str, str, str]]
    """What, as it was, and as it is."""


def of(result: Result, snapshot: Mapping[str, Any]) -> Amendment:
    original = Certificate.objects.get(run=result.run.amends_id)
    then, now = _stated(original.snapshot, original.result.document), _stated(snapshot, result.document)
    changes = [
        (key, then.get(key, "–"), now.get(key, "–")) for key in then | now if then.get(key) != now.get(key)
    ]
    for what, old, new in (
        ("References used", original.snapshot["traceability"], snapshot["traceability"]),
        ("Warnings", original.snapshot["concerns"], snapshot["concerns"]),
        ("Readings or other inputs", original.result.case, result.case),
    ):
        changes += [(what, "as stated there", "as stated here")] * (json.dumps(old) != json.dumps(new))
    issued = original.snapshot["approval"]["at"][:10]
    return Amendment(original.number, issued, original.pdf.sha256, result.run.why_amended, changes)


def _stated(snapshot: Mapping[str, Any], document: Document) -> dict[str, str]:
    found = {"Laboratory": ", ".join([snapshot["laboratory"], *snapshot["address"].splitlines()])}
    found |= dict([*snapshot["facts"], *snapshot["particulars"]])
    for name, entry in results.all_entries(document):
        value = f"({entry['reported']['value']} ± {entry['reported']['U']}) {entry['unit']}".strip()
        found[f"{name}: {entry['label']}"] = ", ".join(filter(None, (value, entry.get("decision"))))
    return found
