"""What an amended certificate says otherwise than the one that it replaces."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from certificates import stated_inputs
from certificates.models import Certificate
from metrology.report import results
from metrology.report.sheet import Document
from metrology.runs.models import Result

MOST_INPUTS = 60
Change = tuple[str, str, str]


@dataclass(frozen=True)
class Amendment:
    number: str
    issued: str
    sha256: str
    """Of the replaced PDF."""
    reason: str
    changes: list[Change]
    """What, as it was, and as it is."""


def of(result: Result, snapshot: Mapping[str, Any]) -> Amendment:
    original = Certificate.objects.get(run=result.run.amends_id)
    was, old = original.snapshot, original.result
    renamed = _renamed(list(old.document["samples"]), list(result.document["samples"]))
    changes = [
        *(("A sample's name", *names) for names in renamed.items()),
        *_changes(_stated(was, old.document, renamed), _stated(snapshot, result.document, {})),
    ]
    inputs = _changes(stated_inputs.of(old, renamed), stated_inputs.of(result, {}), "not stated")
    changes += inputs[:MOST_INPUTS]
    other_records = json.dumps(was["traceability"]) != json.dumps(snapshot["traceability"])
    for what, differs in (
        (f"{len(inputs) - MOST_INPUTS} more inputs", len(inputs) > MOST_INPUTS),
        ("References used", other_records),
        ("Warnings", was["concerns"] != snapshot["concerns"]),
    ):
        changes += [(what, f"see {original.number}", "see this certificate")] * differs
    issued = was["approval"]["at"][:10]
    return Amendment(original.number, issued, original.pdf.sha256, result.run.why_amended, changes)


def _changes(then: Mapping[str, str], now: Mapping[str, str], absent: str = "–") -> list[Change]:
    keys = [key for key in {**then, **now} if then.get(key) != now.get(key)]
    return [(key, then.get(key, absent), now.get(key, absent)) for key in keys]


def _renamed(then: list[str], now: list[str]) -> dict[str, str]:
    pairs = zip(then, now, strict=True) if len(then) == len(now) else ()
    return {old: new for old, new in pairs if old not in now and new not in then}


def _stated(snapshot: Mapping[str, Any], document: Document, renamed: Mapping[str, str]) -> dict[str, str]:
    found = {"Laboratory": ", ".join([snapshot["laboratory"], *snapshot["address"].splitlines()])}
    found |= dict([*snapshot["facts"], *snapshot["particulars"]])
    for name, entry in results.all_entries(document):
        value = f"({entry['reported']['value']} ± {entry['reported']['U']}) {entry['unit']}".strip()
        what = f"{renamed.get(name, name)}: {entry['label']}"
        found[what] = ", ".join(filter(None, (value, entry.get("decision"))))
    return found
