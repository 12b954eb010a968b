"""What surrounds a certificate's content: letterhead, authorisation, and each page's margins."""

from functools import partial

from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Frame, PageTemplate

from certificates.pdf import blocks, pictures
from certificates.pdf.blocks import WIDTH, text
from certificates.snapshot import MEANING, SCOPE, Snapshot
from metrology.report import fonts

PAPERS = {"A4": A4, "letter": LETTER}
TOP, BOTTOM, LETTERHEAD, AUTHORISATION, CODE, LOGO = 20 * mm, 20 * mm, 19 * mm, 34 * mm, 23 * mm, 45 * mm
_WARNING = HexColor("#a33a00")


class Pages:
    def __init__(self, snapshot: Snapshot, paper: str, logo: bytes | None) -> None:
        self.snapshot, self.size, self.logo = snapshot, PAPERS[paper], logo
        self.left, self.top = (self.size[0] - WIDTH) / 2, self.size[1] - TOP

    def templates(self) -> list[PageTemplate]:
        def frame(above: float, below: float) -> list[Frame]:
            return [Frame(self.left, BOTTOM + below, WIDTH, self.top - above - BOTTOM - below, 0, 0, 0, 0)]

        first = PageTemplate(
            "first", frame(LETTERHEAD, AUTHORISATION + 4 * mm), onPage=partial(self._draw, True)
        )
        first.autoNextPageTemplate = "later"
        return [first, PageTemplate("later", frame(4 * mm, 0), onPage=partial(self._draw, False))]

    def _draw(self, is_first: bool, canvas: Canvas, document: BaseDocTemplate) -> None:
        canvas.saveState()
        self._marks(canvas)
        canvas.setStrokeColor(blocks.ACCENT)
        canvas.setLineWidth(0.6)
        if is_first:
            self._letterhead(canvas)
            self._authorisation(canvas)
        else:
            name = text(self.snapshot.laboratory, blocks.RUNNING)
            blocks.fit(canvas, [name], self.left, self.top + mm, WIDTH, 4 * mm)
            canvas.line(self.left, self.top, self.left + WIDTH, self.top)
        canvas.restoreState()

    def _marks(self, canvas: Canvas) -> None:
        if not self.snapshot.approval:
            canvas.saveState()
            canvas.setFont(fonts.BOLD, 110)
            canvas.setFillGray(0.92)
            canvas.rotate(45)
            canvas.drawCentredString(500, 50, "DRAFT")
            canvas.restoreState()
        labels = ["SIMULATED DATA: not a measurement"] * self.snapshot.simulated
        labels += ["DEMONSTRATION: not a valid certificate"] * self.snapshot.demo
        canvas.setFont(fonts.BOLD, 8)
        canvas.setFillColor(_WARNING)
        canvas.drawCentredString(self.size[0] / 2, self.size[1] - 11 * mm, "   ·   ".join(labels))

    def _letterhead(self, canvas: Canvas) -> None:
        name, address = self.snapshot.laboratory, ", ".join(self.snapshot.address.splitlines())
        base = self.top - LETTERHEAD + 2 * mm
        width = WIDTH - (LOGO + 5 * mm) * bool(self.logo)
        parts = [text(name, blocks.LABORATORY), text(address, blocks.LABEL)]
        blocks.fit(canvas, parts, self.left, base + mm, width, 15 * mm)
        if self.logo:
            picture = ImageReader(pictures.logo(self.logo))
            corner = self.left + WIDTH - LOGO, base + 2 * mm
            canvas.drawImage(picture, *corner, LOGO, 17 * mm, preserveAspectRatio=True, anchor="e")
        canvas.line(self.left, base, self.left + WIDTH, base)

    def _authorisation(self, canvas: Canvas) -> None:
        approval, width = self.snapshot.approval, WIDTH - CODE - 6 * mm
        rows = [("Work done by", self.snapshot.worked_by)]
        if approval:
            rows += [(MEANING, f"{approval.by}, {approval.at}")]
            signed = (
                "It is signed electronically, and holds its results as a Digital Calibration Certificate. "
                f"To see whether it still stands, scan the code or open {approval.public_page}"
            )
            corner = self.left + WIDTH - CODE, BOTTOM + AUTHORISATION - CODE - 4 * mm
            pictures.qr_code(canvas, approval.public_page, *corner, CODE)
            canvas.linkURL(approval.public_page, (*corner, corner[0] + CODE, corner[1] + CODE), F=4)
        else:
            rows, signed = [*rows, (MEANING, "Not approved: this is a draft.")], ""
        parts = [blocks.facts(rows, width), text(f"{SCOPE} {signed}", blocks.NOTE)]
        blocks.fit(canvas, parts, self.left, BOTTOM, width, AUTHORISATION - 2.5 * mm)
        canvas.line(self.left, BOTTOM + AUTHORISATION, self.left + WIDTH, BOTTOM + AUTHORISATION)
