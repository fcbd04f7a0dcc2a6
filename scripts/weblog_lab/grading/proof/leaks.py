"""Looks through what goes out to students for copies of what they must not get.

It compares words alone, so it also finds a copy in a comment, a hint or a table.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from weblog_lab.grading.notebooks import cells, javatext, markers, withheld
from weblog_lab.grading.proof import recording, released
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import Problem, files_in

# Fewer words than this agree by chance. In the lab's own files, which are full of examples, so may
# more. A single statement or line of a longer secret needs that many too.
_FEW_WORDS = 5
_MANY_WORDS = 15
_MARKED = re.compile(r"BEGIN (?:SOLUTION|HIDDEN TESTS|MARK SCHEME)|\"original\": ?\"")
_LEFTOVER = re.compile(
    r"(?i)copy|solution|answer|expected|rubric|secret|hidden|grading|draft|part-\d{5}|\.(?:bak|orig|old)$|~"
)

Notebooks = Mapping[str, NotebookNode]


@dataclass(frozen=True)
class _Secret:
    name: str
    words: str
    part: str = ""  # only for one of the lab's own exercises
    is_result: bool = False


def verify(folder: Path, solutions: Notebooks, results: Sequence[recording.Result]) -> None:
    """Refuses the first file that gives a secret away. Solutions are by the notebook's file name."""
    secrets = [*_written_secrets(solutions), *_fixed_results(results)]
    code = "\n".join(cell.source for notebook in solutions.values() for cell in notebook.cells)
    for file in files_in(folder):
        name = file.relative_to(folder)
        if file.name in solutions and "data" not in name.parts:
            _verify_notebook(file, solutions[file.name], secrets)
        elif file.suffix != ".jar":
            # A result may be a piece of the file that it was read from.
            is_named = any(step in code for step in name.parts[1:] if step != "data")
            _verify_file(file, name, [s for s in secrets if not (s.is_result and is_named)])
            if "data" in name.parts and not is_named and _LEFTOVER.search(name.name):
                raise Problem(
                    f"{name} looks like a leftover, and no notebook names it. Move it out of"
                    " notebooks/data/, or mention it in a task."
                )


def _verify_file(file: Path, name: Path, secrets: list[_Secret]) -> None:
    text = file.read_text("utf-8", errors="replace").replace("\\n", " ")
    is_instructors = "data" in name.parts or name == Path("docs/errors.md")
    if (is_instructors or file.suffix == ".ipynb") and (marker := _MARKED.search(text)):
        raise Problem(f"{name} holds `{marker[0]}`, and would go out. Move it elsewhere.")
    long_ones = [s for s in secrets if not s.is_result and s.words.count(" ") > _MANY_WORDS]
    _verify_text(text, str(name), secrets if is_instructors else long_ones)


def _verify_notebook(file: Path, solution: NotebookNode, secrets: list[_Secret]) -> None:
    if released.is_unchanged(solution):
        return
    if released.is_of_the_lab(file.name):
        # One part of the lab may show, as its example, what another has as a solution.
        secrets = [secret for secret in secrets if secret.part in ("", file.name)]
    notebook = execution.read(file)
    for index, cell in enumerate(notebook.cells):
        text = " ".join([cell.source, *_leaves(cell.metadata)])
        _verify_text(text, markers.place(file.name, notebook, index), secrets)
    _verify_text(" ".join(_leaves(notebook.metadata)), f"The metadata of {file.name}", secrets)


def _verify_text(text: str, place: str, secrets: list[_Secret]) -> None:
    words = _words(text)
    for secret in secrets:
        if secret.words in words:
            raise Problem(
                f"{place} gives away {secret.name}: `{secret.words.strip()[:80]}`. Take that out,"
                " or change one of the two."
            )


def _words(text: str) -> str:
    without_thousands = re.sub(r"(?<=\d),(?=\d{3}\b)", "", text)
    return " ".join(["", *re.findall(r"\w+", without_thousands), ""])


def _leaves(value: Any) -> Iterator[str]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _leaves(item)
    elif value is not None:
        yield value if isinstance(value, str) else json.dumps(value)


def _written_secrets(solutions: Notebooks) -> Iterator[_Secret]:
    for name, notebook in solutions.items():
        scored = [(i, cell) for i, cell in enumerate(notebook.cells) if cells.is_scored(cell)]
        for index, cell in enumerate(notebook.cells):
            exercise = next((found for place, found in scored if place >= index), None)
            if exercise is not None and cells.points(exercise):
                part = name if re.search(r"\banswer\(", exercise.source) else ""
                for kind, text in _withheld_texts(cell):
                    for words in _telling_pieces(text, cell.cell_type == "code"):
                        yield _Secret(f"{kind} of {cells.label(exercise)}", words, part)


def _withheld_texts(cell: NotebookNode) -> Iterator[tuple[str, str]]:
    kind = "the solution" if cell.cell_type == "code" else "the rubric"
    regions = markers.region(markers.SOLUTION).findall(cell.source)
    for text in regions or ([cell.source] if cells.is_answer(cell) else []):
        yield kind, re.sub(r"(?m)^\W*MARK \S+: .*", "", text)
    for text in markers.region(markers.MARK_SCHEME).findall(cell.source):
        yield "the rubric", text
    for text in withheld.hidden_tests(cell.source):
        yield "the hidden tests", text


def _telling_pieces(text: str, is_code: bool) -> Iterator[str]:
    pieces = list(javatext.statements(text)) if is_code else text.splitlines()
    for piece, least in [(" ".join(pieces), _FEW_WORDS), *((p, _MANY_WORDS) for p in pieces)]:
        if (words := _words(piece)).count(" ") > least:
            yield words


def _fixed_results(results: Sequence[recording.Result]) -> Iterator[_Secret]:
    """A student who pasted one of these would pass. A small number proves nothing."""
    for result in recording.fixed(results):
        words = _words(" ".join(_leaves(result["value"])))
        if words.count(" ") > _FEW_WORDS or re.fullmatch(r" (?!(?:19|20)\d\d )[\d ]{5,}", words):
            yield _Secret(f"the result {result['answer']}", words, is_result=True)
