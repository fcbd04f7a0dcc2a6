"""Records what the solutions of an instructor's own exercises give, for their checks."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from weblog_lab.grading.marking.marker import Marker
from weblog_lab.grading.notebooks import cells, scheme
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import Problem, replacing, say
from weblog_lab.runtime.settings import KernelSettings

_SOLUTION_SECONDS = 600


def needing_records(files: Iterable[Path]) -> list[Path]:
    """Returns the notebooks that have a check against a recorded result."""
    return [
        file
        for file in files
        if any(map(scheme.calls_recorded, cells.checks(execution.read(file))))
    ]


def record(solutions: Sequence[Path], logs: Iterable[KernelSettings], target: Path) -> None:
    """Runs the solutions on each log, and keeps what they return."""
    lines: list[str] = []
    with replacing(target) as fresh:
        for log in logs:
            say(f"Recording the results of your own exercises on {log.dataset_name} ...")
            fresh.write_text("")
            settings = replace(log, recorded=str(fresh), is_recording=True)
            with closing(Marker(settings, _SOLUTION_SECONDS)) as marker:
                for file in solutions:
                    _run_solution(marker, file)
            found = list(dict.fromkeys(fresh.read_text("utf-8").split("\n")[:-1]))
            answers = Counter(json.loads(line)["answer"] for line in found)
            if twice := [answer for answer, count in answers.items() if count > 1]:
                raise Problem(
                    f'Two different results are checked against recorded("{twice[0]}").'
                    f' Give each its own id, such as "{twice[0]}.rows".'
                )
            lines += found
        fresh.write_text("".join(f"{line}\n" for line in lines), "utf-8")


def _run_solution(marker: Marker, file: Path) -> None:
    notebook = execution.read(file)
    outcome = marker.run(notebook, execution.read(file)).outcome()
    for check in cells.checks(notebook):
        fault = outcome.faults[cells.label(check)]
        if fault and scheme.calls_recorded(check):
            raise Problem(f"The solution of {cells.label(check)} in {file.name} fails:\n{fault}")
