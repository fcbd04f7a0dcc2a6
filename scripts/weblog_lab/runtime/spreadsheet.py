"""CSV as Excel saves it, and CSV that opens right in Excel, in which text stays text."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from weblog_lab.runtime.project import Problem, replacing, shown

_ROWS_LOOKED_AT = 50


def read(file: Path) -> list[list[str]]:
    """Returns the rows that hold a letter or digit, whichever encoding and separator the file has."""
    try:
        data = file.read_bytes()
    except OSError as error:
        raise Problem(f"Cannot read {shown(file)}: {error.strerror}") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise Problem(f"{shown(file)} is a workbook. In Excel, save it as CSV UTF-8.")
    text = re.sub(r"\Asep=.\r?\n", "", _decoded(data))
    try:
        separator = max(",;\t", key=lambda candidate: _evenness(text, candidate))
        rows = list(_rows(text, separator))
    except csv.Error as error:
        raise Problem(f"{shown(file)} is no CSV file: {error}") from None
    if not rows:
        raise Problem(f"{shown(file)} is empty.")
    if separator == ";":
        # Excel takes semicolons where the comma is the decimal mark.
        return [[re.sub(r"\A(-?\d+),(\d+)\Z", r"\1.\2", cell) for cell in row] for row in rows]
    return rows


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    is_spaced = not re.search(rf"{separator}\S", re.sub(r'"[^"]*"', " ", text))
    rows = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=is_spaced
    )
    return (row for row in rows if any(map(str.isalnum, "".join(row))))


def _evenness(text: str, separator: str) -> tuple[int, int]:
    """Returns how many rows have one width, and that width. The first line may be a mere title."""
    widths = Counter(map(len, itertools.islice(_rows(text, separator), _ROWS_LOOKED_AT)))
    return max(((count, width) for width, count in widths.items() if width > 1), default=(0, 0))


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def number(text: str, thousands: str = "") -> float | None:
    """Reads 26, 26.50, 26,50, 1,000.00, 1.000,00 and 1 000,00, in the digits of any script.

    Only 1,000 and 1.000 can be read in two ways. Thousands has the marks that make them 1000.
    """
    text = re.sub(r"[\s'\u2019\u066c]", "", text).replace("\u066b", ".")
    grouped = re.fullmatch(r"(\d{1,3}([.,])\d{3})((?:\2\d{3})*(?:(?!\2)[.,]\d+)?)", text)
    if grouped and (grouped[2] in thousands or grouped[3]):
        text = text.replace(grouped[2], "")
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", text) else None


def write(file: Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    # Without the byte-order mark, Excel reads the file in the machine's code page.
    with replacing(file) as fresh, fresh.open("w", encoding="utf-8-sig", newline="") as out:
        csv.writer(out).writerows(map(_cell, row) for row in (header, *rows))


def _cell(value: object) -> object:
    """An apostrophe keeps a spreadsheet from taking text for a formula."""
    if isinstance(value, str):
        formula = value.startswith(("\t", "\r")) or value.lstrip().startswith(("=", "+", "-", "@"))
        return ("'" if formula else "") + value.replace("\0", "\\x00")
    return int(value) if isinstance(value, float) and value.is_integer() else value
