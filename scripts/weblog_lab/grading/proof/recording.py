"""Records what the solutions of an instructor's own exercises give, for their checks."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from weblog_lab.grading.marking.runner import SharedKernel
from weblog_lab.grading.notebooks import cells, scheme
from weblog_lab.grading.proof.runs import Trial
from weblog_lab.runtime.project import Problem
from weblog_lab.runtime.settings import KernelSettings

# A line of the file, as RecordedResults.java writes it.
Result = dict[str, Any]


def is_needed(notebook: NotebookNode) -> bool:
    return any(map(scheme.calls_recorded, cells.checks(notebook)))


def record(trials: Sequence[Trial], log: KernelSettings) -> list[Result]:
    """Fills the log's file of recorded results, and returns them."""
    file = Path(str(log.recorded))
    file.write_text("")
    with closing(SharedKernel(replace(log, is_recording=True))) as kernel:
        for trial in trials:
            trial.record(kernel)
    results = list(map(json.loads, dict.fromkeys(file.read_text("utf-8").split("\n")[:-1])))
    answers = Counter(result["answer"] for result in results)
    if twice := [answer for answer, count in answers.items() if count > 1]:
        raise Problem(
            f'Two different results are checked against recorded("{twice[0]}").'
            f' Give each its own id, such as "{twice[0]}.rows".'
        )
    return results


def key(result: Result) -> tuple[str, str]:
    """Is the same for two lines that have the same value for the same answer."""
    return result["answer"], result["seal"]["anyOrder"][0]


def fixed(results: Sequence[Result]) -> list[Result]:
    """Returns those that are the same on two logs, and so most likely on the grading log too."""
    seals = Counter(map(key, results))
    answers = {answer for (answer, _), count in seals.items() if count > 1}
    return [result for result in results if result["answer"] in answers]


def for_students(results: Sequence[Result], released: Iterable[NotebookNode]) -> list[Result]:
    """Leaves out those of hidden tests. Of a fixed result it keeps only the seal."""
    checks = (check for notebook in released for check in cells.checks(notebook))
    visible = set().union(*(scheme.answer_ids(check.source) for check in checks))
    secret = {result["answer"] for result in fixed(results)}
    sealed = {"value": None, "original": None}
    return [
        result | sealed if result["answer"] in secret else result
        for result in results
        if result["answer"] in visible
    ]


def write(results: Iterable[Result], file: Path) -> None:
    file.write_text("".join(f"{json.dumps(result)}\n" for result in results))
