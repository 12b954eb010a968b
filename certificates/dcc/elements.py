"""The DCC's smallest parts. lxml writes all text, so none of it is read as markup."""

from collections.abc import Iterable
from typing import Any

from lxml.builder import ElementMaker

from certificates.dcc.units import named

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
DCC, SI = (ElementMaker(namespace=NAMESPACES[prefix], nsmap=NAMESPACES) for prefix in ("dcc", "si"))
Element = Any


def words(tag: str, *texts: str) -> Element:
    return DCC(tag, *(DCC.content(text, lang="en") for text in texts))


def name(text: str) -> Element:
    return words("name", text)


def optional(tag: str, text: str) -> list[Element]:
    return [DCC(tag, text.strip())] if text.strip() else []


def real(value: object, unit: str, *uncertainty: Element) -> Element:
    stated = [SI.measurementUncertaintyUnivariate(*uncertainty)] if uncertainty else []
    return SI.real(SI.value(str(value)), SI.unit(named(unit)), *stated)


def reals(values: Iterable[object], unit: str) -> Element:
    return SI.realListXMLList(SI.valueXMLList(" ".join(map(str, values))), SI.unitXMLList(named(unit)))


def quantity(label: str, *content: Element, **attributes: str) -> Element:
    return DCC.quantity(name(label), *content, **attributes)
