"""CSV that opens right in Excel, and in which text stays text."""

import csv
from collections.abc import Iterable
from pathlib import Path

from weblog_lab.runtime.project import replacing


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
