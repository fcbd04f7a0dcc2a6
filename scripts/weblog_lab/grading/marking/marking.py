"""Marks a student's notebooks: runs them, and judges each check by the evidence that it leaves."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Self

from nbformat import NotebookNode

from weblog_lab.grading.marking import diagnosis, outcome
from weblog_lab.grading.marking.follow_through import FollowThrough, SecondVerdict
from weblog_lab.grading.marking.kernels import Kernel
from weblog_lab.grading.marking.outcome import Outcome as Outcome
from weblog_lab.grading.marking.runner import Runner, SharedKernel, Verdict
from weblog_lab.grading.notebooks import cells, replies, scheme
from weblog_lab.runtime.settings import KernelSettings

CELL_SECONDS = 60

_AS_SAVED = "As the student saved it. The other cells ran on the grading log, whose events differ."
_ON_THE_SAMPLE = (
    "No picture was saved, so this ran on the handout's sample log, and the other cells on the"
    " grading log. If the student had another log, or another release's sample, their events differ."
)
_ON_THE_GRADING_LOG = (
    "No picture was saved, so this ran on the grading log. The reply is about the student's own"
    " log: do not hold the one against the other."
)

# The outputs of some cells, by their place in the notebook.
Outputs = dict[int, list[NotebookNode]]


def mark_submission(
    notebooks: Mapping[str, NotebookNode],
    released: Mapping[str, NotebookNode],
    kernel_settings: KernelSettings,
    seconds: float,
) -> None:
    """Marks one student's notebooks in place. Both mappings are by the part's name.

    All that it finds is in the notebooks' outputs, and in their metadata under weblog_lab.
    """
    for_reading = {
        part: _for_reading(book, kernel_settings, seconds) for part, book in notebooks.items()
    }
    with Marker(kernel_settings, seconds) as marker:
        sheets = [marker.run(notebook, released[part]) for part, notebook in notebooks.items()]
        # Last, so that no cell whose output is kept runs after a right result was in the JVM.
        for sheet in sheets:
            marker.follow_through(sheet)
    for sheet in sheets:
        sheet.outcome().write(sheet.notebook)
    for part, outputs in for_reading.items():
        for index, shown in outputs.items():
            notebooks[part].cells[index].outputs = shown


def _for_reading(
    notebook: NotebookNode, kernel_settings: KernelSettings, seconds: float
) -> Outputs:
    """A reply is about the student's own log, so the chart that goes with it must be too.

    The only outputs that a restored notebook has are such charts, as they were saved.
    """
    shown: Outputs = {}
    unsaved: list[int] = []
    for places in replies.shown_code(notebook).values():
        saved = {index: notebook.cells[index].outputs for index in places}
        shown |= {i: [outcome.printed(_AS_SAVED), *found] for i, found in saved.items() if found}
        if not any(saved.values()):
            unsaved += places
    if unsaved and kernel_settings.is_grading:
        shown |= _drawn_again(notebook, unsaved, kernel_settings, seconds)
    return shown


def _drawn_again(
    notebook: NotebookNode, places: list[int], kernel_settings: KernelSettings, seconds: float
) -> Outputs:
    drawing = replace(kernel_settings, hides_charts=False, master="")
    caption = _ON_THE_GRADING_LOG
    if sample := kernel_settings.handout_log:
        drawing = replace(drawing, log=sample, dataset_name="the handout's sample")
        caption = _ON_THE_SAMPLE
    shared = SharedKernel(lambda: Kernel(drawing))
    runner = Runner(shared, seconds)
    drawn: Outputs = {}

    def run_cells() -> None:
        for index, cell in enumerate(notebook.cells[: max(places) + 1]):
            if cell.cell_type == "code" and not cells.is_check(cell):
                drawn[index] = [outcome.printed(caption), *runner.cell(index, cell.source).outputs]

    try:
        runner.attempt(run_cells)
    finally:
        shared.close()
    return {index: drawn[index] for index in places if index in drawn}


class Marker:
    """Marks the notebooks of one student. By release 0.2's rules, an exercise is all or nothing."""

    def __init__(self, kernel_settings: KernelSettings, seconds: float) -> None:
        plain = replace(kernel_settings, hides_charts=True, master="")
        self._shared = SharedKernel(lambda: Kernel(plain))
        self._seconds = seconds
        self._is_all_or_nothing = kernel_settings.rules == "2"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._shared.close()

    def run(self, notebook: NotebookNode, released: NotebookNode) -> "Sheet":
        """Runs the notebook as it is, and fills its cells' outputs in."""
        sheet = Sheet(notebook, released, Runner(self._shared, self._seconds))
        sheet.run(self._is_all_or_nothing)
        return sheet

    def follow_through(self, sheet: "Sheet") -> None:
        """Runs nothing unless a failed exercise builds on another."""
        failed = sheet.failed()
        if self._is_all_or_nothing or len(failed) < 2:
            return
        second = FollowThrough(sheet.notebook, sheet.released, failed)
        if second.hopeful:
            second.run(Runner(self._shared, self._seconds), sheet.runner.left_out)
            sheet.add(second)


class Sheet:
    """The marks of one notebook."""

    def __init__(self, notebook: NotebookNode, released: NotebookNode, runner: Runner) -> None:
        self.notebook = notebook
        self.released = released
        self.runner = runner
        self._diagnosis = diagnosis.Diagnosis(released)
        self._faults: dict[str, str | None] = {}
        self._first: dict[str, list[Verdict]] = {}
        self._second: dict[str, SecondVerdict] = {}
        self._irreplaceable: set[str] = set()

    def run(self, is_all_or_nothing: bool) -> None:
        self.runner.attempt(lambda: self._run_cells(is_all_or_nothing))

    def _run_cells(self, is_all_or_nothing: bool) -> None:
        """Leaves out what can change no check."""
        self._diagnosis = diagnosis.Diagnosis(self.released)
        everything = list(enumerate(self.notebook.cells))
        last_check = max((index for index, cell in everything if cells.is_check(cell)), default=-1)
        for index, cell in everything[: last_check + 1]:
            if cells.is_check(cell):
                self._judge(index, scheme.whole(cell) if is_all_or_nothing else scheme.shares(cell))
            elif cell.cell_type == "code" and not cells.is_given_chart(cell):
                ran = self.runner.cell(index, cell.source)
                cell.update(outputs=ran.outputs, execution_count=ran.execution_count)
                self._diagnosis.ran(cell, cells.exercise_at(self.notebook, index))

    def _judge(self, index: int, shares: list[scheme.Share]) -> None:
        check = self.notebook.cells[index]
        verdicts = [self.runner.share(index, share) for share in shares]
        check.outputs = [output for verdict in verdicts for output in verdict.ran.outputs]
        evidence = [found for verdict in verdicts for found in verdict.evidence]
        self._faults[cells.label(check)] = self._diagnosis.judge(check, evidence)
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
            f"{label}: a cell does not compile"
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
            names = ", ".join(name for share in earned for name in share.variables)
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
