"""The order of a certificate: the answer on page 1, then the evidence."""

import io
import threading
from collections.abc import Iterator
from functools import partial

from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, HRFlowable, KeepTogether, PageTemplate

from certificates.pdf import blocks
from certificates.pdf.blocks import MARGIN, WIDTH, facts, heading, table, text
from certificates.snapshot import Snapshot
from metrology.report import fonts, results
from metrology.report.budgets import budget
from metrology.report.sheet import Document, Sheet, sheet

LEAST_SHARE = 0.005
_WARNING = HexColor("#a33a00")
_lock = threading.Lock()  # ReportLab's fonts are shared between documents


def render(snapshot: Snapshot, result: Document) -> bytes:
    with _lock:
        fonts.load()
        file = io.BytesIO()
        frame = Frame(MARGIN, 20 * mm, WIDTH, A4[1] - 40 * mm, 0, 0, 0, 0)
        document = BaseDocTemplate(
            file,
            pagesize=A4,
            pageTemplates=[PageTemplate("page", [frame], onPage=partial(_margins, snapshot))],
            title=f"{snapshot.title} {snapshot.number}",
            author=snapshot.laboratory,
            creator=result["software"],
            invariant=1,
            initialFontName=fonts.REGULAR,
        )
        document.build(
            [*_answer(snapshot, result), *_evidence(snapshot, result)], canvasmaker=_CountingCanvas
        )
    return file.getvalue()


def _answer(snapshot: Snapshot, result: Document) -> Iterator[Flowable]:
    yield text(snapshot.laboratory, blocks.LABORATORY)
    yield text(", ".join(snapshot.address.splitlines()), blocks.LABEL)
    yield HRFlowable(width="100%", color=blocks.ACCENT, spaceBefore=5)
    yield text(snapshot.title, blocks.TITLE)
    yield text(f"{snapshot.number}  ·  {snapshot.subtitle}", blocks.SUBTITLE)
    yield facts(snapshot.facts)
    for values in results.values(result):
        yield from table(values, size=8.4)
    if result["warnings"]:
        yield from heading("Warnings")
        yield from (text(f"•  {warning['message']}") for warning in result["warnings"])
    if snapshot.reason:
        yield text(f"Accepted by the approver: {snapshot.reason}", blocks.STRONG)
    approved = (
        f"{snapshot.approved_by}, {snapshot.issued}"
        if snapshot.approved_by
        else "Not approved: this is a draft."
    )
    statement = (
        "The results apply only to the items named, as they were at the time of the work. Uncertainties "
        "follow JCGM 100:2008. This certificate may be reproduced only in full."
    )
    signed = facts([("Work done by", snapshot.worked_by), ("Approved, issued", approved)])
    yield KeepTogether([text("Authorisation", blocks.HEADING), signed, text(statement, blocks.NOTE)])


def _evidence(snapshot: Snapshot, result: Document) -> Iterator[Flowable]:
    for check in results.checks(result):
        yield from table(check, size=7)
    own = [one for one in result["tables"] if one["on_certificate"]]
    for leading in (one for one in own if one["leads"]):
        yield from table(Sheet.of(leading))
    for curve in results.curves(result):
        yield from table(curve)
    yield from blocks.plots([plot for plot in result["plots"] if plot["on_certificate"]])
    for following in (one for one in own if not one["leads"]):
        yield from table(Sheet.of(following))

    points = list(results.entries(result, points=True))
    middle = points[len(points) // 2][0] if points else None
    budgeted = [*results.entries(result), *(pair for pair in points if pair[0] == middle)]
    for name, entry in budgeted:
        if entry["budget"]:
            rows = budget(name, entry, LEAST_SHARE)
            yield from table(rows, size=7, title=f"Uncertainty budget: {rows.title}")
    yield from blocks.plots([results.histogram(*pair) for pair in budgeted if "monte_carlo" in pair[1]])

    yield from _traceability(snapshot)
    if result["notes"]:
        yield from heading("Notes on the evaluation")
        yield from map(text, result["notes"])
    software = text(
        f"Evaluated by {result['software']}. SHA-256 of the result: {snapshot.result_sha256}", blocks.NOTE
    )
    yield KeepTogether([software, text("End of the certificate", blocks.CENTRED)])


def _traceability(snapshot: Snapshot) -> Iterator[Flowable]:
    title, links = "References used, and traceability", snapshot.traceability
    if not links:
        yield from heading(title)
        yield text(
            "No reference from the laboratory's register enters these results. "
            "They rest on the stated inputs."
        )
        return
    note = (
        "A literature value is not a certified one."
        if any(kind == "literature" for *_, kind in links)
        else ""
    )
    rows = [[role, description, kind] for _, role, description, kind in links]
    yield from table(
        sheet(title, "Link|Record|Source", rows, note), size=7, indents=[link[0] for link in links]
    )


def _margins(snapshot: Snapshot, canvas: Canvas, document: BaseDocTemplate) -> None:
    canvas.saveState()
    if not snapshot.approved_by:
        canvas.saveState()
        canvas.setFont(fonts.BOLD, 110)
        canvas.setFillGray(0.92)
        canvas.rotate(45)
        canvas.drawCentredString(500, 50, "DRAFT")
        canvas.restoreState()
    labels = ["SIMULATED DATA: not a measurement"] * snapshot.simulated + [
        "DEMONSTRATION: not a valid certificate"
    ] * snapshot.demo
    canvas.setFont(fonts.BOLD, 8)
    canvas.setFillColor(_WARNING)
    canvas.drawCentredString(A4[0] / 2, A4[1] - 13 * mm, "   ·   ".join(labels))
    canvas.setFont(fonts.REGULAR, 7.5)
    canvas.setFillColor(blocks.MUTED)
    canvas.drawString(MARGIN, 12 * mm, f"{snapshot.title} {snapshot.number}")
    canvas.translate(MARGIN + WIDTH, 12 * mm)
    canvas.doForm(f"page{canvas.getPageNumber()}")
    canvas.restoreState()


class _CountingCanvas(Canvas):
    """Each page refers to its "Page n of m", which is drawn once m is known."""

    def save(self) -> None:
        pages = self.getPageNumber() - 1
        for page in range(1, pages + 1):
            self.beginForm(f"page{page}", -100, -5, 0, 12)
            self.setFont(fonts.REGULAR, 7.5)
            self.setFillColor(blocks.MUTED)
            self.drawRightString(0, 0, f"Page {page} of {pages}")
            self.endForm()
        super().save()
