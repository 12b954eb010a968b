"""Bytes to text, and text to rows of cells."""

import codecs
import csv
import re
from collections.abc import Iterator

from methods.refusal import Refusal

Row = tuple[int, list[str]]
"""A line's number and its cells."""

DELIMITERS = ("\t", ";", ",", "|", "  ", " ")
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# A space before a bracket belongs to a heading: "Time (s)".
_SPACES = {"  ": re.compile(r"\s{2,}"), " ": re.compile(r"\s+(?![(\[])")}


def decode(data: bytes, legacy: bool = True) -> str:
    """`legacy` reads what is not Unicode as Windows-1252. Right for numbers and units, but not for names."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    head = data[:200]
    if encoding == "utf-8" and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or not legacy:
            line = data.count(b"\n", 0, error.start) + 1
            raise Refusal(
                f"line {line} is not valid {encoding.upper()} text. Save the file as UTF-8."
            ) from None
        text = data.decode("cp1252", errors="replace")
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise Refusal("this is not a text file. Save it as CSV or xlsx.")
    return re.sub(r"\r+\n|\r", "\n", text)


def rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    for number, line in enumerate(lines, start=1):
        if delimiter in _SPACES:
            cells = _SPACES[delimiter].split(line.strip())
        elif '"' in line and len(line) < csv.field_size_limit():
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        else:
            cells = line.split(delimiter)
        yield number, [cell.strip() for cell in cells]
