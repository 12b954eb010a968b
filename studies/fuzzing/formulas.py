"""Formulas that are grown from their grammar and then damaged, with their whole evaluation."""

from random import Random
from typing import Any

import tomli_w

from methods.uncertainty.functions import FUNCTIONS
from metrology.cases.in_memory import evaluate_stated
from metrology.report.text import report
from studies.fuzzing import damage
from studies.fuzzing.specimen import Specimen

NAMES = ("x", "lambda", "θ")
ATOMS = (*NAMES, *NAMES, "pi", "e", "0", "1", "2", "0.5", "710", "1e-300", "1e154", "9e307")
SIZES = (0, 1, -1, 0.3, 2, 700, 1e-300, 1e-160, 1e-20, 1e20, 1e100, -1e100)
WORDS = (
    *("(", ")", "-", "**", "^", "²", "⁻", "//", "%", "@", ",", ".", "=", ":=", "<", "[", "{", "'", '"', "\\"),
    *("1j", "True", "None", "...", " if x else ", "lambda:", "f'{x}'", "'\\d'", "*x", "x=1", "__import__"),
    *("1if", "1or", "ǂ", "ｘ", "\t", "\n", "\xa0", "😀", ""),
)


def formula(random: Random) -> Specimen:
    text = _grown(random, random.randint(1, 4))
    if random.random() < 0.4:
        text = damage.text(random, text, WORDS)[: random.choice((4000, 5000))]
    stated: dict[str, Any] = {
        "method": "formula",
        "model": {"y": {"formula": text}},
        "inputs": {name: _statement(random) for name in NAMES},
        "samples": [{"name": "A"}],
    }
    if random.random() < 0.1:
        stated["options"] = {"monte_carlo": 1000}

    def attempt() -> Any:
        result = evaluate_stated(stated)
        return result, report("case", result)

    return Specimen(f"the formula {text[:200]!r}", {"case.toml": tomli_w.dumps(stated).encode()}, attempt)


def _grown(random: Random, depth: int) -> str:
    if depth == 0:
        return random.choice(ATOMS)
    a, b = (_grown(random, random.randrange(depth)) for _ in range(2))
    operations = [f"({a} {sign} {b})" for sign in "+-*/^"]
    calls = [f"{random.choice(list(FUNCTIONS))}({a})"] * 3
    return random.choice((*operations, *calls, f"-{a}", f"atan2({a}, {b})"))


def _statement(random: Random) -> Any:
    value = random.choice(SIZES)
    u = random.choice((abs(value) / 100, abs(value) / 100, abs(random.choice(SIZES))))
    return random.choice((value, {"value": value, "u": u}, {"value": value, "half_width": u, "dof": 1}))
