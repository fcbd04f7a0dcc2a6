"""An author's slips that show without running anything."""

import re
from pathlib import Path

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext, markers
from weblog_lab.runtime import selection
from weblog_lab.runtime.project import NOTEBOOKS, Problem

_CHECK_LINE = re.compile(r"(?m)^(?:// )?CHECK [\w-]+: .*")
_MARK_LINE = re.compile(r"(?m)^(?:// *)?MARK +[\w-]+:.*")
_ABOUT_POINTS = re.compile(
    r"(?im)^[^\w\n]*(?:check|mark|grade)\W+\d{1,2}[a-z](?:\s*[^\w\s].*|\s+\d.*|\s*)$"
)
_POINTS_IN_COMMENT = re.compile(r"(?i)\d *(?:points?|pts?|marks?)\b|\bpoints: *\d")
_POINTS_FOR = re.compile(r"(?i)\b(?:points?|marks?)(?: each)? (?:for|if)\b")
_QUOTED_PATH = re.compile(r"""["'`](?:file:/*?)?((?:/|\.\./)[^"'`\\]+)""")
_LINK = re.compile(r"""\]\(([^)#\s]+)|\b(?:src|href)=["']([^"'#]+)""")
# A request in a log may ask for these.
_SYSTEM_FOLDERS = ("/etc/", "/bin/", "/usr/", "/proc/", "/dev/")


def verify(notebook: NotebookNode, name: str) -> None:
    """Refuses the first slip in a notebook whose cells have their labels."""
    for index, cell in enumerate(notebook.cells):
        try:
            markers.verify_pairs(cell.source)
            _verify_regions(cell)
            _verify_points(cell)
            _verify_rubric(cell, notebook.cells[:index])
            _verify_practice(notebook, index)
            _verify_label(cell, name)
            if not _goes_whole(cell):
                outside = markers.outside_regions(cell.source)
                markers.verify_none_is_left(outside, cell.cell_type == "code")
            (_verify_paths if cell.cell_type == "code" else _verify_links)(cell.source)
        except Problem as problem:
            raise Problem(f"{markers.place(name, notebook, index)}: {problem}") from None


def _has(kind: str, cell: NotebookNode) -> bool:
    return f"BEGIN {kind}" in cell.source


def _goes_whole(cell: NotebookNode) -> bool:
    """Students get nothing of an answer cell that marks no lines."""
    return cells.is_answer(cell) and not _has(markers.SOLUTION, cell)


def _verify_regions(cell: NotebookNode) -> None:
    if _has(markers.SOLUTION, cell) and _CHECK_LINE.search(cell.source):
        raise Problem("it holds a solution and a check. Give each a cell of its own.")
    if _has(markers.HIDDEN_TESTS, cell) and not cells.is_check(cell):
        raise Problem(
            "it has hidden tests, but is no check. Move them into the exercise's check cell, which"
            " starts with a line such as // CHECK 4g: 2 points"
        )
    if _has(markers.MARK_SCHEME, cell) and not cells.is_marked_by_hand(cell):
        raise Problem(
            "it has a mark scheme, but no points. Move that into the cell for the reply, below a"
            " line such as MARK 4i: 2 points"
        )


def _verify_points(cell: NotebookNode) -> None:
    lines = [*_CHECK_LINE.findall(cell.source), *_MARK_LINE.findall(cell.source)]
    if len(lines) > 1:
        raise Problem(f"it gives points twice. Give `{lines[1]}` a cell of its own.")
    if lines and not cells.is_scored(cell):
        raise Problem("a check must be a code cell. Change the cell's type.")
    unread = _ABOUT_POINTS.findall(cell.source)
    if cell.cell_type == "code" and _calls_test(cell):
        unread += filter(_POINTS_IN_COMMENT.search, javatext.comments(cell.source))
    if unread and not lines:
        example = "// CHECK 4g: 2 points" if _calls_test(cell) else "MARK 4i: 2 points"
        raise Problem(f"`{unread[0].strip()}` gives no points. Write it as {example}")


def _calls_test(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and "Test.assert" in javatext.code(cell.source)


def _verify_rubric(cell: NotebookNode, above: list[NotebookNode]) -> None:
    is_text = cell.cell_type != "code"
    if _MARK_LINE.search(cell.source) and _goes_whole(cell):
        if is_text and _MARK_LINE.split(cell.source)[0].strip():
            raise Problem(
                "students get an empty cell in its place, and would lose the text above the MARK"
                " line. Move the question into a cell above, and the rubric below that line."
            )
        return
    _, *below = _MARK_LINE.split(markers.outside_regions(cell.source))
    if below and (below[0].strip() if is_text else below[0].lstrip().startswith("/")):
        raise Problem(
            "students would get the text below the MARK line. Move a rubric between BEGIN SOLUTION"
            " and END SOLUTION, and a question above that line."
        )
    follows_mark = above and _MARK_LINE.search(above[-1].source) and not cells.is_scored(cell)
    if follows_mark and is_text and _POINTS_FOR.search(cell.source.partition("\n#")[0].lstrip()):
        raise Problem(
            "this looks like the rubric of the cell above, and students would get it. Move it into"
            " that cell, below the MARK line."
        )


def _verify_practice(notebook: NotebookNode, index: int) -> None:
    """In a part with points, an answer's only test has most likely lost its first line."""
    cell = notebook.cells[index]
    is_labs_own = cell.id.startswith("check-")
    if not _calls_test(cell) or cells.label(cell) or is_labs_own or not cells.is_graded(notebook):
        return
    above, below = (
        [each for each in side if cells.label(each)]
        for side in (notebook.cells[:index], notebook.cells[index:])
    )
    if above and not cells.is_scored(above[-1]) and not (below and cells.is_check(below[0])):
        raise Problem(
            "it tests an answer, but gives no points. Start it with a line such as"
            " // CHECK 4g: 2 points, with 0 points if it is for practice."
        )


def _verify_label(cell: NotebookNode, name: str) -> None:
    part = selection.number(cells.label(cell))
    if _goes_whole(cell) and not cells.is_scored(cell) and part not in (0, selection.number(name)):
        raise Problem(
            f"it was copied from an answer of part {part}, so students would get nothing of it."
            " Paste its text into a new cell."
        )


def _verify_paths(code: str) -> None:
    for text in _QUOTED_PATH.findall(" ".join(javatext.texts(code))):
        if _is_here(text) and len(Path(text).parts) > 2 and not text.startswith(_SYSTEM_FOLDERS):
            raise Problem(
                f"{text} is on your machine alone. Put it in notebooks/data/, and name it as"
                f' "data/{Path(text).name}".'
            )


def _verify_links(text: str) -> None:
    for target in map("".join, _LINK.findall(text)):
        path = Path(target)
        goes_out = path.parts[:1] in (("data",), ("..",), ("errors.md",)) or path.suffix == ".ipynb"
        if not goes_out and _is_here(target) and (NOTEBOOKS / target).is_file():
            raise Problem(
                f"students do not get {target}. Put it in notebooks/data/, and link to"
                f" data/{path.name}."
            )


def _is_here(path: str) -> bool:
    try:
        return (NOTEBOOKS / path).exists()
    except (OSError, ValueError):
        return False
