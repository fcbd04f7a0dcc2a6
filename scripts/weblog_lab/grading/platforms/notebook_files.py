"""Reads a submitted notebook, or says in a student's words why it cannot be read."""

import json
import re
import unicodedata
from typing import Any

import nbformat
from nbformat import NotebookNode

from weblog_lab.grading.notebooks import pictures
from weblog_lab.grading.platforms import names
from weblog_lab.runtime.project import Problem

_TEXT_CHARACTERS = 10 << 20
_CONFLICT = r"(?m)^(?:<{7}|>{7}) "
_HAS_CONFLICT = "holds git's conflict markers (<<<<<<<), as a merge was not finished"
# What a file that is named like a notebook may really be, by its start.
_OTHER_CONTENTS = {
    rb"\Z": "is empty",
    rb"<": "is a web page, though it is named like a notebook",
    rb"%PDF": "is a PDF, though it is named like a notebook",
    rb"PK\x03\x04": "is a zip, though it is named like a notebook",
    rb"version https://git-lfs": "is only Git LFS's pointer to a notebook",
}


def parse(data: bytes) -> NotebookNode:
    """Keeps the cells' text, labels and pictures, so other outputs count towards no limit.

    The message of a Problem goes on from the file's name.
    """
    try:
        try:
            content = json.loads(data)
        except UnicodeDecodeError:
            content = json.loads(data.decode("cp1252"))
    except (ValueError, RecursionError) as error:
        raise Problem(_why_no_json(data, error)) from None
    try:
        notebook: NotebookNode = nbformat.from_dict({"cells": list(map(_cell, content["cells"]))})
    except (KeyError, TypeError, ValueError, AttributeError, RecursionError):
        raise Problem("is JSON, but no notebook that JupyterLab has saved") from None
    if sum(len(cell.source) for cell in notebook.cells) > _TEXT_CHARACTERS:
        raise Problem(f"is too large: its cells hold over {_TEXT_CHARACTERS >> 20} MB of text")
    return notebook


def flaw(notebook: NotebookNode) -> str | None:
    """Returns what may cost points in a notebook that can be graded. It goes on from its name."""
    for number, cell in enumerate(notebook.cells, 1):
        if re.search(_CONFLICT, cell.source):
            return f"{_HAS_CONFLICT}, in cell {number}"
        if cell.cell_type not in ("code", "markdown", "raw"):
            return f"does not say whether cell {number} is code, so that was taken for text"
    return None


def _cell(cell: Any) -> dict[str, Any]:
    return {
        "cell_type": names.letters(unicodedata.normalize("NFKC", str(cell["cell_type"]))),
        "id": str(cell.get("id")),
        "metadata": dict(cell.get("metadata") or {}),
        "outputs": pictures.saved(cell),
        "attachments": pictures.pasted(cell),
        "source": "".join(cell["source"]).encode(errors="replace").decode(),
    }


def _why_no_json(data: bytes, error: Exception) -> str:
    if re.search(_CONFLICT.encode(), data):
        return _HAS_CONFLICT
    start = data.removeprefix(b"\xef\xbb\xbf").lstrip()
    for sign, cause in _OTHER_CONTENTS.items():
        if re.match(sign, start):
            return cause
    if start.startswith(b"{") and isinstance(error, json.JSONDecodeError):
        return f"is damaged or cut off at line {error.lineno}, so JupyterLab cannot open it either"
    return "is no notebook, though it is named like one"
