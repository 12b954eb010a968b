"""Case files of every method, through their evaluation, their report and one of their plots."""

import copy
import tempfile
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
import tomli_w

import metrology
from metrology.report import drawing
from metrology.report.text import report
from studies.fuzzing import damage, edits
from studies.fuzzing.examples import ENTRY, Example, by_method
from studies.fuzzing.specimen import Specimen, write

SYNTAX = (
    "[",
    "]",
    "[[",
    "{",
    "}",
    "=",
    ".",
    '"',
    "'''",
    "\\u0000",
    "\\ud800",
    "#",
    "\n",
    "a.",
    "a={",
    "1979-05-27",
)


def edited(random: Random) -> Specimen:
    example = _example(random)
    if random.random() < 0.2:
        content = damage.text(random, tomli_w.dumps(example.cases[ENTRY]), SYNTAX)
        return _specimen(random, example, {ENTRY: damage.encoded(random, content)})
    cases = copy.deepcopy(example.cases)
    name = random.choice((ENTRY, *cases))
    for _ in damage.times(random)[:3]:
        edits.edit(random, cases[name], example.cases[name]["method"])
    return _specimen(random, example, {name: tomli_w.dumps(cases[name]).encode()})


def with_odd_readings(random: Random) -> Specimen:
    """Its files can be read, and hold what no instrument should give."""
    while not (example := _example(random)).files:
        pass
    name = random.choice(list(example.files))
    comment, header, *lines = example.files[name].decode().splitlines()
    table = np.array([line.split(",") for line in lines], float)
    for _ in damage.times(random)[:2]:
        table = _distorted(random, table)
    rows = (",".join(map(repr, row)) for row in table.tolist())
    return _specimen(random, example, {name: "\n".join([comment, header, *rows]).encode()})


def _distorted(random: Random, table: np.ndarray) -> np.ndarray:
    a, b = sorted(random.randrange(len(table)) for _ in range(2))
    rows = random.choice((slice(None), slice(None), slice(a, a + 1), slice(a, b + 1), slice(a, None)))
    column = random.randrange(table.shape[1])
    part = table[rows, column : random.choice((column + 1, None))]
    size = random.choice((0, 1e-300, 1e-160, 1e-9, 1e9, 1e30, *edits.FACTORS))
    match random.randrange(8):
        case 0 | 1:
            part *= size
        case 2:
            part += size
        case 3:
            part[:] = random.choice((size, part[0]))
        case 4:
            part[:] = random.choice((part[::-1], part.round(), np.sort(part, axis=0)))
        case 5:
            part *= np.random.default_rng(a).normal(1, random.choice((1e-3, 0.1, 1)), part.shape)
        case 6:
            return table[random.choice((slice(a, b + 1), slice(a + 1), slice(a, None), slice(a % 7 + 1)))]
        case _:
            return table[:: random.choice((-1, 2, 5, 20))]
    return table


def _example(random: Random) -> Example:
    """A method without an example stops the study."""
    return random.choice(random.choice(list(by_method().values())))


def _specimen(random: Random, example: Example, changed: dict[str, bytes]) -> Specimen:
    files = (
        example.files | {name: tomli_w.dumps(case).encode() for name, case in example.cases.items()} | changed
    )
    chosen = random.randrange(1000)

    def attempt() -> Any:
        with tempfile.TemporaryDirectory() as folder:
            write(files, Path(folder))
            result = metrology.evaluate(Path(folder, ENTRY))
        if plots := result["plots"]:
            drawing.svg(plots[chosen % len(plots)])
        return result, report(ENTRY, result)

    return Specimen(f"{ENTRY} after {example.name}, with damage to {', '.join(changed)}", files, attempt)
