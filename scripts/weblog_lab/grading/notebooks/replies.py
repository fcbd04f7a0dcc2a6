"""Exercises that are marked by hand: what the student wrote, and the rubric beside it."""

import re

from nbformat import NotebookNode, v4

from weblog_lab.grading.notebooks import cells

_RUBRIC_ID = "rubric-"
_NO_RUBRIC = re.compile(r"(?m)^.*(?:(?:BEGIN|END) (?:SOLUTION|MARK SCHEME)|MARK \S+: ).*\n?")


def labels(notebook: NotebookNode) -> list[str]:
    return [cells.label(cell) for cell in notebook.cells if cells.is_marked_by_hand(cell)]


def shown_code(notebook: NotebookNode) -> dict[str, list[int]]:
    """Returns the places of the student's code cells in each exercise that a person marks."""
    written = cells.written(notebook)
    return {
        label: [index for index in written[label] if notebook.cells[index].cell_type == "code"]
        for label in labels(notebook)
    }


def rubrics(solution: NotebookNode) -> dict[str, str]:
    """Returns, as Markdown, what the instructor's notebook has in each cell that a person marks."""
    found = {}
    for cell in filter(cells.is_marked_by_hand, solution.cells):
        if text := _NO_RUBRIC.sub("", cell.source).strip():
            found[cells.label(cell)] = f"```java\n{text}\n```" if cell.cell_type == "code" else text
    return found


def show_rubrics(notebook: NotebookNode, solution: NotebookNode) -> None:
    """Puts each rubric below the box for its mark, where Formgrader shows it."""
    texts = rubrics(solution)
    for index, cell in reversed(list(enumerate(notebook.cells))):
        if (label := cells.label(cell)) in texts:
            heading = f"**Rubric for {label}** (students do not see it)"
            rubric = v4.new_markdown_cell(f"{heading}\n\n{texts[label]}", id=f"{_RUBRIC_ID}{index}")
            notebook.cells.insert(index + 1, rubric)


def hide_rubrics(notebook: NotebookNode) -> None:
    notebook.cells = [c for c in notebook.cells if not c.get("id", "").startswith(_RUBRIC_ID)]
