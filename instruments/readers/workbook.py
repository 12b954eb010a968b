"""The sheets of an xlsx workbook, as rows of cells."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from datetime import date, datetime, timedelta
from functools import partial
from typing import Any

from methods.refusal import Refusal

MAX_UNPACKED, MAX_CELLS = 200_000_000, 5_000_000
_CELL = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{0,3})(\d+)["']""")
_ODD_PLACE = re.compile(rb"""[<:](?:row|c)\s[^<]*?\br\s*=\s*["'](?![A-Za-z]{0,3}\d+["'])([^"']{0,20})""")
_PACKINGS = {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}  # all that xlsx allows


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Refusal("this is an old or password-protected Excel file. Save it as xlsx or CSV.")
    return data.startswith(b"PK\x03\x04")


def sheets(data: bytes, as_shown: bool) -> dict[str, Callable[[], Iterator[tuple[int, list[str]]]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        _check_size(data)
        if as_shown:
            return {name: partial(_rows, table) for name, table in _shown(data).items()}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        tables = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names
        }
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise Refusal("this workbook is damaged, or is no xlsx file. Save it again.") from None
    return {name: partial(_rows, table) for name, table in tables.items()}


def _shown(data: bytes) -> dict[str, list[list[Any]]]:
    """Slower, but it tells 25 % from 0.25, keeps a serial number's zeros, and sees a formula's error."""
    import openpyxl

    def shown(cell: Any) -> Any:
        if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
            return "" if cell.value is None else cell.value
        if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
            return f"{100 * cell.value:.12g}%"
        whole, point, places = cell.number_format.partition(".")
        padded = f"{cell.value:0{len(whole + point + places)}.{len(places)}f}"
        return padded if set(whole + places) == {"0"} and float(padded) == cell.value else cell.value

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), data_only=True, read_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()
            return {one.title: [list(map(shown, row)) for row in one.iter_rows()] for one in book.worksheets}
    except Exception as error:  # a damaged part can fail anywhere in it
        raise ValueError from error


def _rows(table: list[list[Any]]) -> Iterator[tuple[int, list[str]]]:
    return enumerate(([_text(cell) for cell in row] or [""] for row in table), start=1)


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, date) and not isinstance(cell, datetime):  # a stamp at midnight
        return f"{cell} 00:00:00"
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(cell).strip()


def _check_size(data: bytes) -> None:
    """A sheet is unpacked as a full rectangle, so one stray cell in a far corner would fill the memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        packings = {member.compress_type for member in archive.infolist()}
        if "xl/workbook.xml" not in archive.namelist() or packings - _PACKINGS:
            raise zipfile.BadZipFile
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
            raise Refusal(f"this workbook unpacks to more than {MAX_UNPACKED // 10**6} MB.")
        cells = 0
        for member in archive.namelist():
            width, height, markup = 1, 0, archive.read(member) if member.endswith(".xml") else b""
            if odd := _ODD_PLACE.search(markup):
                place = odd[1].decode(errors="replace")
                raise Refusal(f"this workbook is damaged: {place!r} names no row or cell. Save it again.")
            for match in _CELL.finditer(markup):
                column = sum((letter - 64) * 26**place for place, letter in enumerate(match[1].upper()[::-1]))
                width, height = max(width, column), max(height, int(match[2]))
            cells += width * height
        if cells > MAX_CELLS:
            raise Refusal(f"this workbook spans more than {MAX_CELLS} cells. Delete the stray ones.")
