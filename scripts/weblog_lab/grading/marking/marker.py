"""Marks a student's notebooks: runs them, and judges each check by the evidence that it leaves."""

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import replace

from nbformat import NotebookNode

from weblog_lab.grading.marking import reply_charts, rules
from weblog_lab.grading.marking.follow_through import FollowThrough
from weblog_lab.grading.marking.notebook_marks import NotebookMarks
from weblog_lab.grading.marking.runner import Runner, SharedKernel
from weblog_lab.runtime.settings import KernelSettings

CELL_SECONDS = 60


def mark_submission(
    notebooks: Mapping[str, NotebookNode],
    released: Mapping[str, NotebookNode],
    kernel_settings: KernelSettings,
    seconds: float,
    on_part: Callable[[str], None] = lambda _: None,
) -> None:
    """Marks one student's notebooks in place. Both mappings are by the part's name.

    All that it finds is in the notebooks' outputs, and in their metadata under weblog_lab.
    """
    for_reading = {
        part: reply_charts.outputs(book, kernel_settings, seconds)
        for part, book in notebooks.items()
    }
    with closing(Marker(kernel_settings, seconds)) as marker:
        marked = []
        for part, notebook in notebooks.items():
            marked.append(marker.run(notebook, released[part]))
            on_part(part)
        # Last, so that no cell whose output is kept runs after a right result was in the JVM.
        for marks in marked:
            marker.follow_through(marks)
    for marks in marked:
        marks.outcome().write(marks.notebook)
    for part, outputs in for_reading.items():
        for index, shown in outputs.items():
            notebooks[part].cells[index].outputs = shown


class Marker:
    """Marks the notebooks of one student."""

    def __init__(self, kernel_settings: KernelSettings, seconds: float) -> None:
        plain = replace(kernel_settings, hides_charts=True, master="")
        self._shared = SharedKernel(plain)
        self._seconds = seconds
        self._rules = rules.numbered(int(kernel_settings.rules or rules.Rules.number))

    def close(self) -> None:
        self._shared.close()

    def run(self, notebook: NotebookNode, released: NotebookNode) -> NotebookMarks:
        """Runs the notebook as it is, and fills its cells' outputs in."""
        marks = NotebookMarks(notebook, released, Runner(self._shared, self._seconds))
        marks.run(self._rules)
        return marks

    def follow_through(self, marks: NotebookMarks) -> None:
        """Runs nothing unless a failed exercise builds on another."""
        failed = marks.failed()
        if not self._rules.has_follow_through or len(failed) < 2:
            return
        second = FollowThrough(marks.notebook, marks.released, marks.declared, failed)
        if second.hopeful:
            second.run(Runner(self._shared, self._seconds), marks.runner.left_out)
            marks.add(second)
