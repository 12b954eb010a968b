"""From a case's keys and values to the `Case` that a method evaluates."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from methods.calibration import Calibration
from methods.case import Case, Entry, Sample
from methods.catalogue import METHODS
from methods.declaration import COMMON_OPTIONS, TEMPERATURE, Field, Method, Use
from methods.refusal import Refusal, at
from methods.uncertainty.covariance import standard_uncertainty
from methods.uncertainty.quantity import Quantity
from metrology.cases import keys, rules
from metrology.cases.entries import Entries, OpenFile, Owner
from metrology.cases.ledger import Ledger

FORMAT = 1
MAX_REFERENCES, MAX_SAMPLES, MAX_INPUTS, MAX_CORRELATIONS = 50, 500, 200, 1000
_KEYS = (
    *("format", "method", "simulated", "temperature", "options", "inputs", "uses", "calibration"),
    *("references", "samples", "terms", "correlations", "capability", "model"),
)


@dataclass(frozen=True)
class Surroundings:
    """What a case's paths and identities mean: a folder, or the laboratory's records."""

    scope: str
    link: str
    open_file: OpenFile
    calibration: Callable[[str], Calibration]


def load(stated: dict[str, Any], around: Surroundings) -> Case:
    with at("format"):
        if keys.number(stated.get("format", FORMAT), 1) > FORMAT:
            raise Refusal("this case was written for a newer version of the software.")
    keys.table(stated, _KEYS, required=("method",))
    with at("method"):
        method = METHODS[keys.choice(stated["method"], METHODS)]
    for key, declared in (("model", method.own_model), ("references", method.reference)):
        if key in stated and not declared:
            raise Refusal(f"unknown key {key!r}: the method {method.name} has none.")

    def section(key: str, reader: Callable[..., Any], *arguments: Any, empty: Any = None) -> Any:
        with at(key):
            return reader(stated.get(key, {} if empty is None else empty), *arguments)

    uses = section("uses", _uses, method, around)
    settling = [use for use in method.uses if use.settles and use.role in uses]
    base = uses[settling[0].role] if settling else None
    stored = any(use.kind == "stored" for use in settling)
    if stored:
        _refuse_calibration(stated, settling)
    ledger = Ledger(
        around.scope, around.link, [one for used in uses.values() for one in used.inputs.values()]
    )
    entries = Entries(ledger, around.open_file)
    model = section("model", rules.model)
    results = list(model or method.results)

    temperature = None
    if "temperature" in stated:
        temperature = section("temperature", entries.value, TEMPERATURE, Owner("case"))
    inputs = Entry("", section("inputs", _inputs, method, entries, base))
    options = section("options", _over_base, (*COMMON_OPTIONS, *method.options), "options", entries, base)
    calibration = (
        {} if stored else section("calibration", entries.values, method.calibration, Owner("calibration"))
    )
    references = _references(section("references", keys.items, MAX_REFERENCES, empty=[]), method, entries)
    rows = section("samples", keys.items, MAX_SAMPLES, empty=[])
    samples = _samples(rows, method, results, inputs, entries)
    terms = section("terms", rules.terms, results, ledger, empty=[])
    ledger.correlate(section("correlations", keys.items, MAX_CORRELATIONS, empty=[]))
    simulated = section("simulated", keys.flag, empty=False) or any(one.simulated for one in entries.files)

    return Case(
        method=method.name,
        scope=around.scope,
        link=around.link,
        options=Entry("", options),
        temperature=temperature,
        inputs=inputs,
        calibration=Entry("", calibration),
        references=references,
        samples=samples,
        uses=uses,
        terms=terms.over(base.terms) if base else terms,
        capability=section("capability", rules.capabilities, results),
        model=model,
        simulated=simulated or any(used.simulated for used in uses.values()),
        files=tuple(entries.files),
    )


def _uses(stated: Any, method: Method, around: Surroundings) -> dict[str, Calibration]:
    declared = {use.role: use for use in method.uses}
    uses = {}
    for role, path in keys.table(stated, declared).items():
        with at(role):
            uses[role] = used = around.calibration(keys.text(path, longest=1000))
            if used.method != declared[role].method:
                raise Refusal(f"it must be a {declared[role].method} case, and {used.name} is {used.method}.")
    return uses


def _refuse_calibration(stated: dict[str, Any], settling: list[Use]) -> None:
    own = [key for key in ("calibration", "references") if stated.get(key)]
    own += [f"uses.{use.role}" for use in settling if use.kind != "stored"]
    if own:
        raise Refusal(
            f"{own[0]}: the stored calibration under [uses] settles this. Leave one of the two out."
        )


def _own_fields(stated: Mapping[str, Any]) -> list[Field]:
    """The inputs that a case names itself."""
    if len(stated) > MAX_INPUTS:
        raise Refusal(f"there may be {MAX_INPUTS} inputs.")
    for name in stated:
        if not keys.text(name).isidentifier():
            raise Refusal(f"{name!r} cannot stand in a formula. Use letters, digits and _, a letter first.")
    return [Field(name, name) for name in stated]


def _optional(fields: Sequence[Field]) -> list[Field]:
    """What a sample needs may stand in either of two tables."""
    return [replace(field, required=False) if field.per_sample else field for field in fields]


def _inputs(stated: Any, method: Method, entries: Entries, base: Calibration | None) -> dict[str, Any]:
    fields = _own_fields(keys.table(stated)) if method.own_model else _optional(method.inputs)
    return _over_base(stated, fields, "inputs", entries, base)


def _over_base(
    stated: Any, fields: Sequence[Field], table: str, entries: Entries, base: Calibration | None
) -> dict[str, Any]:
    """What a stored calibration has settled may be stated again alike, and is then that same input."""
    if base is None:
        return entries.values(stated, fields, Owner(table))
    settled = base.settled[table]
    optional = [
        replace(field, required=False, default=None) if field.calibrates else field for field in fields
    ]
    values = entries.values(stated, optional, Owner(table))
    for key in (field.key for field in fields if field.calibrates and field.key in values):
        if not _alike(values[key], settled.get(key)):
            raise Refusal(
                f"{key}: the calibration of {base.name} settles this, and differs. Leave it out here."
            )
    return values | settled


def _alike(a: Any, b: Any) -> bool:
    if isinstance(a, Quantity) and isinstance(b, Quantity):
        return a.value == b.value and math.isclose(standard_uncertainty(a), standard_uncertainty(b))
    return a == b


def _named(row: Any, kind: str, number: int) -> tuple[str, dict[str, Any]]:
    with at(f"{kind} {number}"):
        rest = dict(keys.table(row, required=("name",)))
        with at("name"):
            return keys.text(rest.pop("name")), rest


def _references(rows: list[Any], method: Method, entries: Entries) -> tuple[Entry, ...]:
    """References of one name are one liquid, but each has readings of its own."""
    of_liquid = [field for field in method.reference if field.from_lot]
    of_readings = [field for field in method.reference if not field.from_lot]
    named = [_named(row, "reference", number) for number, row in enumerate(rows, start=1)]
    liquids: dict[str, dict[str, Any]] = {}
    for name, rest in named:
        with at(f"reference {name!r}"):
            keys.table(rest, [field.key for field in method.reference])
            liquid = liquids.setdefault(name, {})
            for key in (field.key for field in of_liquid if field.key in rest):
                if liquid.setdefault(key, rest[key]) != rest.pop(key):
                    raise Refusal(
                        f"{key} is stated twice, and differs. References of one name are one liquid."
                    )
    references = []
    for number, (name, rest) in enumerate(named, start=1):
        with at(f"reference {name!r}"):
            values = entries.values(liquids[name], of_liquid, Owner(f"references/{name}", name))
            values |= entries.values(rest, of_readings, Owner(f"references/{name}/{number}", name))
        references.append(Entry(name, values))
    return tuple(references)


def _samples(
    rows: list[Any], method: Method, results: list[str], inputs: Entry, entries: Entries
) -> tuple[Sample, ...]:
    shared = [replace(field, default=None) for field in method.inputs if field.per_sample]
    samples: dict[str, Sample] = {}
    for number, row in enumerate(rows, start=1):
        name, rest = _named(row, "sample", number)
        with at(f"sample {name!r}"):
            if name in samples:
                raise Refusal("two samples have this name.")
            with at("specification"):
                specifications = rules.specifications(rest.pop("specification", {}), results)
            with at("reference"):
                fields = [Field(key, f"reference value of {key.replace('_', ' ')}") for key in results]
                owner = Owner(f"samples/{name}/reference", name, name, prefix="reference.")
                references = entries.values(rest.pop("reference", {}), fields, owner)
            fields = _own_fields(rest) if method.own_model else _optional([*method.sample, *shared])
            values = entries.values(rest, fields, Owner(f"samples/{name}", name, name))
            values = keys.table(
                {**inputs.values, **values}, required=[one.key for one in shared if one.required]
            )
        samples[name] = Sample(name, values, references, specifications)
    return tuple(samples.values())
