"""Another laboratory's Digital Calibration Certificate."""

import copy
from pathlib import Path
from random import Random
from typing import Any

from lxml import etree

from certificates.dcc import reading, units
from studies.fuzzing import damage
from studies.fuzzing.specimen import Specimen

SOUND = Path(__file__).with_name("outside.xml").read_text("utf-8")
TEXTS = (
    *damage.NUMBERS,
    *("sNaN", "1e999999999", "1e-999999999", "0e999999999", "1 2 3", "1 " * 600, "0000-01-01", "2026-W53-7"),
    *("\\kelvin \\ohm", "\\per", "\\milli" * 500, "\\kelvin\\tothe{0}", "|psi", " "),
)
MARKUP = ("<", "/>", '"', "&e;", "&#0;", "<?x?>", "<![CDATA[", "<!DOCTYPE d>", '<?xml encoding="x"?>', "x:")


def certificate(random: Random) -> Specimen:
    data = (
        _rebuilt(random)
        if random.random() < 0.8
        else damage.encoded(random, damage.text(random, SOUND, MARKUP))
    )

    def attempt() -> Any:
        stated = reading.read(data)
        return [
            (one.name, one.point, one.celsius, units.measure(one.unit), [*map(float, one.numbers.values())])
            for one in stated.values
        ]

    return Specimen("a DCC", {"certificate.xml": data}, attempt)


def _rebuilt(random: Random) -> bytes:
    """It stays well-formed, and so reaches what lies behind the parser."""
    root = etree.fromstring(SOUND)
    for _ in damage.times(random):
        if not (elements := list(root.iterdescendants())):
            break
        one, other = random.choices(elements, k=2)
        match random.randrange(8):
            case 0:
                one.getparent().remove(one)
            case 1:
                one.append(copy.deepcopy(other))
            case 2:
                one.addnext(copy.deepcopy(one))
            case 3:
                one.tag = other.tag
            case 4:
                one.set("refType", other.get("refType", "basic_referenceValue"))
            case _:
                leaf = random.choice([element for element in elements if len(element) == 0])
                words = (leaf.text or "").split() or [""]
                words[random.randrange(len(words))] = random.choice(TEXTS)
                leaf.text = " ".join(words)
    return etree.tostring(root)
