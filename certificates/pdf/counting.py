from reportlab.pdfgen.canvas import Canvas

from certificates.pdf import blocks
from metrology.report import fonts


class CountingCanvas(Canvas):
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
