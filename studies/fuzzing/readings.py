"""Data files of every kind, as `metrology read` and an upload read them."""

from functools import cache
from random import Random
from typing import Any

from instruments.readers import units
from instruments.readers.directions import NO_DIRECTIONS, Directions, Take
from instruments.readers.kinds import KINDS
from instruments.readers.table import repeats, understand
from methods.declaration import Layout
from methods.refusal import Refusal
from metrology.cases import reading
from studies import exports
from studies.fuzzing import damage, workbooks
from studies.fuzzing.specimen import EXAMPLES, Specimen

PLAIN = {
    "cycle": ("chain/cycles/sample.csv",),
    "power-sweep": ("chain/sweep.csv",),
    "points": ("chain/power.csv", "chain/thermometer.csv"),
    "session": ("thermistor/samples.csv",),
    "flash": ("laser-flash/water.csv",),
    "spectrum": ("thermoelectric/mounted.csv",),
    "trace": ("laser-flash/iron.csv",),
}


def text_file(random: Random) -> Specimen:
    kind, sound = random.choice(random.choice((_plain(), _exports())))
    return _specimen(random, kind, "readings.csv", damage.encoded(random, damage.text(random, sound)))


def workbook(random: Random) -> Specimen:
    kind, sound = random.choice(_plain())
    return _specimen(random, kind, "readings.xlsx", workbooks.damaged(random, sound))


@cache
def _plain() -> list[tuple[str, str]]:
    """A kind without an example here stops the study."""
    return [
        (kind, "\n".join((EXAMPLES / name).read_text("utf-8").splitlines()[:14]))
        for kind in KINDS
        for name in PLAIN[kind]
    ]


@cache
def _exports() -> list[tuple[str, str]]:
    names, rows = "X_Value\tDetector", exports.shot("\t{v}")
    traces = [
        *exports.TRACES.values(),
        exports.lvm("No", names, rows, "0") + exports.segment(names, rows, "0", "10:00:02,75"),
        exports.benchlink("3/04/2026 23:59:59:479", "4/04/2026 00:00:01:005").decode("utf-16"),
    ]
    sweeps = exports.BIOLOGIC + "".join(exports.spectrum("{f}\t{re}\t{minus}\t{z}\t" + n) for n in "12")
    spectra = [one.replace("\t0\t1.5\t0.25\n" * 697, "") for one in (*exports.SPECTRA.values(), sweeps)]
    return [("trace", one) for one in traces] + [("spectrum", one) for one in spectra]


def _specimen(random: Random, kind: str, name: str, data: bytes) -> Specimen:
    layout = KINDS[random.choice(list(KINDS)) if random.random() < 0.15 else kind]
    directions = _directions(random, layout) if random.random() < 0.25 else NO_DIRECTIONS

    def attempt() -> Any:
        found = understand(name, data, layout, directions)
        if found.readings is None:
            raise Refusal(found.refusal)
        return reading.document(found), reading.report(found), len(repeats(found.readings, layout))

    return Specimen(f"the kind {layout.name}, with {directions}", {name: data}, attempt)


def _directions(random: Random, layout: Layout) -> Directions:
    def take(key: str) -> Take:
        column = random.choice((None, 0, 1, 2, 3, 4, 1000))
        unit = random.choice(("", "", random.choice((*units.USUAL, "x"))))
        return Take(key, column, unit, random.choice((None, True, False)))

    return random.choice(
        (
            Directions(columns=tuple(layout.example.split(",")[: random.randint(1, 4)])),
            Directions(take=tuple(take(one.key) for one in layout.columns if random.random() < 0.5)),
            Directions(decimal_mark=random.choice(".,")),
            Directions(sheet="Sheet"),
        )
    )
