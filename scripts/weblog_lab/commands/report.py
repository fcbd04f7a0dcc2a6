"""make report: runs the report notebook, and turns its outputs into a page, JSON and CSV files."""

import datetime
import html
import json
import re
import tempfile
import zoneinfo
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import mistune
from nbformat import NotebookNode

from weblog_lab.runtime import dataset, execution, spreadsheet, startup, templates
from weblog_lab.runtime.project import (
    BUILD,
    NOTEBOOKS,
    Problem,
    path_setting,
    say,
    setting,
    shown,
)

_DATA = "application/vnd.weblog.report+json"


def _check_settings() -> None:
    if not setting("LOG"):
        raise Problem("Say which logs to report on: make report LOG=/var/log/nginx")
    for name in ("FROM", "TO"):
        try:
            if setting(name) and str(datetime.date.fromisoformat(setting(name))) != setting(name):
                raise ValueError
        except ValueError:
            raise Problem(
                f"{name} must be a date such as 2024-03-05, not {setting(name)!r}."
            ) from None
    if setting("FROM") and setting("TO") and setting("FROM") > setting("TO"):
        raise Problem(f"FROM, {setting('FROM')}, is after TO, {setting('TO')}.")
    if not re.fullmatch(r"|UTC|[+-](0\d|1[0-4]):[0-5]\d", setting("ZONE")):
        try:
            zoneinfo.ZoneInfo(setting("ZONE"))
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            raise Problem(
                f"ZONE must be a time zone such as Europe/Paris, UTC or +02:00, not {setting('ZONE')!r}."
            ) from None
    if setting("ANONYMIZE") not in ("", "0", "1"):
        raise Problem(f"ANONYMIZE must be 1 or 0, not {setting('ANONYMIZE')!r}.")


def _blocks(notebook: NotebookNode) -> Iterator[str]:
    """Gives the page's markup. The library has escaped the log text in its tables."""
    for cell in notebook.cells:
        if "notebook-only" in cell.metadata.get("tags", []):
            continue
        if cell.cell_type == "markdown":
            yield str(mistune.html(cell.source))
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            text = html.escape(data.get("text/plain", output.get("text", "")))
            if "image/png" in data:
                yield f'<p><img alt="{text}" src="data:image/png;base64,{data["image/png"]}"></p>'
            elif "text/html" in data:
                scrolls = data["text/html"].startswith("<table")
                yield (
                    f'<div class="rows">{data["text/html"]}</div>' if scrolls else data["text/html"]
                )
            elif text:
                yield f"<pre>{text}</pre>"


def _write(notebook: NotebookNode, folder: Path) -> None:
    figures: dict[str, Any] = {}
    tables = {}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            data = output.get("data", {}).get(_DATA, {})
            figures.update(data.get("figures", {}))
            if name := data.get("table"):
                if not re.fullmatch(r"[\w-]+", name):
                    raise Problem(f"The table name {name!r} is no good as a file name.")
                spreadsheet.write(folder / f"{name}.csv", data["columns"], data["rows"])
                tables[name] = [
                    dict(zip(data["columns"], row, strict=True)) for row in data["rows"]
                ]
    text = json.dumps({**figures, "tables": tables}, indent=1, ensure_ascii=False)
    (folder / "report.json").write_text(text + "\n", "utf-8")
    templates.write(folder / "report.html", "report.html", blocks=list(_blocks(notebook)))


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


def main() -> None:
    _check_settings()
    out = path_setting("OUT", BUILD / "report")
    if out.is_relative_to(Path(setting("LOG")).expanduser().resolve()):
        raise Problem(
            f"OUT, {out}, is inside LOG, so the next report would read this one as a log."
        )
    log = dataset.chosen(*([f"logFormat={setting('LOG_FORMAT')}"] if setting("LOG_FORMAT") else []))
    startup.prepare()
    out.mkdir(parents=True, exist_ok=True)
    notebook = execution.read(NOTEBOOKS / "report.ipynb")
    env = log.variables() | dataset.cluster()
    execution.run("report.ipynb", notebook, env, lambda heading: say(f"{heading} ..."))
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=out) as fresh:
        _write(notebook, Path(fresh))
        _install(Path(fresh), out)
    say(f"Wrote {shown(out / 'report.html')}, with report.json and a CSV for each table")
