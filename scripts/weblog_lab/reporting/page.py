"""Lays a report out as one HTML file."""

import re
from pathlib import Path

from weblog_lab.reporting import wording
from weblog_lab.reporting.contents import Contents, Data, Section
from weblog_lab.runtime import templates

_ROWS_UNFOLDED = 6
# Columns whose text together is longer than this need the whole width of the page.
_PANEL_CHARACTERS = 64
_NO_TILES = ("first_request", "last_request", "time_zone", "with_size_percent")
_ZERO_IF_NOT_LOGGED = ("hosts", "bytes")
_NO_BARS = ("byte_offset", "file_bytes")
_TILE_LABELS = {
    "bytes": "data sent",
    "error_rate_percent": "4xx and 5xx",
    "robots_percent": "from robots",
    "rejected": "rejected lines",
}
# How a finding looks, by the last rank that looks so. A caveat changes how every figure is to be
# read, so it stands above the other findings.
_TONES = {2: "urgent", 7: "warning", 10: "note", 11: "caveat"}


def write(contents: Contents, file: Path) -> None:
    findings = [_finding(finding, n) for n, finding in enumerate(contents.findings or [], 1)]
    sections = [
        _section(section, number)
        for number, section in enumerate(contents.sections)
        if section.panels or (section.introduction and not (section.has_code and section.title))
    ]
    templates.write(
        file,
        "report.html",
        title=contents.title,
        figures=contents.figures,
        tiles=_tiles(contents.figures),
        has_rules=contents.findings is not None,
        findings=findings,
        caveats=[finding for finding in findings if finding["tone"] == "caveat"],
        problems=[finding for finding in findings if finding["tone"] != "caveat"],
        looked_for=contents.looked_for,
        not_looked_for=contents.not_looked_for,
        sections=sections,
        empty=contents.empty,
    )


def _tiles(figures: Data) -> list[tuple[str, str]]:
    labels = dict(_TILE_LABELS)
    if sized := figures.get("with_size_percent"):
        labels["bytes"] += f" for the {sized:g}% of requests that have a size"
    return [
        (labels.get(name, name.replace("_", " ")), wording.cell(name, value))
        for name, value in figures.items()
        if name not in _NO_TILES and value is not None and not isinstance(value, dict)
        if value or name not in _ZERO_IF_NOT_LOGGED
    ]


def _finding(finding: Data, number: int) -> Data:
    rank = finding.get("rank")
    tones = [tone for last, tone in _TONES.items() if isinstance(rank, int) and rank <= last]
    return {
        "number": number,
        "tone": tones[0] if tones else "note",
        "kind": finding["kind"],
        "label": finding["kind"].replace("-", " "),
        "parts": [(role, wording.log_text(text)) for role, text in finding["parts"]],
        "panels": [_panel(data) for data in finding["evidence"]],
    }


def _section(section: Section, number: int) -> Data:
    return {
        "id": "-".join([*re.findall(r"[a-z0-9]+", section.title.lower()), str(number)]),
        "title": section.title,
        "introduction": section.introduction,
        "panels": [_panel(data) for data in section.panels],
    }


def _panel(data: Data) -> Data:
    return {"table": _table(data)} if "rows" in data else data


def _table(data: Data) -> Data:
    columns, rows = data["columns"], data["rows"]
    numeric = [
        name not in ("status", "hour") and any(isinstance(row[i], int | float) for row in rows)
        for i, name in enumerate(columns)
    ]
    counts = [i for i, name in enumerate(columns) if numeric[i] and name not in _NO_BARS]
    # The bar shows what the rows are ranked by: the response time, or else the first amount.
    measured = columns.index("mean") if "mean" in columns else next(iter(counts), None)
    bars = [0.0] * len(rows)
    if measured is not None and len(rows) > 1:
        values = [row[measured] if isinstance(row[measured], int | float) else 0 for row in rows]
        bars = [round(100 * max(value, 0) / max(*values, 1e-9), 1) for value in values]
    texts = [[wording.cell(*pair) for pair in zip(columns, row, strict=True)] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return {
        "title": data["title"],
        "wide": sum(width > 12 for width in widths) > 1 and sum(widths) > _PANEL_CHARACTERS,
        # Folding away a row or two would save nothing.
        "unfolded": len(rows) if len(rows) <= _ROWS_UNFOLDED + 2 else _ROWS_UNFOLDED,
        "headings": [name.replace("_", " ") for name in columns],
        "numeric": numeric,
        "measured": measured if any(bars) else None,
        "bars": bars,
        "rows": texts,
        "cut": data.get("cut", False),
    }
