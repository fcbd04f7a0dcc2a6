"""An author's slips that show without running anything."""

import itertools
import re
from pathlib import Path

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext, markers, scheme
from weblog_lab.runtime import selection
from weblog_lab.runtime.project import NOTEBOOKS, Problem

_CHECK_LINE = re.compile(r"(?m)^(?:// )?CHECK [\w-]+: .*")
_MARK_LINE = re.compile(r"(?m)^(?:// *)?MARK +[\w-]+:.*")
_ABOUT_POINTS = re.compile(
    r"(?im)^[^\w\n]*(?:check|mark|grade)\W+\d{1,2}[a-z](?:\s*[^\w\s].*|\s+\d.*|\s*)$"
)
_POINTS_IN_COMMENT = re.compile(r"(?i)\d *(?:points?|pts?|marks?)\b|\bpoints: *\d")
_AS_IN_A_RUBRIC = re.compile(
    r"(?i)\b(?:points?|marks?)(?: each)? (?:for|if)\b|\b(?:award|deduct|students? (?:should|must))\b"
    r"|\b(?:full|good|model|sample|possible|expected|ideal|correct) (?:answer|reply|marks|credit)"
)
_CALL = re.compile(r"\w\.\w+\(.*\)\s*(?:;|$|\*/)|\bSELECT\b.*\bFROM\b", re.MULTILINE)
_ASKED_FOR = re.compile(r"(\w+)\s*=\s*// BEGIN SOLUTION")
_SHOWS = re.compile(r"(?m)^\s*(?:System\.out\.print|display\(|\w+\.show\().*")
_HIDING_TAG = re.compile(r"(?i)solution|hidden|remove|instructor|teacher|scratch")
_HEADING = re.compile(r"(?m)^#+ \(\w+\)")
_FOLD = re.compile(r"(?is)<details[^>]*>\s*<summary>\W*Hint.*?</details>")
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
            _verify_answer(cell, notebook.cells[index + 1 :])
            _verify_overwriting(notebook, index)
            _verify_shown(notebook, cell)
            _verify_unseen(cell)
            _verify_check(cell, notebook.cells[:index])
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
        before, rubric = _MARK_LINE.split(cell.source, maxsplit=1)
        has_task = re.search(r"(?m)^[^#\n]|\?", _task(above)) is not None
        if is_text and (before.strip() or (not has_task and "?" in rubric)):
            raise Problem(
                "students get an empty cell in its place, and would lose the question. Move that"
                " into a cell above, and keep only the rubric below the MARK line."
            )
        return
    _, *below = _MARK_LINE.split(markers.outside_regions(cell.source))
    if below and (below[0].strip() if is_text else below[0].lstrip().startswith("/")):
        raise Problem(
            "students would get the text below the MARK line. Move a rubric between BEGIN SOLUTION"
            " and END SOLUTION, and a question above that line."
        )
    follows_mark = above and _MARK_LINE.search(above[-1].source) and not cells.is_scored(cell)
    if (
        follows_mark
        and is_text
        and _AS_IN_A_RUBRIC.search(cell.source.partition("\n#")[0].lstrip())
    ):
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


def _task(above: list[NotebookNode]) -> str:
    """Returns the text since the last cell with points."""
    own = itertools.takewhile(lambda cell: not cells.is_scored(cell), reversed(above))
    return "\n".join(cell.source for cell in own if cell.cell_type == "markdown")


def _verify_answer(cell: NotebookNode, below: list[NotebookNode]) -> None:
    scored = next(filter(cells.is_scored, below), None)
    is_checked = scored is not None and cells.is_check(scored) and not cells.is_scored(cell)
    if not (cell.cell_type == "code" and _has(markers.SOLUTION, cell)):
        return
    outside = markers.outside_regions(cell.source)
    for comment in javatext.comments(outside):
        if _CALL.search(comment) and "..." not in comment:
            raise Problem(
                f"students would get the code in `{comment.strip()[:60]}`. Move it between the"
                " markers. If it is a hint, put it in the task."
            )
    code = "\n".join(each.source for each in (cell, *below) if each.cell_type == "code")
    code = _SHOWS.sub("", javatext.code(code))
    for variable in _ASKED_FOR.findall(cell.source) if is_checked else []:
        if len(re.findall(rf"\b{variable}\b", code)) == 1:
            raise Problem(
                f"nothing tests or uses `{variable}`. Compare it in the exercise's check."
            )


def _verify_overwriting(notebook: NotebookNode, index: int) -> None:
    """What a solution does to an earlier variable, a student's answer need not do."""
    cell = notebook.cells[index]
    above, below = (
        [each for each in side if each.cell_type == "code"]
        for side in (notebook.cells[:index], notebook.cells[index + 1 :])
    )
    checks = [each.source for each in below if cells.is_check(each)]
    asked_for = javatext.names("\n".join([markers.outside_regions(cell.source), *checks[:1]]))
    earlier = {name for each in above for name in javatext.assigned(each.source)}
    later = {name for each in below for name in javatext.names(each.source)}
    for solution in markers.region(markers.SOLUTION).findall(cell.source):
        for statement in javatext.statements(solution):
            name = statement.partition("=")[0].strip()
            if name in earlier & later and name not in asked_for:
                raise Problem(
                    f"your solution changes `{name}`, which later cells use, and a student's may"
                    " not. Give the new value a name of its own."
                )


def _verify_shown(notebook: NotebookNode, cell: NotebookNode) -> None:
    """A line that shows a solution's helper does not compile for a student who has none."""
    shown = javatext.names("\n".join(_SHOWS.findall(markers.outside_regions(cell.source))))
    solution = "\n".join(markers.region(markers.SOLUTION).findall(cell.source))
    for name in set(shown) & set(javatext.assigned(solution)):
        rest = "\n".join(markers.outside_regions(each.source) for each in notebook.cells)
        if not re.search(rf"\b{name}\b", _SHOWS.sub("", rest)):
            raise Problem(
                f"it shows `{name}`, which only your solution makes. Move that line between the"
                " markers, or name the variable in the task."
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


def _verify_check(cell: NotebookNode, above: list[NotebookNode]) -> None:
    if not cells.is_check(cell):
        return
    if "assert" in javatext.names(cell.source):
        raise Problem("grading skips Java's assert. Write Test.assertTrue(condition, message).")
    task = _task(above).lower()
    told = "\n".join(each.source for each in above if each.cell_type == "markdown")
    named = [cells.label(cell), *(result.variable for result in scheme.results(cell.source))]
    has_own_answer = bool(above) and cells.is_answer(above[-1])
    if (
        has_own_answer
        and not task
        and _HEADING.search(told)
        and not any(name in told for name in named)
    ):
        raise Problem(
            f"{cells.label(cell)} has no task. Put one in a Markdown cell above its answer."
        )
    if "assertCached" in cell.source and "cach" in task and "cach" not in _FOLD.sub("", task):
        raise Problem("it wants a cache, of which only a hint speaks. Ask for that in the task.")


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
