"""A table as a workbook to download."""

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

from django.http import FileResponse

MAX_TEXT = 32_767  # of a cell


def workbook_response(name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> FileResponse:
    """Text stays text: `=1+1` is no formula."""
    from openpyxl import Workbook  # slow to import
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet(name[:31])
    sheet.freeze_panes = "A2"

    def cell(value: Any) -> Any:
        if isinstance(value, float) and not math.isfinite(value):
            value = str(value)
        if not isinstance(value, str):
            return value
        value = value if len(value) <= MAX_TEXT else f"{value[: MAX_TEXT - 12]} (cut short)"
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\N{REPLACEMENT CHARACTER}", value))
        text.data_type = "s"
        return text

    sheet.append(list(headings))
    for row in rows:
        sheet.append([cell(value) for value in row])
    book.save(file)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{name}.xlsx")
