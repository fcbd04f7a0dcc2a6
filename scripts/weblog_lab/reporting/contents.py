"""Collects what the report notebook has published."""

import html
import re
from dataclasses import dataclass, field
from typing import Any

import mistune
from nbformat import NotebookNode

from weblog_lab.runtime.project import Problem

Data = dict[str, Any]

_DATA = "application/vnd.weblog.report+json"


@dataclass
class Section:
    """What stands under one heading. A panel has a "table", a "picture" or "markup"."""

    title: str
    introduction: str = ""
    panels: list[Data] = field(default_factory=list)
    has_code: bool = False


@dataclass
class Contents:
    title: str = "Access log report"
    sections: list[Section] = field(default_factory=lambda: [Section("")])
    figures: Data = field(default_factory=dict)
    tables: dict[str, Data] = field(default_factory=dict)
    # None if the notebook looks for none, as that of release 0.1.
    findings: list[Data] | None = None
    # What the findings' rules looked for, and what the log's fields did not let them look for.
    looked_for: list[str] = field(default_factory=list)
    not_looked_for: list[str] = field(default_factory=list)
    # The titles of the tables that have no rows, by the reason.
    empty: dict[str, list[str]] = field(default_factory=dict)


def of(notebook: NotebookNode) -> Contents:
    contents = Contents()
    for cell in notebook.cells:
        on_page = "notebook-only" not in cell.metadata.get("tags", [])
        if cell.cell_type == "markdown" and on_page:
            _add_text(contents, cell.source)
        section = contents.sections[-1]
        section.has_code |= cell.cell_type == "code"
        for output in cell.get("outputs", []):
            data = output.get("data", {}).get(_DATA)
            panel = _add_data(contents, data) if data else _as_markup(output)
            if panel and on_page:
                section.panels.append(panel)
    return contents


def _add_text(contents: Contents, source: str) -> None:
    if heading := re.match(r"(##?) (.*)", source):
        source = source[heading.end() :]
        if heading[1] == "#":
            contents.title = heading[2]
        else:
            contents.sections.append(Section(heading[2]))
    section = contents.sections[-1]
    markup = str(mistune.html(source))
    if not section.panels:
        section.introduction += markup
    elif markup:
        section.panels.append({"markup": markup})


def _add_data(contents: Contents, data: Data) -> Data | None:
    """Returns the panel that shows it, if it has one."""
    if "figures" in data:
        contents.figures.update(data["figures"])
    elif "findings" in data:
        contents.findings = [*(contents.findings or []), *map(_with_facts, data["findings"])]
    elif "looked_for" in data:
        contents.looked_for, contents.not_looked_for = data["looked_for"], data["not_looked_for"]
    elif "empty" in data:
        contents.empty.setdefault(data["reason"], []).append(data["empty"])
    else:
        if "table" in data:
            if not re.fullmatch(r"[\w-]+", data["table"]):
                raise Problem(f"The table name {data['table']!r} is no good as a file name.")
            contents.tables[data["table"]] = data
        return data
    return None


def _with_facts(finding: Data) -> Data:
    rest = {key: value for key, value in finding.items() if key != "facts"}
    return {"kind": finding["kind"], **dict(finding["facts"]), **rest}


def _as_markup(output: NotebookNode) -> Data | None:
    """Takes any other output of a cell. The library has escaped the log text in its markup."""
    data = output.get("data", {})
    text = html.escape(data.get("text/plain", output.get("text", "")))
    if "image/png" in data:
        return {"markup": f'<img alt="{text}" src="data:image/png;base64,{data["image/png"]}">'}
    if "text/html" in data:
        return {"markup": data["text/html"]}
    return {"markup": f"<pre>{text}</pre>"} if text else None
