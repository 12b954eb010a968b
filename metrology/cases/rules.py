"""What a case asks beyond its method: budget rows, capabilities, specifications, its own model."""

import math
from collections.abc import Collection
from typing import Any

from methods.case import Formula
from methods.formula.arithmetic import MAX_LENGTH
from methods.refusal import Refusal, at
from methods.terms import Term, Terms
from methods.uncertainty.decisions import RULES, Specification
from methods.uncertainty.estimate import Capability
from methods.uncertainty.inputs import DIVISORS, Input
from metrology.cases import keys
from metrology.cases.ledger import Ledger

MAX_TERMS, MAX_RESULTS = 100, 50


def terms(rows: Any, results: Collection[str], ledger: Ledger) -> Terms:
    found: dict[tuple[str, str], Term] = {}
    for number, row in enumerate(keys.items(rows, MAX_TERMS), start=1):
        with at(f"term {number}"):
            term = _term(row, results, ledger)
            if found.setdefault((term.name, term.result), term) is not term:
                raise Refusal(f"{term.name!r} is stated twice for {term.result}.")
    return Terms(tuple(found.values()))


def _term(row: Any, results: Collection[str], ledger: Ledger) -> Term:
    allowed = ("name", "quantity", "u", "relative_u", "dof", "distribution", "id")
    keys.table(row, allowed, required=("name", "quantity"))
    if ("u" in row) == (relative := "relative_u" in row):
        raise Refusal("it needs either u or relative_u.")
    with at("name"):
        name = keys.text(row["name"])
    with at("quantity"):
        result = keys.choice(row["quantity"], results)
    with at("relative_u" if relative else "u"):
        u = keys.number(row["relative_u"], 0, 1) if relative else keys.number(row["u"], 0)
    with at("dof"):
        dof = math.inf if row.get("dof", math.inf) == math.inf else keys.number(row["dof"], 1)
    with at("distribution"):
        shape = keys.choice(row.get("distribution", "normal"), ("normal", *DIVISORS))
    with at("id"):
        identity = keys.text(row["id"]) if "id" in row else f"{ledger.scope}/terms/{result}/{name}"
    stated = Input(
        identity, 0.0, u, dof, shape, label=name, unit="relative" if relative else "", link=ledger.link
    )
    return Term(name, result, ledger.enter(stated, [name]), relative)


def capabilities(stated: Any, results: Collection[str]) -> dict[str, list[Capability]]:
    found = {}
    for result, rows in keys.table(stated, results).items():
        with at(result):
            found[result] = [_capability(row) for row in (rows if isinstance(rows, list) else [rows])]
    return found


def _capability(row: Any) -> Capability:
    if not keys.table(row, ("U", "relative_U", "unit")).keys() - {"unit"}:
        raise Refusal("it needs U or relative_U.")
    absolute, relative = keys.number(row.get("U", 0), 0), keys.number(row.get("relative_U", 0), 0, 1)
    return Capability(absolute, relative, keys.text(row.get("unit", ""), empty=True))


def specifications(stated: Any, results: Collection[str]) -> dict[str, Specification]:
    found = {}
    for result, row in keys.table(stated, results).items():
        with at(result):
            keys.table(row, ("lower", "upper", "rule", "guard_band"))
            lower, upper = (keys.number(row[key]) if key in row else None for key in ("lower", "upper"))
            band = keys.number(row["guard_band"], 0) if "guard_band" in row else None
            with at("rule"):
                rule = keys.choice(row.get("rule", "simple"), RULES)
            found[result] = Specification(lower, upper, rule, band)
    return found


def model(stated: Any) -> dict[str, Formula]:
    if len(keys.table(stated)) > MAX_RESULTS:
        raise Refusal(f"it may have {MAX_RESULTS} results.")
    found = {}
    for name, row in stated.items():
        with at(keys.text(name)):
            keys.table(row, ("formula", "unit"), required=("formula",))
            found[name] = Formula(
                keys.text(row["formula"], MAX_LENGTH), keys.text(row.get("unit", ""), empty=True)
            )
    return found
