"""Has nbgrader make the students' version of a course's notebooks."""

import logging
import re
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.converters import GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets.config.loader import Config

from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.platforms.exchange import ASSIGNMENT
from weblog_lab.runtime.project import Problem, shown


def generate(config: Config) -> None:
    directory = CourseDirectory(config=config, assignment_id=ASSIGNMENT)
    errors = _Errors()
    log = logging.Logger("nbgrader")
    log.addHandler(errors)
    try:
        _GenerateAssignment(directory, config=config, log=log, force=True).start()
    except NbGraderException as error:
        raise Problem(f"The notebooks cannot be handed out: {errors.cause or error}") from None


def refuse_other_exercises(book: Gradebook, solutions: Mapping[Path, NotebookNode]) -> None:
    """Once a part has marks, nbgrader can neither add a cell to it nor remove one."""
    graded = {n.name: n for own in book.assignments for n in own.notebooks if n.submissions}
    for file, solution in solutions.items():
        if (part := graded.get(file.stem)) is None:
            continue
        had = {cell.name for cell in (*part.grade_cells, *part.solution_cells, *part.task_cells)}
        has = {cells.label(c) for c in solution.cells if cells.is_scored(c) or cells.is_answer(c)}
        if had - has:
            raise Problem(
                f"{shown(file)} has lost {', '.join(sorted(had - has))}, and work on it is graded"
                " already. Put the cells back. To withdraw an exercise, give it 0 points, as in"
                " // CHECK 4b: 0 points"
            )
        if has - had:
            raise Problem(
                f"{shown(file)} has gained {', '.join(sorted(has - had))}, and work on it is graded"
                " already. Take the cells out, and add them as a new part or in a new OUT."
            )


class _GenerateAssignment(GenerateAssignment):
    def init_notebooks(self) -> None:
        """nbgrader would take the course's path for a glob, which fails on a name like [fall]."""
        folder = self._format_source(ASSIGNMENT, ".")
        self.assignments = {folder: [f"{folder}/{f.name}" for f in Path(folder).glob("*.ipynb")]}

    def _clean_old_notebooks(self, assignment_id: str, student_id: str) -> None:
        """nbgrader would refuse other parts once there are submissions."""
        names = {Path(file).stem for file in self.notebooks}
        with Gradebook(self.coursedir.db_url, ASSIGNMENT) as book:
            for notebook in list(book.find_assignment(assignment_id).notebooks):
                if notebook.name not in names:
                    book.remove_notebook(notebook.name, assignment_id)


class _Errors(logging.Handler):
    """nbgrader logs the cause of a failure, and raises an exception that lacks it."""

    cause = ""

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage().startswith("Traceback"):
            self.cause = re.split(r"\n(?=\S)", record.getMessage().strip(), maxsplit=1)[-1]
