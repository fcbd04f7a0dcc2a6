"""Writes a report's files, and puts them in the place of an earlier report's."""

import json
import tempfile
from pathlib import Path

from weblog_lab.reporting import page
from weblog_lab.reporting.contents import Contents, Data
from weblog_lab.runtime import spreadsheet


def write(contents: Contents, out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=out) as scratch:
        fresh = Path(scratch)
        for name, table in contents.tables.items():
            spreadsheet.write(fresh / f"{name}.csv", table["columns"], table["rows"])
        text = json.dumps(as_json(contents), indent=1, ensure_ascii=False)
        (fresh / "report.json").write_text(text + "\n", "utf-8")
        page.write(contents, fresh / "report.html")
        _install(fresh, out)


def as_json(contents: Contents) -> Data:
    data = dict(contents.figures)
    if contents.findings is not None:
        data["findings"] = [_finding(finding) for finding in contents.findings]
    data["tables"] = {name: _records(table) for name, table in contents.tables.items()}
    return data


def _finding(finding: Data) -> Data:
    facts = {key: value for key, value in finding.items() if key not in ("parts", "evidence")}
    tables = [table for table in finding["evidence"] if "rows" in table]
    return {**facts, "evidence": {table["title"]: _records(table) for table in tables}}


def _records(table: Data) -> list[Data]:
    return [dict(zip(table["columns"], row, strict=True)) for row in table["rows"]]


def _install(fresh: Path, out: Path) -> None:
    """Replaces an earlier report's files, and leaves any others in the folder alone."""
    try:
        stale = [f"{name}.csv" for name in json.loads((out / "report.json").read_bytes())["tables"]]
    except (OSError, ValueError, KeyError, TypeError):
        stale = []
    new = {file.name for file in fresh.iterdir()}
    for name in new:
        (fresh / name).replace(out / name)
    for file in out.glob("*.csv"):
        if file.name in stale and file.name not in new:
            file.unlink()
