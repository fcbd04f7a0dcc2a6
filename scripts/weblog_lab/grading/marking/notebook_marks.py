"""The marks of one notebook, from its first run and from follow-through."""

from nbformat import NotebookNode

from weblog_lab.grading.marking import diagnosis, journal
from weblog_lab.grading.marking.follow_through import FollowThrough, SecondVerdict
from weblog_lab.grading.marking.kernels import Ran
from weblog_lab.grading.marking.outcome import DOES_NOT_COMPILE, Outcome
from weblog_lab.grading.marking.rules import Rules
from weblog_lab.grading.marking.runner import Runner, Verdict
from weblog_lab.grading.notebooks import cells, javatext, scheme


def _names(earned: list[scheme.Share], lost: list[scheme.Share]) -> list[str]:
    """Returns the results that earn points. Of one that earns only some, it says for what."""
    flawed = {name for share in lost for name in share.variables}
    names = (
        f"the {share.aspect} of {name}" if share.aspect and name in flawed else name
        for share in earned
        for name in share.variables
    )
    return list(dict.fromkeys(names))


class NotebookMarks:
    def __init__(self, notebook: NotebookNode, released: NotebookNode, runner: Runner) -> None:
        self.notebook = notebook
        self.released = released
        self.runner = runner
        self.declared: dict[int, list[str]] = {}  # what each cell declares, by its place
        self._diagnosis = diagnosis.Diagnosis(released)
        self._faults: dict[str, str | None] = {}
        self._first: dict[str, list[Verdict]] = {}
        self._second: dict[str, SecondVerdict] = {}
        self._irreplaceable: set[str] = set()

    def run(self, rules: Rules) -> None:
        shares = [share for check in cells.checks(self.notebook) for share in rules.shares(check)]
        self.runner.attempt(lambda: self._run_cells(rules), shares)

    def _run_cells(self, rules: Rules) -> None:
        """Leaves out what can change no check."""
        self._diagnosis = diagnosis.Diagnosis(self.released)
        everything = list(enumerate(self.notebook.cells))
        last_check = max((index for index, cell in everything if cells.is_check(cell)), default=-1)
        for index, cell in everything[: last_check + 1]:
            if cells.is_check(cell):
                self._judge(index, rules.shares(cell))
            elif cell.cell_type == "code" and not cells.is_given_chart(cell):
                self._run_cell(index, cell)

    def _run_cell(self, index: int, cell: NotebookNode) -> None:
        ran = self.runner.cell(index, cell.source)
        cell.update(outputs=ran.cell.outputs, execution_count=ran.cell.execution_count)
        self._diagnosis.follow(ran, cells.exercise_at(self.notebook, index))
        self.declared[index] = ran.facts.declared
        # Asking takes a cell of its own, so it is done only if a second run may get further.
        may_recover = ran.error is not None and journal.UNANSWERED not in ran.facts.thrown
        if may_recover and len(list(javatext.statements(cell.source))) > 1:
            self.declared[index] = self.runner.declared(index, cell.source)

    def _judge(self, index: int, shares: list[scheme.Share]) -> None:
        check = self.notebook.cells[index]
        verdicts = [self.runner.share(index, share) for share in shares]
        check.outputs = [output for verdict in verdicts for output in verdict.ran.cell.outputs]
        evidence = [found for verdict in verdicts for found in verdict.ran.evidence]
        self._faults[cells.label(check)] = self._diagnosis.judge(Ran(check, evidence))
        self._first[cells.label(check)] = verdicts

    def failed(self) -> set[str]:
        no_failure = (None, diagnosis.CANNOT_TELL)
        return {label for label, fault in self._faults.items() if fault not in no_failure}

    def add(self, second: FollowThrough) -> None:
        self._irreplaceable = second.irreplaceable
        self._second = {label: found for label, found in second.verdicts.items() if found.given}

    def outcome(self) -> Outcome:
        found = Outcome(dict(self._faults), Outcome.of(self.notebook).notes)
        for label in sorted(self.failed()):
            self._credit(label, found)
        found.notes += dict.fromkeys(self._runaway_notes())
        found.notes += [
            f"{label}: {DOES_NOT_COMPILE}"
            for label in self._diagnosis.does_not_compile
            if found.faults[label]
        ]
        found.notes += [
            f"{label}: its right result is not known, so later exercises could not be given it"
            for label in sorted(self._irreplaceable)
        ]
        labels = map(cells.label, cells.checks(self.notebook))
        if unreached := [label for label in labels if label not in found.faults]:
            found.notes.append(f"{unreached[0]} and later: not run, as too much ran away")
            found.faults |= dict.fromkeys(unreached, "Not run: too many cells before it ran away.")
        return found

    def _credit(self, label: str, found: Outcome) -> None:
        """A share is earned in either run."""
        first, second = self._first[label], self._second.get(label)
        again = second.shares if second else [False] * len(first)
        earned = [v.share for v, late in zip(first, again, strict=True) if v.is_right or late]
        given = f"given the right result of {' and '.join(second.given)}" if second else ""
        if second and len(earned) == len(first):
            found.faults[label] = None
            found.remarks[label] = f"Follow-through: your code is right, {given}."
            return
        remarks = []
        if 0 < len(earned) < len(first):
            found.partial[label] = float(sum(share.fraction for share in earned))
            names = ", ".join(_names(earned, [v.share for v in first if v.share not in earned]))
            remarks.append(f"Earns its share of the points: {names or 'a part of the check'}.")
        if second and self._irreplaceable.isdisjoint(second.given):
            remarks.append(f"{'The rest' if earned else 'It'} is wrong even when {given}.")
        if remarks:
            found.remarks[label] = " ".join(remarks)

    def _runaway_notes(self) -> list[str]:
        notes = []
        for (index, _), reason in self.runner.left_out.items():
            cell = self.notebook.cells[index]
            exercise = cells.exercise_at(self.notebook, index)
            if cells.is_check(cell):
                notes.append(f"{exercise}: computing the result {reason}")
                continue
            place = f"before {exercise}" if self._diagnosis.is_given(cell) else exercise
            first_line = next(iter(cell.source.strip().splitlines()), "")[:60]
            notes.append(
                f"{place}: a cell {reason}, and was left out (it starts with `{first_line}`)"
            )
        return notes
