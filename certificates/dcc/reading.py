"""What another laboratory's DCC states. Nothing outside the file is ever opened."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, InvalidOperation

from lxml import etree

from certificates.dcc.elements import NAMESPACES, Element
from methods.refusal import Refusal

MAX_BYTES, MAX_VALUES = 30_000_000, 500
_UNCERTAINTIES = {
    "U": ("valueExpandedMU", "uncertainty"),
    "k": ("coverageFactor",),
    "u": ("valueStandardMU", "standardUnc"),
}


@dataclass(frozen=True)
class Value:
    name: str
    unit: str
    numbers: dict[str, Decimal]
    """The value, with U and k or with u."""
    is_error: bool
    """Of indication, and so a correction's opposite."""
    is_reading: bool
    """A measured or a reference value, and so no correction."""
    point: str
    """The reference value in its row."""
    celsius: float | None


@dataclass(frozen=True)
class Stated:
    laboratory: str
    number: str
    dated: date
    valid_through: date | None
    items: list[str]
    identifications: list[str]
    remarks: list[str]
    values: list[Value]


def read(data: bytes) -> Stated:
    root = _parsed(data)
    administrative = "dcc:administrativeData"
    core = f"{administrative}/dcc:coreData"
    recalibration = "//dcc:statement[contains(@refType, 'basic_recalibration')]"
    number, dated = (_text(root, f"{core}/dcc:{tag}") for tag in ("uniqueIdentifier", "endPerformanceDate"))
    laboratory = _words(root, f"{administrative}/dcc:calibrationLaboratory/dcc:contact/dcc:name")
    if not (number and dated and laboratory):
        raise Refusal("it lacks its number, its date or its laboratory.")
    values: list[Value] = []
    for quantity in _all(root, "//dcc:result/dcc:data//dcc:quantity[not(ancestor::dcc:quantity)]"):
        values += _values(quantity)
        if len(values) > MAX_VALUES:
            raise Refusal(f"it states more than {MAX_VALUES} values.")
    due = _text(root, f"{recalibration}/dcc:date")
    marks = (_words(one, "dcc:name") for one in _all(root, "//dcc:statement"))
    return Stated(
        laboratory,
        number,
        _date(dated),
        _date(due) if due else None,
        [_words(item, "dcc:name") for item in _all(root, "//dcc:item")],
        [
            " ".join((one.text or "").split())
            for one in _all(root, "//dcc:items//dcc:identification/dcc:value")
        ],
        [mark for mark in marks if mark in ("Simulated data", "Demonstration")],
        values,
    )


def _parsed(data: bytes) -> Element:
    if len(data) > MAX_BYTES:
        raise Refusal(f"it is larger than {MAX_BYTES // 10**6} MB.")
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True)
    try:
        root: Element = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise Refusal(f"this is not well-formed XML: {error.msg}.") from None
    if root.getroottree().docinfo.doctype:
        raise Refusal("it has a document type declaration, which no DCC has.")
    if root.tag != f"{{{NAMESPACES['dcc']}}}digitalCalibrationCertificate":
        raise Refusal("this XML is no Digital Calibration Certificate.")
    return root


def _values(quantity: Element) -> Iterator[Value]:
    """Only what has an uncertainty. Of a hybrid's several units, the first with one."""
    forms = [one for one in _forms(quantity) if {"U", "k"} <= one[1].keys() or "u" in one[1]]
    if not forms:
        return
    unit, lists = forms[0]
    count, result = len(lists["value"]), _all(quantity, "ancestor::dcc:result")[0]
    if {len(unit), *map(len, lists.values())} - {1, count}:
        raise Refusal(
            f"line {quantity.sourceline}: its lists of values, units and uncertainties differ in length."
        )
    state = _text(quantity, "ancestor::*/dcc:influenceConditions/*/dcc:status")
    name = ": ".join(filter(None, (_words(result, "dcc:name"), _words(quantity, "dcc:name"), state)))
    references = _all(quantity, "../dcc:quantity[contains(@refType, 'basic_referenceValue')]")[:1]
    points = [one for own in references for one in _forms(own) if len(one[1]["value"]) == count]
    is_error = "basic_measurementError" in quantity.get("refType", "")
    is_reading = any(
        f"basic_{kind}Value" in quantity.get("refType", "") for kind in ("measured", "reference")
    )
    for row in range(min(count, MAX_VALUES + 1)):
        numbers = {key: own[row % len(own)] for key, own in lists.items() if key != "u" or "U" not in lists}
        at, its_unit = (
            (points[0][1]["value"][row], points[0][0][row % len(points[0][0])]) if points else (None, "")
        )
        zero = {"\\kelvin": Decimal("273.15"), "\\degreecelsius": Decimal(0)}.get(its_unit.lower())
        celsius = None if at is None or zero is None else float(at - zero)
        point = f"{celsius:g} °C" if celsius is not None else f"{at} {its_unit}" if points else ""
        yield Value(name, unit[row % len(unit)], numbers, is_error, is_reading, point, celsius)


def _forms(quantity: Element) -> Iterator[tuple[list[str], dict[str, list[Decimal]]]]:
    for form in _all(
        quantity, "(. | si:hybrid)/*[self::si:real or self::si:realListXMLList or self::si:constant]"
    ):
        lists = {key: _listed(form, names) for key, names in ({"value": ("value",)} | _UNCERTAINTIES).items()}
        if etree.QName(form).localname == "constant":  # its uncertainty is a standard one
            lists["u"], lists["U"] = lists["u"] or lists["U"], []
        if lists["value"] and (unit := _listed(form, ("unit",))):
            yield unit, {key: [_number(one, form) for one in own] for key, own in lists.items() if own}


def _listed(form: Element, names: tuple[str, ...]) -> list[str]:
    return _text(
        form, " | ".join(f".//si:{name}{suffix}" for name in names for suffix in ("", "XMLList"))
    ).split()


def _number(text: str, place: Element) -> Decimal:
    try:
        if math.isfinite(number := Decimal(text[:60])) and len(text) <= 60:
            return number
    except (InvalidOperation, ValueError):
        pass
    raise Refusal(f"line {place.sourceline}: {text[:60]!r} is no number.")


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text[:10])
    except ValueError:
        raise Refusal(f"{text[:60]!r} is no date.") from None


def _all(node: Element, path: str) -> list[Element]:
    return node.xpath(path, namespaces=NAMESPACES)


def _text(node: Element, path: str) -> str:
    return next((" ".join((one.text or "").split()) for one in _all(node, path)), "")


def _words(node: Element, path: str) -> str:
    return _text(node, f"{path}/dcc:content[@lang='en']") or _text(node, f"{path}/dcc:content")
