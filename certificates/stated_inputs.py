"""What went into a result, in the words of its form, so that an amendment can say what it changed."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from methods.declaration import COMMON_OPTIONS, TEMPERATURE, Field
from methods.units import PROPERTY_UNITS
from metrology.register.models.values import statement_text
from metrology.report.sheet import with_unit
from metrology.runs.models import Result

Stated = Iterator[tuple[str, str]]
_LISTS = {
    "terms": "Budget row",
    "correlations": "Correlation",
    "model": "Formula",
    "capability": "Capability",
}
_OF_A_RESULT = {"reference": "reference value", "specification": "specification"}


def of(result: Result, renamed: Mapping[str, str]) -> dict[str, str]:
    """By where it stands, each number and choice. `renamed` has samples' later names."""
    case, method = result.case, result.run.declaration
    found = {}
    for link in result.loaded_links:
        if link.calibration:
            used = link.calibration.run
            found[method.use(link.role).label] = str(getattr(used, "certificate", used))
    fields = (TEMPERATURE, *method.inputs, *method.calibration, *method.options, *COMMON_OPTIONS)
    for table in (
        {"temperature": case.get("temperature")},
        *map(case.get, ("inputs", "calibration", "options")),
    ):
        found |= _table(table or {}, fields, "")
    for row in case.get("references", []):
        found |= _table(row, method.reference, f"Reference {row['name']}")
    for row in case.get("samples", []):
        name = renamed.get(row["name"], row["name"])
        found |= _table({key: row[key] for key in row if key not in _OF_A_RESULT}, method.sample, name)
        for part, words in _OF_A_RESULT.items():
            for key, stated in row.get(part, {}).items():
                label = with_unit(method.results.get(key, key), PROPERTY_UNITS.get(key, ""))
                found[f"{name}: {label}, {words}"] = _text(stated)
    for key, title in _LISTS.items():
        rows = case.get(key, [])
        for name, row in rows.items() if isinstance(rows, dict) else enumerate(rows, 1):
            found[f"{title}: {method.results.get(str(name), name)}"] = _text(row)
    return found


def _table(table: Mapping[str, Any], fields: Iterable[Field], whose: str) -> Stated:
    declared = {field.key: field for field in fields}
    for key, stated in table.items():
        if key != "name" and stated is not None:
            field = declared.get(key) or Field(key, key.replace("_", " "))
            words = _files(stated) if field.layout else _text(stated, field.unit)
            yield f"{whose}: {field.label}".removeprefix(": "), field.choices.get(words, words)


def _files(stated: list[Any]) -> str:
    """By name and the start of the hash, with any directions for reading them."""
    parts = []
    for file in ({"path": one} if isinstance(one, str) else one for one in stated):
        *folders, name = file["path"].split("/")
        directions = _text({key: part for key, part in file.items() if key != "path"})
        parts.append(f"{name} ({', '.join(filter(None, (*folders[1:], directions)))})")
    return "; ".join(parts)


def _text(stated: Any, unit: str = "") -> str:
    if isinstance(stated, list):
        return "; ".join(_text(one, unit) for one in stated)
    if isinstance(stated, dict):
        if stated.keys() & {"value", "readings"}:
            return statement_text(stated, stated.get("unit", unit))
        return ", ".join(f"{key.replace('_', ' ')} {_text(part)}" for key, part in stated.items())
    if isinstance(stated, bool):
        return "yes" if stated else "no"
    return f"{stated:.12g} {unit}".strip() if isinstance(stated, float) else str(stated)
