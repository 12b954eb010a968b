"""Text, tables and plots for the PDF. All text passes through `text`, so none of it is read as markup."""

import threading
from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, Frame, KeepInFrame, Paragraph, Spacer, Table

from metrology.report.drawing import GRID, INK, Plot, draw
from metrology.report.fonts import BOLD, REGULAR, printable
from metrology.report.sheet import Sheet

WIDTH = 170 * mm
LOCK = threading.Lock()  # ReportLab's fonts are shared between documents
ACCENT, MUTED, TINT = HexColor("#14507a"), HexColor("#5a6872"), HexColor("#f1f5f8")
FLAG = HexColor("#fcdcd6")
PADDING, GAP = 3, 5

BODY = ParagraphStyle("body", fontName=REGULAR, fontSize=8.8, leading=12, textColor=INK)
LABEL = BODY.clone("label", textColor=MUTED)
STRONG = BODY.clone("strong", fontName=BOLD, spaceBefore=4)
BOXED = STRONG.clone("boxed", backColor=TINT, borderPadding=(4, 0, 5, 0), spaceAfter=10)
RUNNING = LABEL.clone("running", fontSize=7.5, leading=9)
NOTE = BODY.clone("note", fontSize=7.2, leading=9.6, textColor=MUTED, spaceBefore=3)
CENTRED = LABEL.clone("centred", alignment=TA_CENTER, spaceBefore=14)
LABORATORY = BODY.clone("laboratory", fontName=BOLD, fontSize=14, leading=18, textColor=ACCENT)
TITLE = BODY.clone("title", fontName=BOLD, fontSize=19, leading=24)
SUBTITLE = BODY.clone("subtitle", fontSize=10.5, leading=14, textColor=MUTED, spaceAfter=10)
HEADING = BODY.clone(
    "heading", fontName=BOLD, fontSize=10, leading=13, textColor=ACCENT, spaceBefore=13, spaceAfter=4
)


def text(content: str, style: ParagraphStyle = BODY) -> Paragraph:
    return Paragraph("<br/>".join(escape(line) for line in printable(content).splitlines()), style)


def heading(title: str, room: float = 28 * mm) -> list[Flowable]:
    """`room` is what must be left on the page for the section to start there."""
    return [CondPageBreak(room), text(title, HEADING)]


def facts(rows: Sequence[tuple[str, str]], width: float = WIDTH, small: bool = False) -> Table:
    cells = [
        [text(label, NOTE if small else LABEL), text(value, NOTE if small else BODY)] for label, value in rows
    ]
    style: list[Any] = [*_plain(0.5 if small else 2), ("LEFTPADDING", (0, 0), (0, -1), 0)]
    return Table(cells, [34 * mm, width - 34 * mm], style=style, splitInRow=1, hAlign="LEFT")


def table(sheet: Sheet, size: float = 7.4, title: str = "", indents: Sequence[int] = ()) -> list[Flowable]:
    """`indents` are the steps by which each row's first cell is set in."""
    indents = indents or [bool(sheet.groups) and row not in sheet.groups for row in range(len(sheet.rows))]
    left = BODY.clone("cell", fontSize=size, leading=1.3 * size)
    right = left.clone("number", alignment=TA_RIGHT)

    def line(row: Sequence[str], indent: int = 0, **style: Any) -> list[Paragraph]:
        return [
            text(
                cell, (right if numeric else left).clone("", leftIndent=0 if column else 7 * indent, **style)
            )
            for column, (cell, numeric) in enumerate(zip(row, sheet.numeric, strict=True))
        ]

    cells = [line(sheet.headings, textColor=MUTED), *map(line, sheet.rows, indents)]
    style: list[Any] = [
        *_plain(1.8),
        ("LINEBELOW", (0, 0), (-1, 0), 0.6, INK),
        ("LINEBELOW", (0, 1), (-1, -1), 0.3, GRID),
    ]
    style += [("LEFTPADDING", (at, 0), (at, -1), PADDING + GAP) for at in _after_numbers(sheet)]
    style += [
        ("BACKGROUND", (column, row + 1), (column, row + 1), FLAG) for row, column in sorted(sheet.flagged)
    ]
    for row in sheet.groups:
        style += [("BACKGROUND", (0, row + 1), (-1, row + 1), TINT), ("SPAN", (0, row + 1), (-2, row + 1))]
    body = Table(cells, _widths(sheet, size, 7 * max(indents)), style=style, repeatRows=1, splitInRow=1)
    room = min(24 * mm + len(cells) * 1.9 * size, 70 * mm)
    return [*heading(title or sheet.title, room), body, *([text(sheet.note, NOTE)] if sheet.note else [])]


def plots(shown: Sequence[Plot]) -> list[Flowable]:
    """Two abreast."""
    width, blocks = WIDTH / 2 - 2 * PADDING, []
    for plot in shown:
        for label in (plot["title"], plot["x_label"], plot["y_label"]):
            printable(label)
        for series in plot["series"]:
            printable(series["label"])
    for first in range(0, len(shown), 2):
        pair = [draw(plot, width, 0.72 * width) for plot in shown[first : first + 2]]
        blocks += [Spacer(0, 10), Table([pair], [WIDTH / 2] * len(pair), style=_plain(0), hAlign="LEFT")]
    return blocks


def fit(canvas: Canvas, parts: Sequence[Flowable], x: float, y: float, width: float, height: float) -> None:
    """Draws them into a box. Long names shrink to fit."""
    Frame(x, y, width, height, 0, 0, 0, 0).addFromList([KeepInFrame(width, height, list(parts))], canvas)


def _plain(above: float) -> list[Any]:
    paddings = {"LEFT": PADDING, "RIGHT": PADDING, "TOP": above, "BOTTOM": above}
    rules = [(f"{side}PADDING", (0, 0), (-1, -1), size) for side, size in paddings.items()]
    return [*rules, ("VALIGN", (0, 0), (-1, -1), "TOP"), ("FONTNAME", (0, 0), (-1, -1), REGULAR)]


def _after_numbers(sheet: Sheet) -> list[int]:
    """The text columns that would touch the numbers before them."""
    return [at for at in range(1, len(sheet.numeric)) if sheet.numeric[at - 1] and not sheet.numeric[at]]


def _widths(sheet: Sheet, size: float, indent: float) -> list[float]:
    """Numbers keep their line. Text columns share the rest, and the widest wrap first."""
    rows = [row for index, row in enumerate(sheet.rows) if index not in sheet.groups]
    wanted = [
        max(stringWidth(cell, REGULAR, size) for cell in (*title.split(), *column)) + 2 * PADDING + 1
        for title, column in zip(sheet.headings, zip(*rows, strict=True), strict=True)
    ]
    wanted[0] += indent
    for column in _after_numbers(sheet):
        wanted[column] += GAP
    cap = WIDTH
    while (
        sum(widths := [w if number else min(w, cap) for w, number in zip(wanted, sheet.numeric, strict=True)])
        > WIDTH
    ):
        if cap < 14 * mm:
            return [width * WIDTH / sum(widths) for width in widths]
        cap -= 2
    return [width + (WIDTH - sum(widths)) / len(widths) for width in widths]
