"""What a learning platform has to say about itself, from its files' names to its upload."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import ClassVar

from weblog_lab.grading.platforms.class_list import ClassList, Owners, StudentRow, Table
from weblog_lab.grading.platforms.entrants import Download, Entrant
from weblog_lab.grading.platforms.files import Entry


class Platform(ABC):
    """Subclasses hold no state. downloads.PLATFORMS lists them."""

    name: str
    # The gradebook's columns in which a student's plain folder may find its name.
    identifying_columns: tuple[str, ...]
    # What the gradebook calls the columns of the platform's export of groups, by their letters.
    team_columns: ClassVar[Mapping[str, str]] = {}
    # Without the byte-order mark, Excel reads the upload in the machine's code page.
    upload_encoding = "utf-8-sig"
    # What a score's cell holds while it has none, and for a student who is to get none.
    no_score_yet: tuple[str, ...] = ("", "-")
    not_to_be_graded: tuple[str, ...] = ()

    def has(self, entrant: Entrant) -> bool:
        return entrant.platform == self.name

    # The download of all submissions

    @abstractmethod
    def has_named(self, entry: Entry) -> bool:
        """Tells whether a file or folder has a name such as the platform gives."""

    def is_download(self, entries: Sequence[Entry]) -> bool:
        return any(map(self.has_named, entries))

    @abstractmethod
    def entrants(self, entries: Sequence[Entry]) -> list[Entrant]:
        """Shares out the entries that the platform has named."""

    # The exported gradebook

    @abstractmethod
    def is_gradebook(self, table: Table) -> bool:
        """Tells whether the table has a column that only this platform writes."""

    def may_be_gradebook(self, table: Table) -> bool:
        """Is asked only of a table that no platform is sure of."""
        return False

    @abstractmethod
    def class_list(self, table: Table, download: Download, wanted: str) -> ClassList:
        """Reads a gradebook. Wanted names the column for the scores, or is empty."""

    # The two together

    def entrants_by(self, class_list: ClassList, download: Download) -> Sequence[Entrant]:
        """Returns the platform's entrants, with what only the gradebook tells of them."""
        return download.on_platform

    @abstractmethod
    def owners(self, entrant: Entrant, class_list: ClassList) -> Owners:
        """Returns the rows that the score of one of the platform's entrants belongs in."""

    def may_be_unlisted_group(self, entrant: Entrant, class_list: ClassList) -> bool:
        """Tells whether work that goes to one student's row looks like that of a group."""
        return False

    # The way back

    def uploaded_id(self, entrant: Entrant, student: StudentRow) -> str | None:
        """Returns the student's id, if the upload needs another than the gradebook has."""
        return None

    def pack_feedback(self, folder: Path, pages: Mapping[Path, Entrant]) -> Path | None:
        """Writes the archive in which the platform takes its entrants' feedback, if it does."""
        return None
