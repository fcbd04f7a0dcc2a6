"""An author's slips by which an exercise could not be solved, or would be marked unfairly."""

import itertools
import re
from pathlib import Path

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext, markers, scheme
from weblog_lab.runtime.project import NOTEBOOKS, Problem

_ASKED_FOR = re.compile(r"(\w+)\s*=\s*// BEGIN SOLUTION")
_SHOWS = re.compile(r"(?m)^\s*(?:System\.out\.print|display\(|\w+\.show\().*")
_HEADING = re.compile(r"(?m)^#+ \((\w+)\)")
_PRACTICE = re.compile(r"(?i)no points|practice|optional|not graded|ungraded")
_FOLD = re.compile(r"(?is)<details[^>]*>\s*<summary>\W*Hint.*?</details>")
_QUOTED_PATH = re.compile(r"""["'`](?:file:/*?)?((?:/|\.\./)[^"'`\\]+)""")
_LINK = re.compile(r"""\]\(([^)#\s]+)|\b(?:src|href)=["']([^"'#]+)""")


def verify(notebook: NotebookNode, index: int) -> None:
    cell, *below = notebook.cells[index:]
    if cell.cell_type != "code":
        _verify_section(notebook, index)
        _verify_links(cell.source)
        return
    _verify_paths(cell.source)
    if cells.is_check(cell):
        _verify_check(cell, notebook.cells[:index])
    elif cells.is_answer(cell):
        _verify_overwriting(notebook, index)
        _verify_shown(notebook, cell)
        _verify_tested(cell, below)
    else:
        _verify_practice(notebook, index)


def _verify_section(notebook: NotebookNode, index: int) -> None:
    """An exercise with a heading and a solution, but no test of any kind, has lost its check."""
    task, *below = notebook.cells[index:]
    labels = _HEADING.findall(task.source)
    if not labels or labels[-1] in cells.worth(notebook) or _PRACTICE.search(task.source):
        return
    section = list(itertools.takewhile(lambda cell: not _HEADING.search(cell.source), below))
    is_tested = any(cells.is_scored(cell) or scheme.calls_test(cell) for cell in section)
    if any(map(cells.is_answer, section)) and not is_tested and cells.is_graded(notebook):
        raise Problem(
            f'{labels[-1]} has a solution, but no check. Add one, or say "no points" in its task.'
        )


def _verify_practice(notebook: NotebookNode, index: int) -> None:
    """In a part with points, an answer's only test has most likely lost its first line."""
    cell = notebook.cells[index]
    is_labs_own = cell.id.startswith("check-")
    if not scheme.calls_test(cell) or is_labs_own or not cells.is_graded(notebook):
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


def _verify_tested(cell: NotebookNode, below: list[NotebookNode]) -> None:
    scored = next(filter(cells.is_scored, (cell, *below)), None)
    if scored is None or not cells.is_check(scored):
        return
    code = "\n".join(each.source for each in (cell, *below) if each.cell_type == "code")
    code = _SHOWS.sub("", javatext.code(code))
    for variable in _ASKED_FOR.findall(cell.source):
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


def _verify_check(cell: NotebookNode, above: list[NotebookNode]) -> None:
    if "assert" in javatext.names(cell.source):
        raise Problem("grading skips Java's assert. Write Test.assertTrue(condition, message).")
    task = markers.task(above).lower()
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


def _verify_paths(code: str) -> None:
    for text in _QUOTED_PATH.findall(" ".join(javatext.texts(code))):
        # A log's paths, such as /home or /etc/passwd, may exist here too.
        is_request = re.fullmatch(r"/\w*/?|/(?:etc|bin|usr|proc|dev)/.*", text)
        if _is_here(text) and not is_request:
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
