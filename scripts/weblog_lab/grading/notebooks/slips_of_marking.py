"""An author's slips by which a secret would go out, or points go missing."""

import re

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext, markers, scheme
from weblog_lab.runtime import selection
from weblog_lab.runtime.project import Problem

_ABOUT_POINTS = re.compile(
    r"(?im)^[^\w\n]*(?:check|mark|grade)\W+\d{1,2}[a-z](?:\s*[^\w\s].*|\s+\d.*|\s*)$"
)
_POINTS_IN_COMMENT = re.compile(r"(?i)\d *(?:points?|pts?|marks?)\b|\bpoints: *\d")
_AS_IN_A_RUBRIC = re.compile(
    r"(?i)\b(?:points?|marks?)(?: each)? (?:for|if)\b|\b(?:award|deduct|students? (?:should|must))\b"
    r"|\b(?:full|good|model|sample|possible|expected|ideal|correct) (?:answer|reply|marks|credit)"
)
_CALL = re.compile(r"\w\.\w+\(.*\)\s*(?:;|$|\*/)|\bSELECT\b.*\bFROM\b", re.MULTILINE)
_HIDING_TAG = re.compile(r"(?i)solution|hidden|remove|instructor|teacher|scratch")


def verify(notebook: NotebookNode, index: int, name: str) -> None:
    cell = notebook.cells[index]
    markers.verify_pairs(cell.source)
    _verify_regions(cell)
    _verify_points(cell)
    _verify_rubric(cell, notebook.cells[:index])
    _verify_label(cell, name)
    _verify_unseen(cell)
    if not _goes_whole(cell):
        outside = markers.outside_regions(cell.source)
        markers.verify_none_is_left(outside, cell.cell_type == "code")
        if cell.cell_type == "code" and cells.is_answer(cell):
            _verify_comments(outside)


def _goes_whole(cell: NotebookNode) -> bool:
    """Students get nothing of an answer cell that marks no lines."""
    return cells.is_answer(cell) and not markers.has(markers.SOLUTION, cell)


def _verify_regions(cell: NotebookNode) -> None:
    if markers.has(markers.SOLUTION, cell) and markers.CHECK_LINE.search(cell.source):
        raise Problem("it holds a solution and a check. Give each a cell of its own.")
    if markers.has(markers.HIDDEN_TESTS, cell) and not cells.is_check(cell):
        raise Problem(
            "it has hidden tests, but is no check. Move them into the exercise's check cell, which"
            " starts with a line such as // CHECK 4g: 2 points"
        )
    if markers.has(markers.MARK_SCHEME, cell) and not cells.is_marked_by_hand(cell):
        raise Problem(
            "it has a mark scheme, but no points. Move that into the cell for the reply, below a"
            " line such as MARK 4i: 2 points"
        )


def _verify_points(cell: NotebookNode) -> None:
    lines = [*markers.CHECK_LINE.findall(cell.source), *markers.MARK_LINE.findall(cell.source)]
    if len(lines) > 1:
        raise Problem(f"it gives points twice. Give `{lines[1]}` a cell of its own.")
    if lines and not cells.is_scored(cell):
        raise Problem("a check must be a code cell. Change the cell's type.")
    unread = _ABOUT_POINTS.findall(cell.source)
    if cell.cell_type == "code" and scheme.calls_test(cell):
        unread += filter(_POINTS_IN_COMMENT.search, javatext.comments(cell.source))
    if unread and not lines:
        example = "// CHECK 4g: 2 points" if scheme.calls_test(cell) else "MARK 4i: 2 points"
        raise Problem(f"`{unread[0].strip()}` gives no points. Write it as {example}")


def _verify_rubric(cell: NotebookNode, above: list[NotebookNode]) -> None:
    is_text = cell.cell_type != "code"
    if markers.MARK_LINE.search(cell.source) and _goes_whole(cell):
        before, rubric = markers.MARK_LINE.split(cell.source, maxsplit=1)
        has_task = re.search(r"(?m)^[^#\n]|\?", markers.task(above)) is not None
        if is_text and (before.strip() or (not has_task and "?" in rubric)):
            raise Problem(
                "students get an empty cell in its place, and would lose the question. Move that"
                " into a cell above, and keep only the rubric below the MARK line."
            )
        return
    _, *below = markers.MARK_LINE.split(markers.outside_regions(cell.source))
    if below and (below[0].strip() if is_text else below[0].lstrip().startswith("/")):
        raise Problem(
            "students would get the text below the MARK line. Move a rubric between BEGIN SOLUTION"
            " and END SOLUTION, and a question above that line."
        )
    follows_mark = (
        above and markers.MARK_LINE.search(above[-1].source) and not cells.is_scored(cell)
    )
    if (
        follows_mark
        and is_text
        and _AS_IN_A_RUBRIC.search(cell.source.partition("\n#")[0].lstrip())
    ):
        raise Problem(
            "this looks like the rubric of the cell above, and students would get it. Move it into"
            " that cell, below the MARK line."
        )


def _verify_label(cell: NotebookNode, name: str) -> None:
    part = selection.number(cells.label(cell))
    if _goes_whole(cell) and not cells.is_scored(cell) and part not in (0, selection.number(name)):
        raise Problem(
            f"it was copied from an answer of part {part}, so students would get nothing of it."
            " Paste its text into a new cell."
        )


def _verify_unseen(cell: NotebookNode) -> None:
    """JupyterLab hides a collapsed cell from its author too, and other tools go by tags."""
    tags = " ".join(map(str, cell.metadata.get("tags", [])))
    is_collapsed = cell.metadata.get("jupyter", {}).get("source_hidden")
    is_setup = cell.cell_type == "code" and re.search(
        r"=|\{|\bimport\b", javatext.code(cell.source)
    )
    is_hidden = (is_collapsed and not is_setup) or _HIDING_TAG.search(tags)
    if is_hidden and not cells.label(cell):
        raise Problem(
            "it is collapsed or tagged as hidden, but students would get it. Delete it, or else"
            " expand it and remove the tag."
        )


def _verify_comments(beside_solution: str) -> None:
    for comment in javatext.comments(beside_solution):
        if _CALL.search(comment) and "..." not in comment:
            raise Problem(
                f"students would get the code in `{comment.strip()[:60]}`. Move it between the"
                " markers. If it is a hint, put it in the task."
            )
