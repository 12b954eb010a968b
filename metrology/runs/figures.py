"""A result's reported values in brief, with their sensitivities to the register's values."""

from dataclasses import dataclass
from typing import Any

from methods.uncertainty.archive import unpack
from metrology.report.sheet import Document


@dataclass(frozen=True)
class Figure:
    """In SI units."""

    name: str
    """Of the sample or the calibration's point."""
    key: str
    label: str
    unit: str
    value: float
    U: float
    """As reported, but unrounded."""
    slopes: dict[str, float] | None
    """By the identity of a reference value. None where a published budget leaves sensitivities out."""
    en: float | None = None
    span: float = 0.0
    """The expanded uncertainty of the difference, by which En divides."""
    against: str = ""
    """The identity of the value that En compares with."""
    decision: str = ""
    specification: dict[str, Any] | None = None


def extract(document: Document, case: Document) -> list[dict[str, Any]]:
    stored = unpack(document["stored"])
    references = {sample["name"]: sample.get("reference", {}) for sample in case.get("samples", [])}
    found = []
    for kind, named in (
        ("samples", document["samples"]),
        ("points", document["calibration"].get("points", {})),
    ):
        for name, entries in named.items():
            for key, entry in entries.items():
                slopes = {
                    id_: slope
                    for id_, slope in stored[kind][name][key].sensitivities.items()
                    if id_.startswith("value:")
                }
                figure = {
                    "name": name,
                    "key": key,
                    "slopes": None if document["published_budget"] else slopes,
                }
                figure |= {part: entry[part] for part in ("label", "unit", "value")}
                figure["U"] = max(entry["U"], entry["capability"] or 0.0)
                if "en" in entry:
                    stated = references[name][key]
                    against = stated.get("id", "") if isinstance(stated, dict) else ""
                    figure |= {"en": entry["en"], "span": _span(entry, figure["U"]), "against": against}
                if "decision" in entry:
                    limits = {
                        part: entry["conformity"][part] for part in ("lower", "upper", "rule", "guard_band")
                    }
                    figure |= {"decision": entry["decision"], "specification": limits}
                found.append(figure)
    return found


def read(stored: list[dict[str, Any]]) -> list[Figure]:
    return [Figure(**row) for row in stored]


def _span(entry: Document, reported_U: float) -> float:
    other = entry["comparison"]
    return (reported_U**2 + other["U"] ** 2 - 2 * other["correlation"] * entry["U"] * other["U"]) ** 0.5
