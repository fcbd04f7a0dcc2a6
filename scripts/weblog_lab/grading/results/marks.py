"""What grading found for one student or group."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from weblog_lab.grading.platforms.entrants import Entrant


@dataclass(frozen=True)
class Mark:
    exercise: str
    score: float
    most: float
    verdict: str
    comments: tuple[str, ...]
    is_by_hand: bool = False
    is_waiting: bool = False  # for a mark by hand


@dataclass(frozen=True)
class EarlierMark:
    """What was given by hand, to work that the student has since replaced."""

    work: str
    score: float | None
    comments: dict[str, str]  # by the label of the cell
    is_withdrawn: bool

    def __str__(self) -> str:
        score = [] if self.score is None else [f"the mark {self.score:g}"]
        return " and ".join([*score, *(f"the comment “{c}”" for c in self.comments.values())])


@dataclass(frozen=True)
class Result:
    """The score is None if grading failed, which is not the same as 0."""

    entrant: Entrant
    id: str
    submitted: Path  # the folder of the notebooks as they came in
    autograded: Path  # and of the same with the outputs that marking gave them
    parts_handed_in: tuple[str, ...] = ()
    score: float | None = None
    marks: tuple[Mark, ...] = ()
    notes: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()
    unusable: tuple[str, ...] = ()  # the files that may have cost points, each with the reason
    replaced: Mapping[str, EarlierMark] = field(default_factory=dict)
    overdue: str = ""  # by the course's own due date
    escapes_due_date: bool = False  # because nobody knows when the work came in

    @property
    def name(self) -> str:
        return self.entrant.name

    @property
    def late(self) -> str:
        return self.overdue or self.entrant.late
