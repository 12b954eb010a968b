import io
import zipfile

import openpyxl
import pytest

from instruments.readers.records import read_records
from methods.refusal import Refusal


def read(data):
    return read_records(data, {"name": "name", "kind": "kind"}, None).rows


def workbook(old=b"", new=b""):
    book, saved, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["Name", "Kind"])
    book.active.append(['Ball <c r="1.5 mm">', "sensor"])
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return changed.getvalue()


def test_a_cells_text_is_not_taken_for_its_place():
    assert read(workbook()) == [(2, {"name": ['Ball <c r="1.5 mm">'], "kind": ["sensor"]})]


def test_a_row_beyond_all_counting_is_refused():
    with pytest.raises(Refusal, match="'1e308' names no row or cell"):
        read(workbook(b'<row r="2"', b'<row r="1e308"'))


def test_a_packing_that_xlsx_does_not_have_is_refused():
    data = bytearray(workbook())
    data[data.index(b"PK\x01\x02") + 10] = zipfile.ZIP_BZIP2
    with pytest.raises(Refusal, match="damaged, or is no xlsx file"):
        read(bytes(data))
