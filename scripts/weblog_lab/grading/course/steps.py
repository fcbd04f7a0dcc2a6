"""The preprocessors that fit nbgrader to this lab. A course's nbgrader_config.py names them."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.preprocessors import ClearSolutions, NbGraderPreprocessor
from traitlets import Instance, Integer, Unicode

from weblog_lab.grading.marking.marker import CELL_SECONDS
from weblog_lab.grading.notebooks import cells, replies, withheld
from weblog_lab.grading.sandbox import containment
from weblog_lab.runtime import execution
from weblog_lab.runtime.settings import KernelSettings

Resources = dict[str, Any]


def _same_part(folder: str, resources: Resources) -> NotebookNode:
    return execution.read(Path(folder, f"{resources['nbgrader']['notebook']}.ipynb"))


def _as_graded(released: str, source: str, resources: Resources) -> NotebookNode:
    notebooks = (_same_part(folder, resources) for folder in (released, source))
    return withheld.with_hidden_tests(*notebooks)


class StubSolutions(ClearSolutions):
    """Puts a call in each solution's place that compiles for any type, and shows the points."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        self._notebook = nb
        by_hand = [
            cell for cell in nb.cells if cells.is_marked_by_hand(cell) and cells.points(cell)
        ]
        for check in [*cells.checks(nb), *by_hand]:
            points = cells.points(check)
            worth = {0.0: "No points", 1.0: "1 point"}.get(points, f"{points:g} points")
            heading = re.compile(rf"(?m)^(#+ \({re.escape(cells.label(check))}\).*)$")
            headed = [c for c in nb.cells if c.cell_type == "markdown" and heading.search(c.source)]
            if headed:
                headed[0].source = heading.sub(rf"\1\n\n**{worth}**", headed[0].source, count=1)
            elif cells.is_check(check):
                check.source = f"// {worth}\n{check.source}"
        result: tuple[NotebookNode, Resources] = super().preprocess(nb, resources)
        return result

    def preprocess_cell(
        self, cell: NotebookNode, resources: Resources, cell_index: int
    ) -> tuple[NotebookNode, Resources]:
        exercise = cells.exercise_at(self._notebook, cell_index)
        self.code_stub = {"java": f'todo("{exercise}"); // YOUR CODE HERE'}
        result: tuple[NotebookNode, Resources] = super().preprocess_cell(
            cell, resources, cell_index
        )
        return result


class Withhold(NbGraderPreprocessor):
    """Takes out the hidden tests, some hints, and the pictures of all text that has gone."""

    hints = Integer(withheld.ALL_HINTS, help="how many hints a task keeps").tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        withheld.hide_tests(nb)
        withheld.keep_hints(nb, self.hints)
        withheld.drop_unused_pictures(nb)
        return nb, resources


class RestoreChecks(NbGraderPreprocessor):
    """Undoes what was done to the check cells: edits, copies, moves and deletion."""

    released = Unicode(help="the folder of the notebooks as they were handed out").tag(config=True)
    source = Unicode(help="the folder of the notebooks with their solutions").tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        return cells.restored(nb, _as_graded(self.released, self.source, resources)), resources


class Mark(NbGraderPreprocessor):
    """Takes the place of nbgrader's Execute, and keeps its findings in the notebook's metadata."""

    released = Unicode(help="the folder of the notebooks as they were handed out").tag(config=True)
    source = Unicode(help="the folder of the notebooks with their solutions").tag(config=True)
    kernel_settings = Instance(KernelSettings, (), help="the log and rules").tag(config=True)
    seconds = Integer(CELL_SECONDS, help="the time that a cell may take").tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        if cells.worth(nb):
            part = resources["nbgrader"]["notebook"]
            released = {part: _as_graded(self.released, self.source, resources)}
            kernel_settings = replace(self.kernel_settings, is_grading=True)
            with containment.chosen(kernel_settings, self.seconds) as contained:
                if contained.notice:
                    self.log.warning(contained.notice)
                contained.mark({part: nb}, released)
        return nb, resources


class ShowRubrics(NbGraderPreprocessor):
    """Puts the rubrics into the notebook that Formgrader shows."""

    source = Unicode(help="the folder of the notebooks with their solutions").tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        replies.show_rubrics(nb, _same_part(self.source, resources))
        return nb, resources


class HideRubrics(NbGraderPreprocessor):
    """Takes them out again, and the hidden tests, where nbgrader makes the student's feedback."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        replies.hide_rubrics(nb)
        withheld.hide_tests(nb)
        return nb, resources
