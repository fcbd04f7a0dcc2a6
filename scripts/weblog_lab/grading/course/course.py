"""An nbgrader course folder with the lab as its one assignment."""

import contextlib
import dataclasses
import functools
import os
import re
import shutil
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.converters import GenerateAssignment, GenerateFeedback
from sqlalchemy import URL
from traitlets.config.loader import Config, PyFileConfigLoader

from weblog_lab.grading.course import publishing
from weblog_lab.grading.course.earlier_marks import EarlierMarks
from weblog_lab.grading.course.settings import CourseSettings, log_fingerprint
from weblog_lab.grading.course.steps import Withhold
from weblog_lab.grading.marking.rules import Rules, numbered
from weblog_lab.grading.notebooks import authoring, practice, replies, withheld
from weblog_lab.grading.platforms.exchange import ASSIGNMENT
from weblog_lab.grading.proof import recording
from weblog_lab.grading.proof.proving import Proof
from weblog_lab.runtime import data_files, dataset, execution, jvm, kernel, library, selection
from weblog_lab.runtime.project import (
    SCRIPTS,
    Problem,
    digest,
    files_in,
    is_current,
    replacing,
    shown,
)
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
    # Withhold drops a rubric's pictures, so it has to come after the rubric has gone.
    c.ClearMarkScheme.check_attachment_leakage = False
    instead: dict[str, list[object]] = {
        "InstantiateTests": [],
        "ClearSolutions": [f"{steps}.StubSolutions"],
        "ClearHiddenTests": [],
        "ClearMarkScheme": [f"{own}.ClearMarkScheme", Withhold],
    }
    c.GenerateAssignment.preprocessors = [
        used
        for step in GenerateAssignment.class_traits()["preprocessors"].default()
        for used in instead.get(step.__name__, [step])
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
    c.ShowRubrics.source = c.RestoreChecks.source = c.Mark.source = str(course.source)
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
        c.Withhold.hints = course.settings().hints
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
        self.data = root / "grading-data"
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
        if new.earlier_parts is None:
            had = [*self.parts(), *self._set_aside.glob("*.ipynb")]
            new = dataclasses.replace(new, earlier_parts=[file.name for file in had])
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
            dataset.generate(
                self._synthetic_log, practice.OTHER_LOG_LINES, new.seed, story=new.story
            )
        text = self._config_file.read_text() if self._config_file.exists() else _CONFIG
        # The course may outlive the folder of the release that it was made with.
        text = re.sub(r"(?m)^sys\.path\.insert.*# weblog-lab$", lambda _: _PATH, text)
        with replacing(self._config_file) as fresh:
            fresh.write_text(text)

    def describe_handout(self, seed: int | None, hints: int | None) -> None:
        """Keeps the SEED and HINTS that were given."""
        kept = self.settings()
        if seed is not None and seed != kept.handout_seed:
            if kept.seed in practice.seeds(seed):
                raise Problem(f"SEED={seed} would give students the grading log. Choose another.")
            kept = dataclasses.replace(kept, handout_seed=seed, handout_story=dataset.SAMPLE_STORY)
            self._handout_log.unlink(missing_ok=True)
        if hints is not None:
            kept = dataclasses.replace(kept, hints=hints)
        kept.write(self.settings_file)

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
            data=str(self.data),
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
        """The same as the students get them, but with the hidden tests."""
        return {
            part: withheld.with_hidden_tests(
                execution.read(self.release / f"{part}.ipynb"), solution
            )
            for part, solution in self.solutions.items()
        }

    @functools.cached_property
    def fingerprint(self) -> str:
        """Covers all that a notebook's marks depend on, apart from the notebook and its checks."""
        solutions = [p for p in self.parts() if recording.is_needed(self.solutions[p.stem])]
        log = log_fingerprint(self.dataset().location)
        return digest(repr(self.settings()), library.JAR, log, *solutions, *files_in(self.data))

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

    @contextlib.contextmanager
    def taking_parts(self, wanted: str, offered: Sequence[Path]) -> Iterator[None]:
        """Copies the parts that PARTS names into the course, with the data files.

        A copy that it has is never replaced. So if the work fails, the new ones go again, and the
        next try takes the mended notebooks.
        """
        new = {self.source / file.name: file for file in self._choose(wanted, offered)}
        copies = list(new)
        try:
            self.source.mkdir(parents=True, exist_ok=True)
            for copy, file in new.items():
                execution.read(file)  # so that an error names the original
                shutil.copyfile(file, copy)
            if new:
                copies += data_files.copy(
                    data_files.listed(data_files.FOLDER), self.source / "data"
                )
                copies += data_files.copy(data_files.for_grading(), self.data)
            yield
        except BaseException:
            for copy in copies:
                copy.unlink(missing_ok=True)
            raise

    def _choose(self, wanted: str, offered: Sequence[Path]) -> list[Path]:
        """Sets aside the parts that are no longer wanted, and returns those that the course lacks."""
        own = self.parts()
        if own and not wanted:
            return []
        # Of two notebooks with one number, the later in this list wins.
        candidates = [*offered, *self._set_aside.glob("*.ipynb"), *own]
        by_number = {selection.number(file.name): file for file in candidates}
        chosen = selection.chosen(by_number.values(), wanted)
        selection.refuse_doubles(offered, chosen)
        dropped = [file for file in own if file not in chosen]
        self._refuse_to_lose_marks(dropped)
        for file in dropped:
            self._set_aside.mkdir(exist_ok=True)
            file.replace(self._set_aside / file.name)
        return [file for file in chosen if file not in own]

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

    def publish(self, hints: int, earlier: Sequence[str] = ()) -> list[str]:
        """Makes the students' version of the notebooks. Returns warnings on the earlier parts."""
        files = self.parts()
        warnings = [w for file in files for w in authoring.complete(file, file.name in earlier)]
        by_file = dict(zip(files, self.solutions.values(), strict=True))
        authoring.refuse_shared_labels(
            {f.name: n for f, n in by_file.items() if f.name not in earlier}
        )
        stamp = self.root / "source" / "published.stamp"
        wanted = digest(str(hints), *files_in(self.source), *(file.name for file in files))
        if not (is_current(stamp, wanted) and self.release.exists()):
            self.config.Withhold.hints = hints
            with self.gradebook() as book:
                publishing.refuse_other_exercises(book, by_file)
            stamp.unlink(missing_ok=True)
            publishing.generate(self.config)
            stamp.write_text(wanted)
        return warnings

    def proof(self, seconds: int, is_handout: bool, earlier: Sequence[str] = ()) -> Proof:
        solutions = {part.name: self.solutions[part.stem] for part in self.parts()}
        handouts = {name: execution.read(self.release / name) for name in solutions}
        return Proof(solutions, handouts, seconds, is_handout, earlier)

    def prove(self) -> list[str]:
        """Proves what has changed, and records its results. Returns warnings on earlier parts."""
        stamp = self.root / "source" / "recorded.stamp"
        wanted = digest(self.fingerprint, *self.parts())
        if is_current(stamp, wanted) and self.recorded.exists():
            return []
        stamp.unlink(missing_ok=True)
        kept = self.settings()
        proof = self.proof(kept.seconds, False, kept.earlier_parts or ())
        proof.search(self.release)
        recording.write(proof.run([self.kernel_settings()]), self.recorded)
        if not proof.warnings:
            stamp.write_text(wanted)
        return proof.warnings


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
