"""Finds the student's own mistake behind a failed check.

One failed cell leaves its variables without a value, and every later cell that uses them fails too.
So each such variable is followed back to the cell where the trouble began.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from nbformat import NotebookNode

from weblog_lab.grading.marking import journal
from weblog_lab.grading.marking.kernels import Ran
from weblog_lab.grading.notebooks import cells, javatext, scheme
from weblog_lab.runtime.execution import Check, Code

UNANSWERED = "Not answered yet."
CANNOT_TELL = "Cannot tell: this exercise has no recorded result for this log."


def has_passed(check: str, ran: Ran) -> bool:
    """Tells whether the library recorded each of a check's comparisons, and no failure."""
    compared = scheme.answer_ids(check) <= {c.answer for c in ran.evidence}
    is_whole = bool(ran.evidence) and compared and ran.error is None
    return is_whole and not any(c.has_failed for c in ran.evidence)


def _is_a_value_wrong(failures: list[Check]) -> bool:
    """A result that only lacks its cache does no harm to the exercises that use it."""
    return any(failure.code != Code.NOT_CACHED for failure in failures)


def _messages(failures: Iterable[Check]) -> list[str]:
    return [failure.message or "A check failed." for failure in failures]


@dataclass(frozen=True)
class _Error:
    text: str  # as the student would see it
    is_from_compiler: bool = False
    is_unanswered: bool = False


def is_from_compiler(failed: Ran) -> bool:
    kind = next(output.ename for output in failed.cell.outputs if output.output_type == "error")
    return kind in ("CompilationException", "IncompleteSourceException")


def _error_of(ran: Ran) -> _Error | None:
    if ran.error is None:
        return None
    return _Error(ran.error, is_from_compiler(ran), journal.UNANSWERED in ran.facts.thrown)


@dataclass(frozen=True)
class _Cause:
    """Where trouble began. The exercise is None for a cell that the student did not write."""

    exercise: str | None
    error: _Error


class Diagnosis:
    """Is told of each code cell in turn, and judges each check."""

    def __init__(self, released: NotebookNode) -> None:
        code = [(i, cell) for i, cell in enumerate(released.cells) if cell.cell_type == "code"]
        self._given = {cell.source for _, cell in code if not cells.is_answer(cell)}
        self._exercise_of = {
            name: cells.exercise_at(released, index)
            for index, cell in code
            if cells.is_answer(cell)
            for name in javatext.assigned(cell.source)
        }
        self._declared: set[str] = set()
        self._broken: dict[str, _Cause] = {}
        self._wrong: dict[str, str] = {}
        self._errors: list[_Cause] = []
        self._used: list[str] = []
        self._judged: set[str] = set()
        self.does_not_compile: list[str] = []

    def is_given(self, cell: NotebookNode) -> bool:
        """Tells whether a cell is the handout's, with nothing of the student's in it."""
        return cell.source in self._given

    def follow(self, ran: Ran, exercise: str) -> None:
        cell, error = ran.cell, _error_of(ran)
        assigned = javatext.assigned(cell.source)
        is_own = not self.is_given(cell)
        if is_own:
            self._used += javatext.names(cell.source)
        if error is None:
            for name in assigned:
                self._broken.pop(name, None)
        else:
            cause = self._earlier_cause(ran) or _Cause(exercise if is_own else None, error)
            self._broken.update(dict.fromkeys(assigned, cause))
            # A cell without points, such as 5f's chart, may follow its exercise's check.
            is_practice = exercise in self._judged
            is_result = bool(assigned) and set(assigned) <= set(self._exercise_of)
            if is_own and not (is_practice or is_result):
                self._errors.append(cause)
        self._declared.update(assigned)

    def _earlier_cause(self, ran: Ran) -> _Cause | None:
        for name in javatext.names(ran.cell.source):
            # The compiler says which name it misses. Any other is the cell's own mistake.
            is_meant = journal.NULL in ran.facts.thrown or name in ran.facts.missing
            if not is_meant or name in javatext.assigned(ran.cell.source):
                continue
            if name in self._broken:
                return self._broken[name]
            if name in self._exercise_of and name not in self._declared:
                advice = _Error(f"Declare `{name}` before you use it, under that name.")
                return _Cause(self._exercise_of[name], advice)
        return None

    def judge(self, ran: Ran) -> str | None:
        """Returns what is wrong with an exercise, or None if it is right."""
        check, error = ran.cell, _error_of(ran)
        failures = [c for c in ran.evidence if c.has_failed]
        fault: str | None = None
        if not scheme.has_visible_tests(check):
            label = cells.label(check)
            own = [c for c in (*self._broken.values(), *self._errors) if c.exercise == label]
            fault = self._describe(own[0], label, []) if own else None
        elif not has_passed(check.source, ran):
            fault = self._explain(check, failures, error)
            self._remember_wrong(check, failures)
        elif any(c.code == Code.UNDECIDED for c in ran.evidence):
            fault = CANNOT_TELL
        self._errors, self._used = [], []
        self._judged.add(cells.label(check))
        return fault

    def _remember_wrong(self, check: NotebookNode, failures: list[Check]) -> None:
        exercise = cells.label(check)
        if _is_a_value_wrong(failures):
            own = (name for name, owner in self._exercise_of.items() if owner == exercise)
            self._wrong.update(dict.fromkeys(own, exercise))

    def _explain(self, check: NotebookNode, failures: list[Check], error: _Error | None) -> str:
        exercise = cells.label(check)
        checked = [name for name in javatext.names(check.source) if name in self._exercise_of]
        causes = [self._broken[name] for name in checked if name in self._broken]
        missing = [name for name in checked if name not in self._declared]
        compared = _messages(c for c in failures if c.code != Code.NO_RESULT)
        if not causes and not compared:
            causes = self._errors
        if error and missing and not any(name in self._broken for name in checked):
            advice = f"Declare `{missing[0]}` above the check, under that name."
            return self._describe(causes[0], exercise, [advice]) if causes else advice
        if causes:
            return self._describe(causes[0], exercise, compared)
        if not failures:
            if error is None:
                return "Its check did not run to the end."
            if error.is_from_compiler:
                return "The check cannot use your variables. Keep the handout's names and types."
            # The kernel quotes the check's own line, which is not the student's.
            message = re.sub(r"(?m)^\|.*\n", "", error.text)
            return f"Your result could not be worked out:\n{message}"
        sources = dict.fromkeys(self._wrong[name] for name in self._used if name in self._wrong)
        if sources and _is_a_value_wrong(failures):
            hint = f"This depends on {' and '.join(sources)}, which is wrong too. Start there."
            return "\n".join([*_messages(failures), hint])
        return "\n".join(_messages(failures))

    def _describe(self, cause: _Cause, exercise: str, failures: list[str]) -> str:
        if cause.exercise is None:
            return (
                "This depends on the handout's own cells above it, which failed. If you changed or"
                " deleted one, compare your notebook with the handout. If not, tell your instructor."
            )
        if cause.exercise != exercise:
            state = "is not answered yet" if cause.error.is_unanswered else "has no result"
            return f"This depends on {cause.exercise}, which {state}. Start there."
        if cause.error.is_unanswered:
            return UNANSWERED
        if cause.error.is_from_compiler:
            self.does_not_compile.append(exercise)
        return "\n".join([cause.error.text, *failures])
