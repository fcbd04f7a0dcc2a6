"""Runs an instructor's notebook with its solutions and without, and refuses what goes wrong."""

import re
from collections.abc import Callable

from nbformat import NotebookNode

from weblog_lab.grading.marking import diagnosis
from weblog_lab.grading.marking.kernels import Ran
from weblog_lab.grading.marking.runner import Runner, SharedKernel, Verdict
from weblog_lab.grading.notebooks import cells, javatext, markers, scheme, withheld
from weblog_lab.runtime.project import Problem

_MISSING_FILE = re.compile(r"PATH_NOT_FOUND|NoSuchFile|FileNotFound|does not exist")

# Spark then has its rows in another order, which shows a result that is one of several right ones.
_OTHER_PARTITIONS = 'weblog.Lab.startLocal().conf().set("spark.sql.shuffle.partitions", 7);'


class Trial:
    """One notebook on one log. The students' version has the same cells, in the same places.

    If it is given a list of warnings, a cell that fails is added to those, and not refused.
    """

    def __init__(
        self,
        name: str,
        solution: NotebookNode,
        log: str,
        seconds: float,
        is_handout: bool,
        warnings: list[str] | None = None,
    ) -> None:
        self._warnings = warnings
        self._name = name
        self._solution = solution
        self._log = log
        self._seconds = seconds
        self._is_handout = is_handout
        self._declared: dict[int, set[str]] = {}  # by the place of the solution's cell

    def record(self, kernel: SharedKernel) -> None:
        """Runs the solutions in a kernel that writes down whatever is compared with recorded(...)."""

        def step(runner: Runner, index: int) -> None:
            cell = self._solution.cells[index]
            if scheme.calls_recorded(cell):
                self._want_full_marks(runner, index, cell, is_recorded=False)
            elif not cells.is_check(cell):
                self._run_solution_cell(runner, index)

        self._each_code_cell(kernel, step, self._solution)

    def solve(self, kernel: SharedKernel, released: NotebookNode) -> None:
        """Wants full marks for each solution, and none before its first cell has run."""
        checks_ahead = self._checks_by_first_answer()
        code = "\n".join(cell.source for cell in self._solution.cells if cell.cell_type == "code")

        def step(runner: Runner, index: int) -> None:
            cell = self._solution.cells[index]
            if check := checks_ahead.get(index):
                if "partition" not in code.lower():
                    runner.cell(index, _OTHER_PARTITIONS)
                self._want_no_points(runner, check, "before its answer has run")
            if not cells.is_check(cell):
                self._run_solution_cell(runner, index)
                return
            if withheld.hidden_tests(cell.source):
                self._want_full_marks(runner, index, released.cells[index], is_recorded=True)
            self._want_full_marks(runner, index, cell, is_recorded=True)

        self._each_code_cell(kernel, step, self._solution, released)

    def leave_open(self, kernel: SharedKernel, released: NotebookNode) -> None:
        """Runs the students' version as they get it. Call it after solve."""
        answers = [index for index, cell in enumerate(released.cells) if cells.is_answer(cell)]
        unanswered = set().union(*(self._declared.get(index, ()) for index in answers))
        untold = unanswered - self._told(released)

        def step(runner: Runner, index: int) -> None:
            cell = self._solution.cells[index]
            if cells.is_answer(cell):
                runner.cell(index, released.cells[index].source)
                return
            used = javatext.words(cell.source) - self._declared.get(index, set())
            if cells.is_check(cell):
                failed = self._want_no_points(runner, index, "for an empty answer")
            else:
                ran = runner.cell(index, cell.source)
                failed = [ran] if _has_failed(cell, ran) else []
            if failed and (names := sorted(used & untold)):
                raise self._refusal(
                    index,
                    f"it needs `{names[0]}`, which only your solution makes. Name it in the task,"
                    " or declare it above // BEGIN SOLUTION.",
                )
            if failed and diagnosis.is_from_compiler(failed[0]) and used.isdisjoint(unanswered):
                raise self._refusal(
                    index,
                    "it does not compile without your solution. Move what it needs, such as an"
                    f" import, above // BEGIN SOLUTION.\n{failed[0].error}",
                )
            if failed:
                unanswered.update(self._declared.get(index, ()))

        self._each_code_cell(kernel, step, self._solution)

    def _told(self, released: NotebookNode) -> set[str]:
        """Returns the names that students read in a task, or that their cells declare."""
        told: set[str] = set()
        for index, cell in enumerate(released.cells):
            is_given_code = cell.cell_type == "code" and not cells.is_answer(cell)
            told |= (
                self._declared.get(index, set())
                if is_given_code
                else set(re.findall(r"\w+", cell.source))
            )
        return told

    def _each_code_cell(
        self, kernel: SharedKernel, step: Callable[[Runner, int], None], *versions: NotebookNode
    ) -> None:
        runner = Runner(kernel, self._seconds)
        places = [i for i, cell in enumerate(self._solution.cells) if cell.cell_type == "code"]
        left = list(places)

        def run_cells() -> None:
            left[:] = places
            while left:
                step(runner, left[0])
                left.pop(0)

        checks = (check for version in versions for check in cells.checks(version))
        runner.attempt(run_cells, [share for check in checks for share in scheme.shares(check)])
        if left:
            raise self._refusal(left[0], "the notebook is out of time here. Split the part.")

    def _checks_by_first_answer(self) -> dict[int, int]:
        """Returns the place of each check, by that of the first answer cell since the last check."""
        found: dict[int, int] = {}
        answers: list[int] = []
        for index, cell in enumerate(self._solution.cells):
            if cells.is_check(cell):
                found |= dict.fromkeys(answers[:1], index)
                answers = []
            elif cells.is_answer(cell) and cell.cell_type == "code":
                answers.append(index)
        return found

    def _is_withdrawn(self, index: int) -> bool:
        """A course may have taken an exercise's points away just because it is broken."""
        exercise = cells.exercise_at(self._solution, index)
        return not self._is_handout and cells.worth(self._solution).get(exercise) == 0

    def _run_solution_cell(self, runner: Runner, index: int) -> None:
        cell = self._solution.cells[index]
        ran = runner.cell(index, cell.source)
        self._declared[index] = {*ran.facts.declared, *javatext.views(cell.source)}
        if _has_failed(cell, ran) and not self._is_withdrawn(index):
            cure = "Mend the cell, or put back what it needs. If it is meant to fail, tag it raises-exception."
            if "timed out" in str(ran.error):
                cure = "Students have no more time. Make it quicker, or give more with TIMEOUT=."
            if _MISSING_FILE.search(str(ran.error)):
                cure = (
                    'Put the files that it reads in notebooks/data/, and name them as "data/...".'
                )
            refusal = self._refusal(index, f"it fails on {self._log}:\n{ran.error}\n{cure}")
            if self._warnings is None:
                raise refusal
            self._warnings.append(str(refusal))

    def _want_full_marks(
        self, runner: Runner, index: int, check: NotebookNode, is_recorded: bool
    ) -> None:
        for share in scheme.shares(check):
            verdict = runner.share(index, share)
            if not (verdict.is_right or self._is_withdrawn(index)):
                messages = (found.message for found in verdict.ran.evidence if found.message)
                cause = verdict.ran.error or "\n".join(messages) or "Not all of its tests ran."
                raise self._refusal(
                    index,
                    f"your solution of {cells.label(check)} fails this check on {self._log}:"
                    f"\n{cause}\n{_cure(verdict, cells.label(check), is_recorded)}",
                )

    def _want_no_points(self, runner: Runner, index: int, when: str) -> list[Ran]:
        """Returns the runs of the check that ended in an error."""
        check = self._solution.cells[index]
        verdicts = [runner.share(index, share) for share in scheme.shares(check)]
        if cells.points(check) and any(verdict.is_right for verdict in verdicts):
            raise self._refusal(
                index,
                f"{cells.label(check)} gives points {when}, on {self._log}. See that the solution"
                " stands between // BEGIN SOLUTION and // END SOLUTION, that each share tests this"
                " exercise's own result, and that the right result is not 0 or false.",
            )
        return [verdict.ran for verdict in verdicts if verdict.ran.error]

    def _refusal(self, index: int, cause: str) -> Problem:
        return Problem(f"{markers.place(self._name, self._solution, index)}: {cause}")


def _has_failed(cell: NotebookNode, ran: Ran) -> bool:
    return ran.error is not None and "raises-exception" not in cell.metadata.get("tags", [])


def _cure(verdict: Verdict, label: str, is_recorded: bool) -> str:
    methods = {result.method for result in scheme.results(verdict.share.code)}
    recorded = f'recorded("{label}"), which stands for what your solution gives'
    if "answer" in methods:
        return f"answer(...) knows only the lab's own tasks. For yours, compare with {recorded}."
    if verdict.ran.error or not is_recorded:
        return "Mend the check or the solution."
    if "recorded" in methods:
        return "Two runs gave two results. Sort before a limit or recordedInOrder, and break ties."
    return f"Grading uses another log, so a typed-in value will not do. Compare with {recorded}."
