"""Finds replies and submissions that are too much alike to have been written apart."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Hashable, Mapping
from typing import TypeVar

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext

# Below these sizes, two students may well write the same.
_REPLY_WORDS = 20
_ANSWER_TOKENS = 200
_SAME_PHRASES = 0.7
_SAME_TOKENS = 0.9
_PHRASE_WORDS = 3
# Chinese and Japanese put no blanks between words, so there each character counts as one.
_WORD = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]|[^\W\u3040-\u30ff\u3400-\u9fff]+")

Who = TypeVar("Who", bound=Hashable)
Work = TypeVar("Work")
# The tokens of each answer cell, with the number of those that the student wrote.
Answers = dict[tuple[str, ...], int]


def _phrases(text: str) -> set[tuple[str, ...]]:
    words = _WORD.findall(unicodedata.normalize("NFKC", text).casefold())
    return set(zip(*(words[start:] for start in range(_PHRASE_WORDS)), strict=False))


def of_replies(replies: Mapping[Who, str], handout: str) -> list[list[Who]]:
    """Returns groups whose replies share most phrases, not counting those of the handout."""
    quoted = _phrases(handout)

    def are_alike(one: set[tuple[str, ...]], other: set[tuple[str, ...]]) -> bool:
        least = max(_REPLY_WORDS - _PHRASE_WORDS + 1, _SAME_PHRASES * min(len(one), len(other)))
        return len(one & other) >= least

    return _groups({who: _phrases(text) - quoted for who, text in replies.items()}, are_alike)


def answers(notebook: NotebookNode, released: NotebookNode) -> Answers:
    """Returns a restored notebook's own code, apart from its layout and comments."""
    stubs = {cells.label(cell): cell.source for cell in released.cells if cells.is_answer(cell)}
    found: Answers = {}
    for cell in notebook.cells:
        if cell.cell_type == "code" and cells.is_written(cell):
            stub = stubs.get(cells.label(cell), "")
            given = javatext.tokens(re.sub(r'todo\("[^"]*"\)', "", stub))
            tokens = tuple(javatext.tokens(cell.source))
            found[tokens] = max(1, len(tokens) - len(given))
    return found


def of_submissions(submissions: Mapping[Who, Answers]) -> list[list[Who]]:
    """Returns groups in which nearly all the code of one is, cell for cell, that of another."""

    def are_alike(one: Answers, other: Answers) -> bool:
        shared = sum(one[tokens] for tokens in one.keys() & other.keys())
        smaller = min(sum(one.values()), sum(other.values()))
        return shared >= max(_ANSWER_TOKENS, _SAME_TOKENS * smaller)

    return _groups(submissions, are_alike)


def _groups(work: Mapping[Who, Work], are_alike: Callable[[Work, Work], bool]) -> list[list[Who]]:
    leader = {who: who for who in work}
    for one, other in itertools.combinations(work, 2):
        if leader[one] != leader[other] and are_alike(work[one], work[other]):
            old, new = leader[other], leader[one]
            leader = {who: new if led_by == old else led_by for who, led_by in leader.items()}
    groups: dict[Who, list[Who]] = {}
    for who, led_by in leader.items():
        groups.setdefault(led_by, []).append(who)
    return [group for group in groups.values() if len(group) > 1]
