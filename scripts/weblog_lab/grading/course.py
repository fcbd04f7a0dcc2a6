"""An nbgrader course folder with the lab as its one assignment."""

import json
import logging
import os
import re
import secrets
import shutil
import sys
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.converters import Autograde, GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets.config.loader import Config, PyFileConfigLoader

from weblog_lab.grading import cells, marking
from weblog_lab.runtime import dataset, execution, jvm, kernel, library
from weblog_lab.runtime.project import SCRIPTS, Problem, digest, parts, replacing, shown

ASSIGNMENT = "weblog-lab"
FORMAT = 1

# Less than half the sample, so that no count of hosts or 404s can equal the sample's by chance.
_LINES = 40_000
_PATH = f"sys.path.insert(0, {str(SCRIPTS)!r})  # weblog-lab"
_CONFIG = f"""\
# Lets nbgrader's own commands and Formgrader grade as make grade does. Add your settings below.
import os
import sys

{_PATH}
from weblog_lab.grading.course import configure

c = get_config()
configure(c, os.path.dirname(os.path.abspath(__file__)))
"""


def configure(c: Config, root: str) -> None:
    """Sets nbgrader up for a course folder. Courses that users keep call this by name."""
    course = Course(Path(root))
    # nbgrader starts alembic by name when it makes a gradebook.
    tools = str(Path(sys.executable).parent)
    if tools not in os.environ["PATH"].split(os.pathsep):
        os.environ["PATH"] = os.pathsep.join([tools, os.environ["PATH"]])
    steps = "weblog_lab.grading.steps"
    own = "nbgrader.preprocessors"
    c.CourseDirectory.root = root
    c.CourseDirectory.course_id = ASSIGNMENT
    c.GenerateAssignment.preprocessors = [
        f"{steps}.StubSolutions" if step.__name__ == "ClearSolutions" else step
        for step in GenerateAssignment.class_traits()["preprocessors"].default()
        if step.__name__ not in ("InstantiateTests", "ClearHiddenTests")
    ]
    c.Autograde.sanitize_preprocessors = [f"{steps}.RestoreChecks", f"{own}.CheckCellMetadata"]
    c.Autograde.autograde_preprocessors = [
        f"{steps}.Mark",
        f"{own}.LimitOutput",
        f"{own}.SaveAutoGrades",
        f"{own}.AssignLatePenalties",
    ]
    c.RestoreChecks.released = str(course.release)
    if course.settings_file.exists():
        c.Mark.variables = course.dataset().variables()
        c.Mark.seconds = course.settings()["seconds"]
        kernel.install()


class Course:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.source = root / "source" / ASSIGNMENT
        self.release = root / "release" / ASSIGNMENT
        self.settings_file = root / "course.json"
        self._log = logging.Logger("nbgrader")

    def submitted(self, student_id: str) -> Path:
        return self.root / "submitted" / student_id / ASSIGNMENT

    def autograded(self, student_id: str) -> Path:
        return self.root / "autograded" / student_id / ASSIGNMENT

    def gradebook(self) -> Gradebook:
        return Gradebook(f"sqlite:///{self.root / 'gradebook.db'}", ASSIGNMENT)

    def settings(self) -> dict[str, Any]:
        try:
            settings: dict[str, Any] = json.loads(self.settings_file.read_text())
        except ValueError as error:
            raise Problem(f"{shown(self.settings_file)} is damaged: {error}") from None
        if settings.get("format") != FORMAT:
            raise Problem(f"{shown(self.settings_file)} is from a later release of weblog-lab.")
        return settings

    def settle(self, log: str | None, seconds: int | None) -> None:
        """Draws the seed if the course is new, and keeps a LOG or TIMEOUT that was given."""
        fresh_course: dict[str, Any] = {
            "format": FORMAT,
            "seed": 2 + secrets.randbelow(10**11),
            "log": None,
        }
        settings = self.settings() if self.settings_file.exists() else fresh_course
        settings["log"] = log or settings["log"]
        settings["seconds"] = seconds or settings.get("seconds", marking.CELL_SECONDS)
        with replacing(self.settings_file) as fresh:
            fresh.write_text(json.dumps(settings, indent=1))
            fresh.chmod(0o600)
        if settings["log"]:
            jvm.call("probe", settings["log"])
        elif not Path(self.dataset().location).exists():
            dataset.generate(Path(self.dataset().location), _LINES, settings["seed"])
        config = self.root / "nbgrader_config.py"
        text = config.read_text() if config.exists() else _CONFIG
        # The course may outlive the folder of the release that it was made with.
        config.write_text(re.sub(r"(?m)^sys\.path\.insert.*# weblog-lab$", lambda _: _PATH, text))

    def dataset(self) -> dataset.Dataset:
        if log := self.settings()["log"]:
            return dataset.Dataset(log, "the course's own log")
        return dataset.Dataset(str(self.root / "grading.log"), "the course's synthetic grading log")

    def fingerprint(self) -> str:
        """Covers all that a notebook's marks depend on, apart from the notebook and its checks."""
        log = Path(self.dataset().location)
        settings = json.dumps(self.settings(), sort_keys=True)
        return digest(settings, library.JAR, log if log.is_file() else str(log))

    def publish(self) -> dict[str, NotebookNode]:
        """Has nbgrader make the students' version of the notebooks, and returns them by name."""
        stamp = self.root / "source" / "published.stamp"
        wanted = digest(*parts(), *(part.name for part in parts()))
        if not (stamp.exists() and stamp.read_text() == wanted and self.release.exists()):
            self._refuse_other_cells()
            with replacing(self.source) as fresh:
                fresh.mkdir()
                for part in parts():
                    shutil.copyfile(part, fresh / part.name)
            self._convert(GenerateAssignment, "The notebooks cannot be handed out")
            stamp.write_text(wanted)
        return {file.stem: execution.read(file) for file in sorted(self.release.glob("*.ipynb"))}

    def _refuse_other_cells(self) -> None:
        """Once there are marks, nbgrader lets points change, but not the set of exercises."""

        def labels(files: list[Path]) -> set[str]:
            return {cells.label(cell) for file in files for cell in execution.read(file).cells}

        changed = labels(parts()) ^ labels(sorted(self.source.glob("*.ipynb")))
        if changed and (self.root / "autograded").exists():
            raise Problem(
                f"The notebooks' exercises ({', '.join(sorted(changed))}) differ from those that"
                f" {shown(self.root)} was graded on. Grade into a new folder with OUT=..."
            )

    def autograde(self, student_id: str, notebook: str) -> None:
        what = f"nbgrader cannot grade {notebook} of {student_id}"
        self._convert(Autograde, what, student_id=student_id, notebook_id=notebook)

    def _convert(self, converter: type, failure: str, **which: str) -> None:
        config = Config()
        if (self.root / "nbgrader_config.py").exists():
            config = PyFileConfigLoader("nbgrader_config.py", str(self.root)).load_config()
        else:
            configure(config, str(self.root))
        directory = CourseDirectory(config=config, assignment_id=ASSIGNMENT, **which)
        errors = _Errors()
        self._log.handlers = [errors]
        try:
            converter(coursedir=directory, config=config, log=self._log, force=True).start()
        except NbGraderException as error:
            raise Problem(f"{failure}: {errors.cause or error}") from None


class _Errors(logging.Handler):
    """nbgrader logs the cause of a failure, and raises an exception that lacks it."""

    cause = ""

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage().startswith("Traceback"):
            self.cause = re.split(r"\n(?=\S)", record.getMessage().strip(), maxsplit=1)[-1]
