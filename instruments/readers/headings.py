"""Which cell of a row holds which column of a layout."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from instruments.readers import units
from methods.declaration import Column, Layout
from methods.refusal import Refusal

_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_TRAILING = re.compile(r"(.+?)(?:[_\s]+in[_\s]+|\s*[/,]\s*|[_\s]+)((?:deg[_ ]?)?[^\s_/,]+)")
_UNCERTAINTY = re.compile(
    r"(?:u|(?:standard )?uncertainty(?: of)?) (.+)|(.+) (?:u|(?:standard )?uncertainty)"
)
_NUMBERED = re.compile(r"(\D*?)[\s#-]*(\d{1,4})")
_SIGNS = str.maketrans({"−": "-", "–": "-", "′": "'", "’": "'", "″": "''"})
MAX_HEADING = 200


@dataclass(frozen=True)
class Heading:
    index: int
    text: str
    name: str
    unit: str
    negated: bool = False
    is_vague: bool = False
    """Its unit alone says too little: the C of "Sensor C" may be none, and "log f" is no frequency."""
    start: float = 0.0
    step: float = 1.0
    """A reading is `start` plus the cell times `step`."""

    @property
    def label(self) -> str:
        return repr(self.text) if self.text else f"number {self.index + 1}"

    @property
    def is_uncertainty(self) -> bool:
        return bool(_UNCERTAINTY.fullmatch(self.name))


def heading(index: int, text: str) -> Heading:
    text = " ".join(text[:MAX_HEADING].lstrip("#% ").translate(_SIGNS).split())
    if text[:1] in ("'", '"'):
        text = text[1:].removesuffix(text[0])
    name, unit, is_vague = text, "", bool(re.match(r"(log|lg|ln|neg|minus)", text, re.IGNORECASE))
    if (match := _BRACKETED.fullmatch(text)) and match[1].lower() != "u" and match[2].lower() != "z":
        name, unit = match[1], match[2].strip()
    elif (match := _TRAILING.fullmatch(text)) and units.known(match[2]):
        name, unit = match[1], match[2]
        is_vague |= bool(re.search(r"(?<![ _]in)(?<![,/])[ _][A-Z]$", text))
    name = " ".join(re.sub(r"[_().:]", " ", name.lower()).split())
    return Heading(index, text, name.lstrip("- "), unit, name.startswith("-"), is_vague)


def in_unit(found: Heading, unit: str) -> Heading:
    """With a unit that is stated apart from it. The A of "Channel A" is then no ampere."""
    in_brackets = found.unit and found.text.endswith((")", "]"))
    if in_brackets and unit and units.known(unit) and units.known(unit) != units.known(found.unit):
        return replace(found, unit=f"{found.unit} or {unit}")
    return replace(found, unit=unit, is_vague=False) if unit and not in_brackets else found


def candidates(headings: Sequence[Heading], layout: Layout) -> dict[str, list[Heading]]:
    """By name; and failing that by unit, so that headings in any language serve."""
    found = {column.key: [h for h in headings if is_named(h, column, layout)] for column in layout.columns}
    taken = {h.index for matches in found.values() for h in matches}
    for column in layout.columns:
        by_unit = column.units and not column.named_only
        spare = [h for h in headings if h.index not in taken and not (h.is_uncertainty or h.is_vague)]
        found[column.key] = found[column.key] or [h for h in spare if by_unit and fits(h, column)]
    return {key: matches for key, matches in found.items() if matches}


def choose(column: Column, matches: list[Heading]) -> Heading:
    if column.units:
        matches = [h for h in matches if fits(h, column)] or matches
    if len(matches) > 1:
        both = " and ".join(repr(h.text) for h in matches[:2])
        raise Refusal(
            f"{both} could each be the {column.key}. Say which is meant, or head that one {column.label}."
        )
    if column.uncertainty_of and re.search(r"(?<![A-Za-z])U(?![A-Za-z])", matches[0].text):
        raise Refusal(
            f"{matches[0].text!r} reads as an expanded uncertainty. Give the standard one, headed u(…)."
        )
    return matches[0]


def in_order(column: Column, matches: list[Heading]) -> list[Heading]:
    """The headings of a numbered column, which must run from 1 without a gap."""
    by_number: dict[int, Heading] = {}
    for found in matches:
        number = int(re.findall(r"\d+", found.name)[-1])
        if by_number.setdefault(number, found) is not found:
            raise Refusal(f"two columns are headed as {column.key} {number}.")
    if missing := [number for number in range(1, len(matches) + 1) if number not in by_number]:
        raise Refusal(
            f"no column is headed as {column.key} {missing[0]}. They are numbered from 1, without a gap."
        )
    return [by_number[number] for number in sorted(by_number)]


def fits(found: Heading, column: Column) -> bool:
    unit = units.known(found.unit)
    return unit is not None and (unit.target in column.units or (unit.target == "°C" and "K" in column.units))


def is_named(found: Heading, column: Column, layout: Layout) -> bool:
    if column.uncertainty_of:
        match = _UNCERTAINTY.fullmatch(found.name)
        parent = next(other for other in layout.columns if other.key == column.uncertainty_of)
        return match is not None and (match[1] or match[2]) in parent.names
    if column.numbered:
        match = _NUMBERED.fullmatch(found.name)
        return match is not None and match[1] in column.names
    # A single letter needs its unit: t is a time or a temperature.
    clear = len(found.name) > 1 or fits(found, column) or bool(column.usual_unit and not found.unit)
    return found.name in column.names and clear and (column.signed or not found.negated)
