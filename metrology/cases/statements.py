"""The ways in which a case states a quantity."""

import math
from typing import Any

from methods.refusal import Refusal, at
from methods.uncertainty.inputs import DIVISORS, Input, type_a
from metrology.cases import keys

MAX_READINGS = 10_000
_NAMING = ("id", "label", "link", "unit")
_FORMS = {
    "readings": ("readings",),
    "u": ("value", "u", "dof"),
    "U": ("value", "U", "k", "dof"),
    "half_width": ("value", "half_width", "distribution", "dof"),
    "value": ("value",),
}


def stated_input(statement: Any, **naming: str) -> Input:
    """`naming` gives the id, label, link and unit that the statement does not give itself."""
    statement = keys.table(
        statement, dict.fromkeys(key for form in (*_FORMS.values(), _NAMING) for key in form)
    )
    form = next((form for form in _FORMS if form in statement), "value")
    if extra := [key for key in statement if key not in (*_FORMS[form], *_NAMING)]:
        raise Refusal(f"{extra[0]!r} does not go with {form!r}. State the uncertainty in one way.")
    keys.table(statement, required=[key for key in _FORMS[form] if key not in ("dof", "distribution")])

    def number(key: str, *limits: float) -> float:
        with at(key):
            return keys.number(statement[key], *limits)

    more: dict[str, Any] = dict(naming)
    for key in statement.keys() & set(_NAMING):
        with at(key):
            more[key] = keys.text(statement[key], longest=500, empty=key == "unit")
    if form == "readings":
        with at("readings"):
            value, u, dof = type_a(
                [keys.number(one) for one in keys.items(statement["readings"], MAX_READINGS)]
            )
        return Input(value=value, u=u, dof=dof, **more)

    u = 0.0 if form == "value" else number(form, 0)
    if form == "U":
        more["k"] = number("k", 1, 1000)
        u /= more["k"]
    elif form == "half_width":
        with at("distribution"):
            more["distribution"] = keys.choice(statement.get("distribution", "rectangular"), DIVISORS)
        u /= DIVISORS[more["distribution"]]
    if statement.get("dof", math.inf) != math.inf:
        more["dof"] = number("dof", 1)
    return Input(value=number("value"), u=u, **more)
