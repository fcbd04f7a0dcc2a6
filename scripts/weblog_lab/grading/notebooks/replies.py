"""Exercises that are marked by hand: what the student wrote, and the rubric beside it."""

import re

from nbformat import NotebookNode, v4

from weblog_lab.grading.notebooks import cells, pictures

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


def question(released: NotebookNode, label: str) -> list[NotebookNode]:
    """Returns the handout's text for an exercise: from its heading, or else from the one before."""
    texts: list[NotebookNode] = []
    for cell in released.cells:
        if cell.cell_type == "markdown" and not cells.is_answer(cell):
            is_heading = re.search(rf"(?m)^#+ \({re.escape(label)}\)", cell.source)
            texts = [cell] if is_heading else [*texts, cell]
        if cells.label(cell) == label:
            break
        if cells.is_scored(cell):
            texts = []
    return texts


def rubrics(solution: NotebookNode) -> dict[str, str]:
    """Returns, as Markdown, what the instructor's notebook has in each cell that a person marks."""
    found = {}
    for cell in filter(cells.is_marked_by_hand, solution.cells):
        if text := _NO_RUBRIC.sub("", cell.source).strip():
            found[cells.label(cell)] = f"```java\n{text}\n```" if cell.cell_type == "code" else text
    return found


def rubric_cells(solution: NotebookNode) -> dict[str, NotebookNode]:
    """As rubrics, with the pictures that were pasted into them."""
    pasted = {cells.label(cell): pictures.pasted(cell) for cell in solution.cells}
    return {
        label: v4.new_markdown_cell(text, attachments=pasted[label])
        for label, text in rubrics(solution).items()
    }


def show_rubrics(notebook: NotebookNode, solution: NotebookNode) -> None:
    """Puts each rubric below the box for its mark, where Formgrader shows it."""
    found = rubric_cells(solution)
    for index, cell in reversed(list(enumerate(notebook.cells))):
        if rubric := found.get(label := cells.label(cell)):
            heading = f"**Rubric for {label}** (students do not see it)"
            rubric.update(id=f"{_RUBRIC_ID}{index}", source=f"{heading}\n\n{rubric.source}")
            notebook.cells.insert(index + 1, rubric)


def hide_rubrics(notebook: NotebookNode) -> None:
    notebook.cells = [c for c in notebook.cells if not c.get("id", "").startswith(_RUBRIC_ID)]
