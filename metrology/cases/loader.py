"""From a case's keys and values to the `Case` that a method evaluates."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from methods.calibration import Calibration
from methods.case import Case, Entry, Sample
from methods.catalogue import METHODS
from methods.declaration import COMMON_OPTIONS, TEMPERATURE, Field, Method
from methods.refusal import Refusal, at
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
    stored = next(
        (uses[use.role] for use in method.uses if use.replaces_calibration and use.role in uses), None
    )
    if stored:
        _refuse_calibration(stated, method)
    ledger = Ledger(
        around.scope, around.link, [one for used in uses.values() for one in used.inputs.values()]
    )
    entries = Entries(ledger, around.open_file)
    model = section("model", rules.model)
    results = list(model or method.results)

    temperature = None
    if "temperature" in stated:
        temperature = section("temperature", entries.value, TEMPERATURE, Owner("case"))
    inputs = Entry("", section("inputs", _inputs, method, entries))
    options = section("options", entries.values, (*COMMON_OPTIONS, *method.options), Owner("options"))
    calibration = (
        {} if stored else section("calibration", entries.values, method.calibration, Owner("calibration"))
    )
    references = _references(section("references", keys.items, MAX_REFERENCES, empty=[]), method, entries)
    rows = section("samples", keys.items, MAX_SAMPLES, empty=[])
    samples = _samples(rows, method, results, inputs, entries)
    terms = section("terms", rules.terms, results, ledger, empty=[])
    ledger.correlate(section("correlations", keys.items, MAX_CORRELATIONS, empty=[]))
    simulated = section("simulated", keys.flag, empty=False) or entries.simulated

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
        terms=terms.over(stored.terms) if stored else terms,
        capability=section("capability", rules.capabilities, results),
        model=model,
        simulated=simulated or any(used.simulated for used in uses.values()),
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


def _refuse_calibration(stated: dict[str, Any], method: Method) -> None:
    with at("options"):
        options = keys.table(stated.get("options", {}))
    own = [key for key in ("calibration", "references") if stated.get(key)]
    own += [f"options.{field.key}" for field in method.options if field.calibrates and field.key in options]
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


def _inputs(stated: Any, method: Method, entries: Entries) -> dict[str, Any]:
    fields = _own_fields(keys.table(stated)) if method.own_model else method.inputs
    return entries.values(stated, fields, Owner("inputs"))


def _named(row: Any, kind: str, number: int) -> tuple[str, dict[str, Any]]:
    with at(f"{kind} {number}"):
        rest = dict(keys.table(row, required=("name",)))
        with at("name"):
            return keys.text(rest.pop("name")), rest


def _references(rows: list[Any], method: Method, entries: Entries) -> tuple[Entry, ...]:
    references = []
    for number, row in enumerate(rows, start=1):
        name, rest = _named(row, "reference", number)
        values: dict[str, Any] = {}
        with at(f"reference {name!r}"):
            keys.table(rest, [field.key for field in method.reference])
            # References of one name are one liquid, but each has readings of its own.
            for from_lot, path in ((True, f"references/{name}"), (False, f"references/{name}/{number}")):
                fields = [field for field in method.reference if field.from_lot == from_lot]
                part = {field.key: rest[field.key] for field in fields if field.key in rest}
                values |= entries.values(part, fields, Owner(path, name))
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
            fields = _own_fields(rest) if method.own_model else [*method.sample, *shared]
            values = entries.values(rest, fields, Owner(f"samples/{name}", name, name))
        samples[name] = Sample(name, {**inputs.values, **values}, references, specifications)
    return tuple(samples.values())
