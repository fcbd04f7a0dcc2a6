"""Writes numbers, sizes and log text for people to read."""

import re

_LONGEST_TEXT = 300

# Control characters, and those that turn the direction of the text around.
_UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def size(count: float) -> str:
    """Gives 1,500,000 bytes as 1.5 MB."""
    for unit in ("B", "kB", "MB", "GB"):
        if count < 999.5:
            return f"{count:.3g} {unit}"
        count /= 1000
    return f"{count:,.1f} TB"


def number(value: float) -> str:
    return f"{int(value):,}" if value == int(value) else f"{value:,}"


def log_text(text: str) -> str:
    """Spells out the characters that would not show, and cuts a very long text."""
    if len(text) > _LONGEST_TEXT:
        text = text[: _LONGEST_TEXT - 1] + "…"
    return _UNSEEN.sub(lambda unseen: ascii(unseen[0])[1:-1], text)


def cell(column: str, value: object) -> str:
    if value is None:
        return "-"
    if not isinstance(value, int | float):
        return log_text(str(value)) or "(empty)"
    if column == "bytes" or column.endswith("_bytes"):
        return size(value)
    return number(value) + ("%" if column.endswith("percent") else "")
