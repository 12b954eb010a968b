"""Labels of 62 by 29 mm, one to a page, as label printers take them."""

import io
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from certificates.pdf import blocks, pictures
from methods.refusal import Refusal
from metrology.report import fonts

WIDTH, HEIGHT, MARGIN, CODE = 62 * mm, 29 * mm, 3 * mm, 19 * mm
_LINE = blocks.BODY.clone("line", fontSize=6.5, leading=8.2, textColor="black")
_NAME = _LINE.clone("name", fontName=fonts.BOLD, fontSize=9, leading=11, spaceAfter=1)


@dataclass(frozen=True)
class Label:
    name: str
    lines: list[str]
    address: str


def render(labels: Iterable[Label]) -> bytes:
    with blocks.LOCK:
        fonts.load()
        file, room = io.BytesIO(), (WIDTH - CODE - 3 * MARGIN, HEIGHT - 2 * MARGIN)
        canvas = Canvas(file, (WIDTH, HEIGHT), invariant=1, initialFontName=fonts.REGULAR)  # type: ignore[arg-type]
        canvas.setTitle("Labels")
        for label in labels:
            pictures.qr_code(canvas, label.address, MARGIN, (HEIGHT - CODE) / 2, CODE)
            parts = [blocks.text(_spelt(label.name), _NAME)]
            parts += [blocks.text(_spelt(line), _LINE) for line in label.lines if line]
            blocks.fit(canvas, parts, CODE + 2 * MARGIN, MARGIN, *room)
            canvas.showPage()
        canvas.save()
    return file.getvalue()


def _spelt(text: str) -> str:
    """What cannot be printed stands as its code point: unlike a box, that keeps two names apart."""

    def shown(character: str) -> str:
        try:
            return fonts.printable(character)
        except Refusal:
            return f"[U+{ord(character):04X}]"

    return "".join(map(shown, unicodedata.normalize("NFC", text)))
