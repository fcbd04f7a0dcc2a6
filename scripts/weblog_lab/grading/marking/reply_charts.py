"""The charts that go with a reply, for the person who marks it."""

from contextlib import closing
from dataclasses import replace

from nbformat import NotebookNode

from weblog_lab.grading.marking import outcome
from weblog_lab.grading.marking.runner import Runner, SharedKernel
from weblog_lab.grading.notebooks import cells, replies
from weblog_lab.runtime.settings import KernelSettings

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


def outputs(notebook: NotebookNode, kernel_settings: KernelSettings, seconds: float) -> Outputs:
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
    shared = SharedKernel(drawing)
    runner = Runner(shared, seconds)
    drawn: Outputs = {}

    def run_cells() -> None:
        for index, cell in enumerate(notebook.cells[: max(places) + 1]):
            if cell.cell_type == "code" and not cells.is_check(cell):
                drawn[index] = [
                    outcome.printed(caption),
                    *runner.cell(index, cell.source).cell.outputs,
                ]

    with closing(shared):
        runner.attempt(run_cells)
    return {index: drawn[index] for index in places if index in drawn}
