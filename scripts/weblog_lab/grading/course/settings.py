"""course.json: the log that a course grades on, its rules, and the time that a cell may take."""

import dataclasses
import json
import secrets
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from weblog_lab.grading.marking.marker import CELL_SECONDS
from weblog_lab.grading.marking.rules import Rules, RulesOfRelease02, numbered
from weblog_lab.grading.notebooks import withheld
from weblog_lab.runtime import dataset, download, log_files
from weblog_lab.runtime.project import Problem, digest, replacing, shown

FORMAT = 4


@dataclass(frozen=True)
class CourseSettings:
    """Without a log of its own, a course makes one from its seed. Story 0 is none.

    The handout's story and seed give the sample that the students have. The earlier parts are
    those that the course had before parts were proven. They are None until the course lists them.
    """

    seed: int
    story: int = dataset.GRADING_STORY
    handout_story: int = dataset.SAMPLE_STORY
    handout_seed: int = dataset.SAMPLE_SEED
    rules: int = Rules.number
    log: str | None = None
    log_format: str | None = None
    seconds: int = CELL_SECONDS
    hints: int = withheld.ALL_HINTS
    earlier_parts: list[str] | None = None

    @classmethod
    def new(cls) -> Self:
        # Far from any seed that an instructor would give a handout.
        return cls(seed=10**10 + secrets.randbelow(10**11), earlier_parts=[])

    @classmethod
    def read(cls, file: Path) -> Self:
        try:
            stored = dict(json.loads(file.read_text()))
            version = stored.pop("format")
            if version > FORMAT:
                raise Problem(f"{shown(file)} is from a later release of weblog-lab.")
            _upgrade(stored, version)
            for story in (stored["story"], stored["handout_story"]):
                if story not in dataset.STORIES:
                    raise ValueError(f"there is no story {story!r}")
            stored["rules"] = numbered(stored["rules"]).number
            return cls(**stored)
        except (ValueError, TypeError, KeyError) as error:
            raise Problem(f"{shown(file)} is damaged: {error}") from None

    def write(self, file: Path) -> None:
        with replacing(file) as fresh:
            fresh.write_text(json.dumps({"format": FORMAT, **dataclasses.asdict(self)}, indent=1))
            fresh.chmod(0o600)


def _upgrade(stored: dict[str, Any], version: int) -> None:
    """Adds what an earlier format left unsaid."""
    if version < 3:
        # Release 0.1's logs have no story. Release 0.2 kept whether a log has the first.
        has_story = version == 2 and stored.get("story", True)
        stored |= {"story": 1 if has_story else 0, "rules": RulesOfRelease02.number}
    if version < 4:
        stored |= {"handout_story": stored["story"], "handout_seed": 1}


def log_fingerprint(location: str) -> str:
    """Changes with the contents of a file, folder or glob. For a remote log it always changes."""
    if log_files.is_remote(location):
        return secrets.token_hex(8)
    return digest(*map(download.sha256, log_files.listed(log_files.path(location))))
