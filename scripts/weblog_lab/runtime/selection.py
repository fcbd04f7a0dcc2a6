"""PARTS: which of the lab's notebooks a command works on."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from weblog_lab.runtime.project import Problem

ALL = "all"


def number(notebook: str) -> int:
    """Returns 4 for 4-exercises.ipynb, and 0 for a name that starts with no number."""
    digits = re.match(r"[0-9]+", notebook)
    return int(digits[0]) if digits else 0


def chosen(files: Iterable[Path], wanted: str) -> list[Path]:
    """Returns the notebooks that a text such as 1-5 or 4,5,8 names. An empty one names all."""
    ordered = sorted(files, key=lambda file: (number(file.name), file.name))
    if wanted.strip() in ("", ALL):
        return ordered
    available = {number(file.name) for file in ordered}
    problem = Problem(
        f"PARTS must be numbers of parts, such as 4,5,8 or 1-5, not {wanted!r}."
        f" The parts are {text(available)}."
    )
    numbers: set[int] = set()
    for item in re.split(r"[,\s]+", wanted.strip(", ")):
        span = re.fullmatch(r"([0-9]{1,3})(?:-([0-9]{1,3}))?", item)
        if span is None:
            raise problem
        first, last = int(span[1]), int(span[2] or span[1])
        if first > last or not {first, last} <= available:
            raise problem
        numbers.update(range(first, last + 1))
    return [file for file in ordered if number(file.name) in numbers]


def refuse_doubles(files: Sequence[Path], taken: Iterable[Path]) -> None:
    """Refuses to take one of the files if another has its number, as a copy in JupyterLab does."""
    for file in (file for file in taken if file in files):
        if others := [f for f in files if f != file and number(f.name) == number(file.name)]:
            raise Problem(
                f"{others[0].name} and {file.name} are both part {number(file.name)}. Give one"
                " another number, or move it out of notebooks/."
            )


def text(numbers: Iterable[int]) -> str:
    """Writes numbers as PARTS takes them: 4-6,8."""
    spans: list[list[int]] = []
    for part in sorted(set(numbers)):
        if spans and spans[-1][-1] == part - 1:
            spans[-1].append(part)
        else:
            spans.append([part])
    return ",".join(f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans)
