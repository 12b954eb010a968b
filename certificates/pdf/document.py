"""What every document of several pages has: its fonts, and on each page its name and "Page n of m"."""

import io
from collections.abc import Callable, Iterable
from typing import Any

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, PageTemplate

from certificates.pdf import blocks
from metrology.report import fonts


def build(
    name: str,
    size: tuple[float, float],
    templates: list[PageTemplate],
    content: Callable[[], Iterable[Flowable]],
    **metadata: Any,
) -> bytes:
    """`content` is asked for once the fonts are loaded."""

    def foot(canvas: Canvas, _: BaseDocTemplate) -> None:
        canvas.saveState()
        canvas.translate((size[0] - blocks.WIDTH) / 2, 12 * mm)
        _small(canvas).drawString(0, 0, name)
        canvas.translate(blocks.WIDTH, 0)
        canvas.doForm(f"page{canvas.getPageNumber()}")
        canvas.restoreState()

    options: dict[str, Any] = metadata | {"title": name, "lang": "en", "initialFontName": fonts.REGULAR}
    for template in templates:
        template.onPageEnd = foot
    with blocks.LOCK:
        fonts.load()
        file = io.BytesIO()
        document = BaseDocTemplate(file, pagesize=size, pageTemplates=templates, **options)
        document.build(list(content()), canvasmaker=_CountingCanvas)
    return file.getvalue()


class _CountingCanvas(Canvas):
    """Each page refers to its "Page n of m", which is drawn once m is known."""

    def save(self) -> None:
        pages = self.getPageNumber() - 1
        for page in range(1, pages + 1):
            self.beginForm(f"page{page}", -100, -5, 0, 12)
            _small(self).drawRightString(0, 0, f"Page {page} of {pages}")
            self.endForm()
        super().save()


def _small(canvas: Canvas) -> Canvas:
    canvas.setFont(fonts.REGULAR, 7.5)
    canvas.setFillColor(blocks.MUTED)
    return canvas
