"""Changes to a case that know its structure: its own keys, and those that its method declares."""

import copy
import math
from collections.abc import Iterator
from datetime import date
from random import Random
from typing import Any

from methods.catalogue import METHODS
from methods.declaration import COMMON_OPTIONS, TEMPERATURE, Field, Method
from methods.uncertainty.decisions import RULES
from methods.uncertainty.inputs import DIVISORS
from studies.fuzzing.examples import Stated

NUMBERS = (0, 1, -1, 2, 0.5, 100, 5e-324, 1e-300, 1e-160, 1e-30, 1e-9, 1e9, 1e30, 1e100, -1e100, 2**63)
FACTORS = (-1, 1e-6, 1e-3, 0.1, 0.5, 0.9, 1.1, 2, 10, 1e3, 1e6)
OTHERS: tuple[Any, ...] = (
    *(
        math.nan,
        math.inf,
        1e308,
        10**400,
        True,
        date(2026, 1, 1),
        "",
        " ",
        ".",
        "x" * 999,
        "{0}",
        "%s",
        "<b>",
    ),
    *("$quantity", "case.toml", [], [[]], [{}], [1, 1], ["x"], {}, {"x": {}}, {"value": 1}, {"path": "."}),
)
Place = tuple[Any, Any]


def edit(random: Random, stated: Stated, method_name: str) -> None:
    places, method = list(_places(stated)), METHODS[method_name]
    numbers = [(parent, key) for parent, key in places if type(parent[key]) in (int, float)]
    way = random.randrange(12)
    if way < 3 or not places:
        _declared(random, stated, method)
    elif way < 5:
        _common(random, stated, method)
    elif way < 9 and numbers:
        parent, key = random.choice(numbers)
        is_plain = abs(parent[key]) < 1e200
        new = parent[key] * random.choice(FACTORS) if is_plain and way < 7 else random.choice(NUMBERS)
        for one, name in numbers:
            if name == key and (one is parent or way == 8):  # the same slip in every row
                one[name] = new
    else:
        _structural(random, places)


def _places(node: Any) -> Iterator[Place]:
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from _places(node[key])


def _structural(random: Random, places: list[Place]) -> None:
    (parent, key), (other, its) = random.choices(places, k=2)
    match random.randrange(6):
        case 0:
            del parent[key]
        case 1:
            parent[key] = copy.deepcopy(other[its])
        case 2:
            for _ in range(random.choice((1, 30))):
                parent[key] = random.choice(([parent[key]], {"value": parent[key]}))
        case 3 if lists := [one[name] for one, name in places if isinstance(one[name], list) and one[name]]:
            rows = random.choice(lists)
            rows[random.randrange(len(rows) + 1) :] = [copy.deepcopy(random.choice(rows))]
        case _:
            parent[key] = copy.deepcopy(random.choice(OTHERS))


def _declared(random: Random, stated: Stated, method: Method) -> None:
    fields = [(stated, TEMPERATURE)]
    for name, declared in (
        ("options", (*COMMON_OPTIONS, *method.options * 3)),
        ("inputs", method.inputs),
        ("calibration", method.calibration),
    ):
        if declared and isinstance(table := stated.setdefault(name, {}), dict):
            fields += [(table, field) for field in declared]
    for name, declared in (("references", method.reference), ("samples", method.sample)):
        fields += [(row, field) for row in _rows(stated, name)[:1] for field in declared]
    table, field = random.choice([pair for pair in fields if not pair[1].layout])
    table[field.key] = _value(random, field)


def _value(random: Random, field: Field) -> Any:
    if field.key == "monte_carlo":  # the most that it allows takes minutes, by design
        return 1000
    if field.kind == "choice":
        return random.choice(list(field.choices))
    if field.kind in ("flag", "text"):
        return random.random() < 0.5 if field.kind == "flag" else random.choice(("water", "0 % water"))
    if field.kind == "probes":
        return random.sample(range(1, 12), random.randint(1, 10))
    number = random.choice(NUMBERS)
    if field.limits:
        number = random.choice((*field.limits, random.uniform(*field.limits)))
    if field.kind == "integer":
        return int(number)
    return _statement(random, number) if field.kind == "quantity" else number


def _statement(random: Random, value: float) -> Any:
    u = abs(random.choice((value / 100, value, random.choice(NUMBERS))))
    return random.choice(
        (
            value,
            {"value": value, "u": u, "dof": random.choice((1, 1e100, math.inf))},
            {"value": value, "U": u, "k": 2, "id": "shared"},
            {"value": value, "half_width": u, "distribution": random.choice(list(DIVISORS))},
            {"readings": [value, value + u]},
        )
    )


def _common(random: Random, stated: Stated, method: Method) -> None:
    """What a case of any method may ask for."""
    result = random.choice(list(method.results) or ["length"])
    a, b = random.choices(NUMBERS, k=2)
    sample = random.choice(_rows(stated, "samples") or [{}])
    match random.randrange(6):
        case 0:
            stated["terms"] = [{"name": "Drift", "quantity": result, random.choice(("u", "relative_u")): a}]
        case 1:
            stated["capability"] = {result: {random.choice(("U", "relative_U")): a}}
        case 2:
            sample["reference"] = {result: _statement(random, a)}
        case 3:
            limits = {"lower": min(a, b), "upper": max(a, b), "rule": random.choice(list(RULES))}
            sample["specification"] = {result: limits}
        case 4:
            names = [
                key for parent, key in _places(stated) if isinstance(one := parent[key], dict) and "u" in one
            ]
            between = random.choices(names or ["x"], k=2)
            stated["correlations"] = [{"between": between, "r": random.choice((-1, 0.5, 1))}]
        case _ if isinstance(options := stated.setdefault("options", {}), dict):
            options["monte_carlo"] = 1000


def _rows(stated: Stated, name: str) -> list[Stated]:
    rows = stated.get(name)
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []
