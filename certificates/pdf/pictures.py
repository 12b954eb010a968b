"""The logo, and QR codes."""

import io
import warnings

from PIL import Image
from reportlab.graphics.barcode import qrencoder
from reportlab.pdfgen.canvas import Canvas

from methods.refusal import Refusal

MAX_PIXELS, KEPT_PIXELS = 25_000_000, 900


def logo(data: bytes) -> Image.Image:
    """In RGB on white, as PDF/A's colour profile needs it."""
    try:
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
        if picture.width * picture.height > MAX_PIXELS:
            raise Refusal(f"The logo may have {MAX_PIXELS // 10**6} million pixels.")
        picture.thumbnail((KEPT_PIXELS, KEPT_PIXELS))
        clear = picture.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise Refusal("The logo must be a sound PNG or JPEG picture.") from None
    return Image.alpha_composite(Image.new("RGBA", clear.size, "white"), clear).convert("RGB")


def qr_code(canvas: Canvas, address: str, x: float, y: float, size: float) -> None:
    """One path, so that no seams show between its squares. The caller leaves a margin around it."""
    code = qrencoder.QRCode(None, qrencoder.QRErrorCorrectLevel.M)
    code.addData(address)
    code.make()
    count, path = code.getModuleCount(), canvas.beginPath()
    for row, column in (
        (row, column) for row in range(count) for column in range(count) if code.isDark(row, column)
    ):
        path.rect(column, count - 1 - row, 1, 1)
    canvas.saveState()
    canvas.translate(x, y)
    canvas.scale(size / count, size / count)
    canvas.setFillGray(0)
    canvas.drawPath(path, stroke=0, fill=1)
    canvas.restoreState()
