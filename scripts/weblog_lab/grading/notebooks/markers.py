"""The lines by which an instructor marks solutions, hidden tests, rubrics and points.

nbgrader knows one spelling of each, and hands out whatever stands under another. So a line that
can mean only one thing is given that spelling, and one that merely looks like a marker is refused.
"""

import difflib
import itertools
import re

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext
from weblog_lab.runtime.project import Problem

SOLUTION, HIDDEN_TESTS, MARK_SCHEME = "SOLUTION", "HIDDEN TESTS", "MARK SCHEME"
# As respelled writes them.
CHECK_LINE = re.compile(r"(?m)^(?:// )?CHECK [\w-]+: .*")
MARK_LINE = re.compile(r"(?m)^(?:// *)?MARK +[\w-]+:.*")

_KINDS = {
    SOLUTION: "solutions?",
    HIDDEN_TESTS: r"hidden[\W_]*tests?",
    MARK_SCHEME: r"mark(?:ing)?[\W_]*scheme",
}
_SIDES = {"BEGIN": "begin|start", "END": "end"}
# The signs of a comment, or those of Markdown.
_FRAME = r"[\s/#*=<!>_:.-]*"
_POINTS = re.compile(
    rf"(?i){_FRAME}(check|mark):?\s+\(?([\w-]+)\b\)?(?:\s*[:,=\u2013\u2014]|\s+-\s)?\s*\(?"
    rf"([0-9]+(?:\.[0-9]+)?) *(?:points?|pts?|marks?)\)?{_FRAME}"
)
_SCHEME = re.compile(
    r"(?i)\s*//\s*(?:(share):?\s*(\d.*)|(builds?[ _-]on):?((?:\W+(?:\d\w*|and|at least|nothing))+))\W*"
)
_DECLARATION_AND_MARKER = re.compile(r"(?i)(.*(?:=|\breturn|\{))\s*(//\s*begin solution)\s*")

_SECRET_WORDS = ["solution", "hidden", "rubric", "scheme", "secret", "autotest"]
_SIDE_WORDS = ["begin", "begins", "start", "starts", "end", "ends"]
_SECRET_HEADING = re.compile(
    r"(?i)\W*(?:<summary>\W*)?(?:(?:model|sample|reference|my) (?:answer|solution)|solution|rubric"
    r"|mark(?:ing)? (?:scheme|guide)|hidden tests?|(?:notes? (?:for|to) )?(?:instructor|grader|TA)s?"
    r"(?:[ -](?:only|notes?))?)(?: (?:for|to|of) \S+| \(?\d\w*\)?)?[*_ ]*(?::|[^\w\s]*\s*$|</)"
)
_HOW_TO_HIDE = (
    "Students would get it. Put a solution between // BEGIN SOLUTION and // END SOLUTION, tests"
    " between // BEGIN HIDDEN TESTS and // END HIDDEN TESTS, and a rubric below a line such as"
    " MARK 4i: 2 points. If it is for students, word it otherwise."
)


def place(name: str, notebook: NotebookNode, index: int) -> str:
    """Names a cell so that its author can find it."""
    first_line = next(iter(notebook.cells[index].source.strip().splitlines()), "")[:60]
    return f"{name}, cell {index + 1} (it starts with `{first_line}`)"


def task(above: list[NotebookNode]) -> str:
    """Returns the text since the last cell with points."""
    own = itertools.takewhile(lambda cell: not cells.is_scored(cell), reversed(above))
    return "\n".join(cell.source for cell in own if cell.cell_type == "markdown")


def has(kind: str, cell: NotebookNode) -> bool:
    return f"BEGIN {kind}" in cell.source


def region(kind: str) -> re.Pattern[str]:
    """Finds a pair of markers with their whole lines. Its one group is what lies between them."""
    return re.compile(rf"(?m)^.*BEGIN {kind}.*\n((?:.*\n)*?).*END {kind}.*")


def outside_regions(source: str) -> str:
    for kind in _KINDS:
        source = region(kind).sub("", source)
    return source


def respelled(cell: NotebookNode) -> str:
    """Returns a cell's text with each marker as nbgrader and the grader know it."""
    is_code = cell.cell_type == "code"
    lines = [_respelled(line, is_code) for line in cell.source.split("\n")]
    # The line that makes a check counts only at the top.
    return "\n".join(sorted(lines, key=lambda line: not (is_code and line.startswith("// CHECK "))))


def _respelled(line: str, is_code: bool) -> str:
    indent = line[: len(line) - len(line.lstrip())]
    for kind, word in _KINDS.items():
        for side, verb in _SIDES.items():
            orders = rf"(?:{verb})[\W_]*(?:of )?{word}|{word}[\W_]*(?:{verb})s?"
            if re.fullmatch(rf"(?i){_FRAME}(?:{orders}){_FRAME}", line):
                return f"{indent}// {side} {kind}" if is_code else f"=== {side} {kind} ==="
    if found := _POINTS.fullmatch(line):
        plain = f"{found[1].upper()} {found[2]}: {found[3]} point{'s' * (found[3] != '1')}"
        return line if line in (plain, f"// {plain}") else "// " * is_code + plain
    if is_code and (found := _SCHEME.fullmatch(line)):
        return f"// SHARE {found[2]}" if found[1] else f"// BUILDS ON{found[4]}"
    if is_code and (found := _DECLARATION_AND_MARKER.fullmatch(line)):
        return f"{found[1]}\n{indent}    // BEGIN {SOLUTION}"
    return line


def verify_pairs(source: str) -> None:
    for kind in _KINDS:
        sides = re.findall(rf"(?m)^.*?(BEGIN|END) {kind}", source)
        if sides != ["BEGIN", "END"] * (len(sides) // 2):
            raise Problem(
                f"its markers make no pair. Write BEGIN {kind} and then END {kind}, each on a line"
                " of its own, and both in one cell."
            )


def verify_none_is_left(text: str, is_code: bool) -> None:
    """Refuses text for students in which a line seems to announce what is not for them."""
    # A comment of HTML counts as a line of its own.
    readable = "\n".join(javatext.comments(text)) if is_code else text.replace("<!--", "\n<!--")
    for line in readable.splitlines():
        if _looks_like_a_marker(line, is_code):
            raise Problem(f"`{line.strip()}` looks like a marker, but is none. {_HOW_TO_HIDE}")


def _looks_like_a_marker(line: str, is_code: bool) -> bool:
    words = re.findall(r"[a-z]+", line.lower())
    if _SECRET_HEADING.match(line) or re.match(r"\W*BEGIN [A-Z]|<!--\W*(?i:answer|solution)", line):
        return True
    if not 0 < len(words) <= 4:
        return False
    is_secret = [bool(difflib.get_close_matches(word, _SECRET_WORDS, 1, 0.8)) for word in words]
    has_side = any(difflib.get_close_matches(word, _SIDE_WORDS, 1, 0.8) for word in words)
    if has_side and (any(is_secret) or {"answer", "sol", "soln", "hide"} & set(words)):
        return True
    return is_code and is_secret[0]
