"""Damaged xlsx files: odd cells, broken XML in a part, or a broken archive."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta
from random import Random
from typing import Any

import openpyxl

from studies.fuzzing import damage

CELLS = (
    *(None, True, "", "#DIV/0!", "=1/0", "1,5", 0, -1, 1e308, 1e-308, 10**30, 2958466, 0.25),
    *(date(1900, 1, 1), datetime(9999, 12, 31, 23, 59, 59), time(23, 59, 59), timedelta(days=-9999)),
)
FORMATS = ("General", "0%", "000", "0.00", "yyyy-mm-dd", "[h]:mm:ss", "h:mm", "@", ".", "0" * 300)
MARKUP = (
    *("<", ">", "/>", '"', "&", "&#0;", "&#x41;", "<c/>", "<row/>", "<v/>", "<!--", "<![CDATA[", "x:"),
    *("A0", "XFD1", "A1048576", "ZZZZZZZZ1", "a1", "1A", "A1:A0", "s", "b", "e", "d", "str", "n", "r", "t"),
)


def damaged(random: Random, table: str) -> bytes:
    way = random.randrange(6)
    parts = _parts(random, table, odd_cells=way < 2)
    if way in (2, 3, 4):
        name = random.choice([*parts, *(name for name in parts if "worksheets" in name for _ in range(6))])
        parts[name] = damage.text(random, parts[name].replace("><", ">\n<"), MARKUP)
        if random.random() < 0.05:
            del parts[name]
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    data = file.getvalue()
    if way < 5:
        return data
    if random.random() < 0.1:  # its first part claims another packing
        at = data.index(b"PK\x01\x02") + 10
        return data[:at] + bytes([random.choice((0, 9, 12, 14, 93))]) + data[at + 1 :]
    start = random.choice((0, data.index(b"PK\x01\x02")))  # its directory is small, and says the most
    return data[:start] + damage.raw(random, data[start:])


def _parts(random: Random, table: str, odd_cells: bool) -> dict[str, str]:
    book, file = openpyxl.Workbook(), io.BytesIO()
    for line in table.splitlines():
        book.active.append([_typed(cell) for cell in line.split(",")])
    for _ in damage.times(random) if odd_cells else ():
        cell = book.active.cell(random.randint(1, book.active.max_row + 1), random.randint(1, 5))
        cell.value = random.choice((*CELLS, cell.value))
        cell.number_format = random.choice((*FORMATS, *[cell.number_format] * 5))
    if random.random() < 0.05:
        book.copy_worksheet(book.active)
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        # Without the time of saving, so that a seed always gives the same bytes.
        return {
            name: re.sub(r"[\d-]{10}T[\d:]{8}Z", "2026-01-01T00:00:00Z", archive.read(name).decode())
            for name in archive.namelist()
        }


def _typed(cell: str) -> Any:
    try:
        return float(cell)
    except ValueError:
        return cell
