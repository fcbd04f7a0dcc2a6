"""Knows the lab's own notebooks as they were released, which the project's tests have proven."""

import json

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells
from weblog_lab.runtime.project import RESOURCES, digest

FILE = RESOURCES / "released-notebooks.json"


def fingerprint(notebook: NotebookNode) -> str:
    """Running a notebook and saving it changes nothing of this."""
    written = [cell for cell in notebook.cells if cell.source.strip()]
    kept = [(cell.cell_type, cell.source, cells.is_answer(cell)) for cell in written]
    return digest(json.dumps([kept, cells.worth(notebook)]))


def is_of_the_lab(name: str) -> bool:
    return name in json.loads(FILE.read_text())


def is_unchanged(notebook: NotebookNode) -> bool:
    return fingerprint(notebook) in json.loads(FILE.read_text()).values()
