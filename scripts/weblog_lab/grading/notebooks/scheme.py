"""What a check cell says about its marks: its results, their shares, and what it builds on.

// CHECK 4g: 3 points
// BUILDS ON 4c
// SHARE 1/3
Test.assertEquals(busyDays, recorded("4g.days"), "incorrect busyDays");
// SHARE 2/3
Test.assertEquals(busyHostsDf, recorded("4g"), "incorrect busyHostsDf");
"""

import itertools
import re
from dataclasses import dataclass
from fractions import Fraction

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext
from weblog_lab.runtime.project import Problem

# What students have in the place of hidden tests.
HIDDEN_HERE = "// Grading also runs hidden tests here."

_SHARE_LINE = re.compile(r"(?m)^[ \t]*// *SHARE\b(.*)$")
_FRACTION = re.compile(r"([1-9][0-9]*)/([1-9][0-9]*)")
_BUILDS_ON_LINE = re.compile(r"(?m)^[ \t]*// *BUILDS ON\b( +at least\b)?(.*)$")
_CHECKED = re.compile(r"\bTest\.assert\w+\(\s*([A-Za-z_]\w*)\s*,")
_ANSWER_CALL = re.compile(r'\b(?:answer|recorded|recordedInOrder)\("([^"]+)"\)')
_ASPECT = re.compile(r'\banswer\("[^"]+\.(rows|order|cache)"\)')
_COMPARED = re.compile(
    r'\bTest\.assertEquals\(\s*(\w+)\s*,\s*(answer|recorded)(?:InOrder)?\("([^"]+)"\)'
)


@dataclass(frozen=True)
class Result:
    """A variable that is compared with answer(id) or recorded(id)."""

    variable: str
    method: str
    id: str


@dataclass(frozen=True)
class Share:
    """Calls of Test that together earn a part of the exercise's points."""

    fraction: Fraction
    code: str

    @property
    def variables(self) -> list[str]:
        return list(dict.fromkeys(_CHECKED.findall(javatext.code(self.code))))

    @property
    def aspect(self) -> str | None:
        """Returns "rows", "order" or "cache", if the share is for only that of its result."""
        found = _ASPECT.findall(javatext.without_comments(self.code))
        return found[0] if len(found) == 1 and len(self.variables) == 1 else None


def results(code: str) -> list[Result]:
    """Returns each variable once, with the first answer that it is compared with."""
    found: dict[str, Result] = {}
    for fields in _COMPARED.findall(javatext.without_comments(code)):
        found.setdefault(fields[0], Result(*fields))
    return list(found.values())


def answer_ids(code: str) -> set[str]:
    """Returns the ids of all answers that the code asks for."""
    return set(_ANSWER_CALL.findall(javatext.without_comments(code)))


def calls_test(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and "Test.assert" in javatext.code(cell.source)


def calls_recorded(cell: NotebookNode) -> bool:
    return re.search(r"\brecorded(?:InOrder)?\(", javatext.code(cell.source)) is not None


def has_visible_tests(check: NotebookNode) -> bool:
    return not _is_hidden(check.source)


def _is_hidden(code: str) -> bool:
    return HIDDEN_HERE in code and "Test." not in javatext.code(code)


def whole(check: NotebookNode) -> list[Share]:
    return [Share(Fraction(1), check.source)]


def shares(check: NotebookNode) -> list[Share]:
    """Lines above the first share go with it. A share whose tests are all hidden is left out."""
    if _is_hidden(check.source):
        return []
    above, *pieces = _SHARE_LINE.split(check.source)
    if not pieces:
        return _equal_shares(check) or whole(check)
    fractions, codes = [_fraction(text) for text in pieces[::2]], pieces[1::2]
    if "Test." in javatext.code(above):
        raise Problem("a call of Test stands above the first // SHARE line.")
    codes[0] = above + codes[0]
    if not all("Test." in javatext.code(code) or _is_hidden(code) for code in codes):
        raise Problem("a // SHARE line has no call of Test below it.")
    if not all(map(javatext.is_balanced, codes)):
        raise Problem("a // SHARE line stands inside a block or a call.")
    if sum(fractions) != 1:
        raise Problem(f"its shares add up to {sum(fractions)}, not to 1.")
    return [share for share in map(Share, fractions, codes) if not _is_hidden(share.code)]


def _fraction(text: str) -> Fraction:
    found = _FRACTION.fullmatch(text.strip())
    if found is None:
        raise Problem(f"write '// SHARE{text}' as a part of the points, such as // SHARE 1/3")
    return Fraction(int(found[1]), int(found[2]))


def _equal_shares(check: NotebookNode) -> list[Share]:
    """The lab's own checks in a stored course have no SHARE lines. Each variable is a result."""
    calls = [(_CHECKED.match(call), call) for call in javatext.statements(check.source)]
    checked = [(found[1], call) for found, call in calls if found]
    groups = [(name, list(own)) for name, own in itertools.groupby(checked, lambda pair: pair[0])]
    answered = [result.variable for result in results(check.source) if result.method == "answer"]
    if len(checked) < len(calls) or len(groups) < 2 or [name for name, _ in groups] != answered:
        return []
    return [Share(Fraction(1, len(groups)), "\n".join(c for _, c in own)) for _, own in groups]


def builds_on(check: NotebookNode) -> tuple[list[str], bool]:
    """Returns the exercises that the check names, and whether it allows no others.

    After "at least", an answer also builds on whatever else its own code uses.
    """
    lines = _BUILDS_ON_LINE.findall(check.source)
    named = re.findall(r"[\w.-]+", " ".join(labels for _, labels in lines))
    if lines and not named:
        raise Problem("write // BUILDS ON 4c, 4e or // BUILDS ON nothing")
    is_all = any(not at_least for at_least, _ in lines)
    return [label for label in named if label not in ("and", "nothing")], is_all


def verify(notebook: NotebookNode, name: str) -> None:
    """Refuses a scheme that the marker could not follow."""
    earlier: dict[str, NotebookNode] = {}
    for check in cells.checks(notebook):
        try:
            shares(check)
            for source in builds_on(check)[0]:
                _verify_source(source, earlier)
        except Problem as problem:
            raise Problem(f"{name}, the check of {cells.label(check)}: {problem}") from None
        earlier[cells.label(check)] = check


def _verify_source(source: str, earlier: dict[str, NotebookNode]) -> None:
    if source not in earlier:
        raise Problem(
            f"it builds on {source}, which is no earlier exercise of this notebook. Mend its // BUILDS ON line."
        )
    if not results(earlier[source].source):
        raise Problem(
            f"it builds on {source}, whose right result is not known. Check {source} with"
            f' Test.assertEquals(variable, recorded("{source}"), ...).'
        )
