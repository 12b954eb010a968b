"""What went into a result, in the words of its form, so that an amendment can say what it changed."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from methods.declaration import COMMON_OPTIONS, TEMPERATURE, Field, Method
from methods.units import PROPERTY_UNITS
from metrology.register.models.values import statement_text
from metrology.report.sheet import with_unit
from metrology.runs.defaults import without_defaults
from metrology.runs.models import Result

Stated = Iterator[tuple[str, str]]
_OF_A_RESULT = {"reference": "reference value", "specification": "specification"}


def of(result: Result, renamed: Mapping[str, str]) -> dict[str, str]:
    """By where it stands, each number and choice. `renamed` has samples' later names."""
    method = result.run.declaration
    case = without_defaults(result.case, method)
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
    found |= _of_the_budget(case, method)
    return found


def _of_the_budget(case: Mapping[str, Any], method: Method) -> Stated:
    for name, row in case.get("model", {}).items():
        yield f"Formula of {name}", with_unit(row["formula"], row["unit"])
    for row in case.get("terms", []):
        key, shape = row["quantity"], {part: row[part] for part in ("distribution", "dof") if part in row}
        size = (
            _percent(row["relative_u"])
            if "relative_u" in row
            else _text(row["u"], PROPERTY_UNITS.get(key, ""))
        )
        yield f"{method.results.get(key, key)}: budget row {row['name']}", f"u = {size}, {_text(shape)}"
    for row in case.get("correlations", []):
        yield f"Correlation of {' and '.join(row['between'])}", _text(row["r"])
    for key, rows in case.get("capability", {}).items():
        least = [_text(row["U"], row["unit"] or PROPERTY_UNITS.get(key, "")) for row in rows if row["U"]]
        least += [_percent(row["relative_U"]) for row in rows if row["relative_U"]]
        yield f"{method.results.get(key, key)}: the laboratory's least U", "; ".join(least)


def _percent(fraction: float) -> str:
    return f"{100 * fraction:g} % of the value"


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
            source = f"; {stated['link']}" if "link" in stated else ""
            return statement_text(stated, stated.get("unit", unit)) + source
        return ", ".join(f"{key.replace('_', ' ')} {_text(part)}" for key, part in stated.items())
    if isinstance(stated, bool):
        return "yes" if stated else "no"
    return f"{stated:.12g} {unit}".strip() if isinstance(stated, float) else str(stated)
