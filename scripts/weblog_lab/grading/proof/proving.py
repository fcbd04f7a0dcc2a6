"""The proof of all the parts of a handout or a course."""

import functools
import re
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

from nbformat import NotebookNode

from weblog_lab.grading.marking import jobs
from weblog_lab.grading.marking.runner import SharedKernel
from weblog_lab.grading.notebooks import cells, scheme
from weblog_lab.grading.proof import leaks, recording, released
from weblog_lab.grading.proof.runs import Trial
from weblog_lab.runtime.project import Problem, say
from weblog_lab.runtime.settings import KernelSettings

# What a solution's cell may take in a part of an earlier course.
_EARLIER_SECONDS = 600

Notebooks = Mapping[str, NotebookNode]


@dataclass
class Proof:
    """Notebooks are by their file name. Earlier parts, of a stored course, are only recorded."""

    solutions: Notebooks
    handouts: Notebooks
    seconds: float
    is_handout: bool
    earlier: Sequence[str] = ()
    warnings: list[str] = field(default_factory=list)

    @functools.cached_property
    def to_run(self) -> list[str]:
        """Returns the parts that have to run. If there are none, no kernel is needed."""
        return [name for name in self.solutions if self._is_proven(name) or self._is_recorded(name)]

    def search(self, folder: Path, results: Sequence[recording.Result] = ()) -> None:
        """Looks for secrets in a folder that goes out. With earlier parts, it only warns."""
        try:
            leaks.verify(folder, self.solutions, results)
        except Problem as leak:
            if not self.earlier:
                raise
            self.warnings.append(str(leak))

    def run(self, logs: Sequence[KernelSettings]) -> list[recording.Result]:
        """Returns what was recorded on all the logs."""
        if not self.to_run:
            return []
        on = " and on ".join(str(log.dataset_name) for log in logs)
        say(f"Trying {', '.join(self.to_run)} on {on} ...")
        with jobs.pool(min(jobs.count(), len(logs))) as pool:
            results = [result for found in pool.map(self._run_on, logs) for result in found]
        self._refuse_empty(results, on)
        return results

    def _refuse_empty(self, results: Sequence[recording.Result], logs: str) -> None:
        empty = {result["answer"] for result in results}
        empty -= {result["answer"] for result in results if not _says_nothing(result["value"])}
        for name in filter(self._is_proven, self.solutions):
            for check in filter(cells.points, cells.checks(self.solutions[name])):
                if found := scheme.answer_ids(check.source) & empty:
                    raise Problem(
                        f"{name}, the check of {cells.label(check)}: the result {min(found)} is empty, or only a schema,"
                        f" on {logs}, so many a wrong answer would pass. Mend the solution or the task."
                    )

    def _is_recorded(self, name: str) -> bool:
        return recording.is_needed(self.solutions[name])

    def _is_proven(self, name: str) -> bool:
        solution = self.solutions[name]
        is_new = name not in self.earlier and not released.is_unchanged(solution)
        return is_new and cells.is_graded(solution)

    def _run_on(self, log: KernelSettings) -> list[recording.Result]:
        trials = {
            name: Trial(
                name,
                self.solutions[name],
                str(log.dataset_name),
                _EARLIER_SECONDS if name in self.earlier else self.seconds,
                self.is_handout,
                self.warnings if name in self.earlier else None,
            )
            for name in self.to_run
        }
        with tempfile.TemporaryDirectory(prefix="weblog-") as scratch:
            log = replace(log, recorded=f"{scratch}/recorded.jsonl", hides_charts=True, master="")
            results = recording.record([trials[n] for n in filter(self._is_recorded, trials)], log)
            with closing(SharedKernel(log)) as kernel:
                for name in filter(self._is_proven, trials):
                    trials[name].solve(kernel, self.handouts[name])
                    trials[name].leave_open(kernel, self.handouts[name])
        return results


def _says_nothing(value: object) -> bool:
    """A DataFrame's toString() gives only its columns, as in [path: string, count: bigint]."""
    return value in ([], "") or (isinstance(value, str) and bool(re.match(r"\[\w+: [a-z]+", value)))
