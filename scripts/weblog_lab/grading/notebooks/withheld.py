"""What students do not get of a notebook, besides the solutions and rubrics that nbgrader removes."""

import copy
import re
from urllib.parse import unquote

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, markers, scheme
from weblog_lab.runtime.project import Problem, setting

ALL_HINTS = 2

_HIDDEN = markers.region(markers.HIDDEN_TESTS)
_HINT = re.compile(r"(?is)\s*<details[^>]*>\s*<summary>(?:\W|<\w+>)*Hint\b *(\d*).*?</details>")


def hidden_tests(source: str) -> list[str]:
    return _HIDDEN.findall(source)


def hide_tests(notebook: NotebookNode) -> None:
    """Leaves a comment in their place, and their SHARE lines, so that the shares still add up."""

    def stand_in(region: re.Match[str]) -> str:
        pieces = re.split(r"(?m)^[ \t]*(// *SHARE\b.*)$", region[1])
        pieces[::2] = [scheme.HIDDEN_HERE if code.strip() else "" for code in pieces[::2]]
        return "\n".join(filter(None, pieces))

    for check in cells.checks(notebook):
        check.source = _HIDDEN.sub(stand_in, check.source)


def with_hidden_tests(released: NotebookNode, solution: NotebookNode) -> NotebookNode:
    """Returns the students' notebook with the checks that grading runs."""
    whole = {cells.label(c): c.source for c in cells.checks(solution) if hidden_tests(c.source)}
    graded = copy.deepcopy(released)
    for check in cells.checks(graded):
        check.source = whole.get(cells.label(check), check.source)
    return graded


def chosen_hints() -> int | None:
    """Returns the command's HINTS, if it has any."""
    if setting("HINTS") not in ("", "0", "1", "2"):
        raise Problem(f"HINTS must be 0, 1 or 2, not {setting('HINTS')!r}.")
    return int(setting("HINTS")) if setting("HINTS") else None


def keep_hints(notebook: NotebookNode, count: int) -> None:
    """Keeps the folds up to "Hint <count>". One without a number is a first hint."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and count < ALL_HINTS:
            cell.source = _HINT.sub(lambda f: f[0] if int(f[1] or 1) <= count else "", cell.source)


def drop_unused_pictures(notebook: NotebookNode) -> None:
    """A pasted picture stays in its cell when the text that showed it goes."""
    for cell in notebook.cells:
        pictures = cell.pop("attachments", {}).items()
        if used := {n: p for n, p in pictures if f"attachment:{n}" in unquote(cell.source)}:
            cell.attachments = used
