"""An nbgrader course folder with the lab as its one assignment."""

import dataclasses
import functools
import logging
import os
import re
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.converters import GenerateAssignment, GenerateFeedback, NbGraderException
from nbgrader.coursedir import CourseDirectory
from sqlalchemy import URL
from traitlets.config.loader import Config, PyFileConfigLoader

from weblog_lab.grading.course.earlier_marks import EarlierMarks
from weblog_lab.grading.course.settings import CourseSettings, log_fingerprint
from weblog_lab.grading.marking import recording
from weblog_lab.grading.marking.rules import Rules, numbered
from weblog_lab.grading.notebooks import authoring, replies
from weblog_lab.grading.notebooks.practice import OTHER_LOG_LINES
from weblog_lab.grading.platforms.exchange import ASSIGNMENT
from weblog_lab.runtime import dataset, execution, jvm, kernel, library, selection
from weblog_lab.runtime.project import SCRIPTS, Problem, digest, is_current, shown
from weblog_lab.runtime.settings import KernelSettings

SYNTHETIC = "synthetic"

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
    """Sets nbgrader up for a course folder."""
    course = Course(Path(root))
    # nbgrader starts alembic by name when it makes a gradebook.
    tools = str(Path(sys.executable).parent)
    if tools not in os.environ["PATH"].split(os.pathsep):
        os.environ["PATH"] = os.pathsep.join([tools, os.environ["PATH"]])
    steps = "weblog_lab.grading.steps"
    own = "nbgrader.preprocessors"
    c.CourseDirectory.root = root
    c.CourseDirectory.course_id = ASSIGNMENT
    c.CourseDirectory.db_url = course.database
    c.ExchangeCollect.update = True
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
        f"{steps}.ShowRubrics",
    ]
    c.GenerateFeedback.preprocessors = [
        f"{steps}.HideRubrics",
        *GenerateFeedback.class_traits()["preprocessors"].default(),
    ]
    c.ShowRubrics.source = str(course.source)
    # Formgrader and nbgrader's feedback would run a script in a student's Markdown cell.
    c.HTMLExporter.filters = {
        "markdown2html": "weblog_lab.grading.sandbox.untrusted.markdown_as_html"
    }
    # Left to itself, nbgrader export would write over grades.csv.
    c.ExportPlugin.to = "nbgrader-export.csv"
    c.RestoreChecks.released = c.Mark.released = str(course.release)
    if course.settings_file.exists():
        c.Mark.kernel_settings = course.kernel_settings()
        c.Mark.seconds = course.settings().seconds
        kernel.install()


class Course:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.source = root / "source" / ASSIGNMENT
        self.release = root / "release" / ASSIGNMENT
        self.settings_file = root / "course.json"
        self.recorded = root / "recorded.jsonl"
        self.database = URL.create("sqlite", database=str(root / "gradebook.db")).render_as_string()
        self._config_file = root / "nbgrader_config.py"
        self._synthetic_log = root / "grading.log"
        self._handout_log = root / "handout.log"
        self._set_aside = root / "set-aside"

    def submitted(self, student_id: str) -> Path:
        return self.root / "submitted" / student_id / ASSIGNMENT

    def autograded(self, student_id: str) -> Path:
        return self.root / "autograded" / student_id / ASSIGNMENT

    def earlier_marks(self, student_id: str) -> EarlierMarks:
        return EarlierMarks(self.root / "earlier-marks" / f"{student_id}.json")

    def gradebook(self) -> Gradebook:
        return Gradebook(self.database, ASSIGNMENT)

    def settings(self) -> CourseSettings:
        return CourseSettings.read(self.settings_file)

    def create_or_update(
        self, log: str, log_format: str, seconds: int | None, rules: Rules | None = None
    ) -> None:
        """Keeps the LOG, LOG_FORMAT, TIMEOUT and RULES that were given, once the log was read."""
        new = self.settings() if self.settings_file.exists() else CourseSettings.new()
        if log == SYNTHETIC:
            new = dataclasses.replace(new, log=None, log_format=None)
        elif log:
            new = dataclasses.replace(new, log=dataset.named(log).location, log_format=None)
        if new.log:
            new = dataclasses.replace(new, log_format=log_format or new.log_format)
            _probe(new, is_remembered=not log)
        new = dataclasses.replace(
            new, seconds=seconds or new.seconds, rules=(rules or numbered(new.rules)).number
        )
        new.write(self.settings_file)
        if not new.log and not self._synthetic_log.exists():
            dataset.generate(self._synthetic_log, OTHER_LOG_LINES, new.seed, story=new.story)
        text = self._config_file.read_text() if self._config_file.exists() else _CONFIG
        # The course may outlive the folder of the release that it was made with.
        text = re.sub(r"(?m)^sys\.path\.insert.*# weblog-lab$", lambda _: _PATH, text)
        self._config_file.write_text(text)

    def rules(self) -> Rules:
        return numbered(self.settings().rules)

    def dataset(self) -> dataset.Dataset:
        if log := self.settings().log:
            return dataset.Dataset(log, "the course's own log")
        return dataset.Dataset(str(self._synthetic_log), "the course's synthetic grading log")

    def kernel_settings(self) -> KernelSettings:
        """Returns what tells the marker and its kernels about the course's log and rules."""
        kept = self.settings()
        has_sample = self._handout_log.exists() and not kept.log
        return dataclasses.replace(
            self.dataset().settings(),
            rules=self.rules().for_kernel,
            log_format=kept.log_format or "",
            recorded=str(self.recorded),
            handout_log=str(self._handout_log) if has_sample else None,
        )

    def keep_handout_log(self) -> None:
        """Replies are about the sample that the students have, so their charts may need it."""
        kept = self.settings()
        has_replies = any(map(replies.labels, self.solutions.values()))
        if has_replies and not (kept.log or self._handout_log.exists()):
            dataset.generate(
                self._handout_log, dataset.SAMPLE_LINES, kept.handout_seed, story=kept.handout_story
            )

    @functools.cached_property
    def solutions(self) -> dict[str, NotebookNode]:
        """The course's notebooks by name, once they are published."""
        return {part.stem: execution.read(part) for part in self.parts()}

    @functools.cached_property
    def handouts(self) -> dict[str, NotebookNode]:
        """The same, as the students get them."""
        return {part.stem: execution.read(self.release / part.name) for part in self.parts()}

    @functools.cached_property
    def fingerprint(self) -> str:
        """Covers all that a notebook's marks depend on, apart from the notebook and its checks."""
        solutions = recording.needing_records(self.parts())
        log = log_fingerprint(self.dataset().location)
        return digest(repr(self.settings()), library.JAR, log, *solutions)

    @functools.cached_property
    def config(self) -> Config:
        config = Config()
        if not self._config_file.exists():
            configure(config, str(self.root))
            return config
        try:
            config = PyFileConfigLoader(self._config_file.name, str(self.root)).load_config()
        except Exception as error:
            raise Problem(f"{shown(self._config_file)} fails: {error!r}") from None
        return config

    def parts(self) -> list[Path]:
        """Returns the course's own copies of the notebooks, with their solutions."""
        return selection.chosen(self.source.glob("*.ipynb"), selection.ALL)

    def choose_parts(self, wanted: str, offered: Sequence[Path]) -> None:
        """Copies the parts that PARTS names into the course. A copy that it has is never replaced."""
        own = self.parts()
        if own and not wanted:
            return
        # Of two notebooks with one number, the later in this list wins.
        candidates = [*offered, *self._set_aside.glob("*.ipynb"), *own]
        by_number = {selection.number(file.name): file for file in candidates}
        chosen = selection.chosen(by_number.values(), wanted)
        dropped = [file for file in own if file not in chosen]
        self._refuse_to_lose_marks(dropped)
        for file in dropped:
            self._set_aside.mkdir(exist_ok=True)
            file.replace(self._set_aside / file.name)
        self.source.mkdir(parents=True, exist_ok=True)
        copies = {file: self.source / file.name for file in chosen if file not in own}
        try:
            for file, copy in copies.items():
                shutil.copyfile(file, copy)
                authoring.complete(copy)
        except BaseException:
            for copy in copies.values():
                copy.unlink(missing_ok=True)
            raise

    def _refuse_to_lose_marks(self, dropped: list[Path]) -> None:
        if not (dropped and (self.root / "gradebook.db").exists()):
            return
        names = {file.stem for file in dropped}
        with self.gradebook() as book:
            notebooks = (n for a in book.assignments for n in a.notebooks if n.name in names)
            for entry in (entry for notebook in notebooks for entry in notebook.submissions):
                by_hand = [grade.manual_score for grade in entry.grades]
                by_hand += [comment.manual_comment or None for comment in entry.comments]
                if any(mark is not None for mark in by_hand):
                    raise Problem(
                        f"PARTS leaves out {entry.name}, which has marks given by hand. Keep that"
                        " part, or grade into a new folder with OUT=..."
                    )

    def publish(self) -> dict[str, NotebookNode]:
        """Has nbgrader make the students' version of the notebooks, and returns them by name."""
        for part in self.parts():
            authoring.complete(part)
        stamp = self.root / "source" / "published.stamp"
        wanted = digest(*self.parts(), *(part.name for part in self.parts()))
        if not (is_current(stamp, wanted) and self.release.exists()):
            stamp.unlink(missing_ok=True)
            self._generate_assignment()
            stamp.write_text(wanted)
        return self.handouts

    def record_solutions(self) -> None:
        """Brings the expected results of the instructor's own exercises up to date."""
        solutions = recording.needing_records(self.parts())
        stamp = self.root / "source" / "recorded.stamp"
        if solutions and not (is_current(stamp, self.fingerprint) and self.recorded.exists()):
            recording.record(solutions, [self.kernel_settings()], self.recorded)
            stamp.write_text(self.fingerprint)

    def _generate_assignment(self) -> None:
        directory = CourseDirectory(config=self.config, assignment_id=ASSIGNMENT)
        errors = _Errors()
        log = logging.Logger("nbgrader")
        log.addHandler(errors)
        try:
            _GenerateAssignment(directory, config=self.config, log=log, force=True).start()
        except NbGraderException as error:
            raise Problem(f"The notebooks cannot be handed out: {errors.cause or error}") from None


def _probe(new: CourseSettings, is_remembered: bool) -> None:
    options = [f"logFormat={new.log_format}"] if new.log_format else []
    try:
        jvm.call("probe", str(new.log), *options)
    except Problem as problem:
        if not is_remembered:
            raise
        raise Problem(
            f"{problem}\nThe course remembers that log. Name another with LOG=..., or go back to"
            f" the generated one with LOG={SYNTHETIC}."
        ) from None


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
