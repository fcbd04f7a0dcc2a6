"""How the platforms write a student's or a group's name into a file's name, and how to compare."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

# Canvas keeps letters of any script with their marks, digits and underscores.
_CANVAS_NAME = re.compile(r"(?:\w|[^\x00-\x7f])*")
# What follows the name: the user's id, then the file's. Graded anonymously, the user's id is
# anon_ and five letters.
_CANVAS_REST = re.compile(
    r"(?P<late>LATE_)?(?P<id>anon_[A-Za-z0-9]{5}|[0-9]+)_(?:[0-9]+_(?P<file>.+)|(?:text|link)\.html)"
)
# Moodle drops these, and before that it may have spelled one out, as in &amp;.
_NOT_IN_FILE_NAMES = re.compile(r"""&?(?:amp|lt|gt|quot);|[\x00-\x1f&<>"`|':\\/]""")


@dataclass(frozen=True)
class Reading:
    """What a file's name says: whose the file is, and what they called it."""

    name: str
    id: str
    file: str | None = None
    is_late: bool = False


def canvas_readings(file_name: str) -> list[Reading]:
    """Returns each way to read a name such as leeada_LATE_4711_90210_lab.zip.

    lab_group_2_13_901_lab.zip has two: user 2 of "lab_group", and user 13 of "lab_group_2".
    """
    readings: list[Reading] = []
    for start in [0, *(bar.end() for bar in re.finditer("_", file_name))]:
        name, rest = file_name[: max(0, start - 1)], _CANVAS_REST.fullmatch(file_name, start)
        if rest and _CANVAS_NAME.fullmatch(name):
            reading = Reading(name, rest["id"], rest["file"], bool(rest["late"]))
            if not readings or _canvas_could_write(reading):
                readings.append(reading)
    return readings


def _canvas_could_write(reading: Reading) -> bool:
    """Canvas writes names in lower case, and takes out the underscores around a number in them."""
    return not re.search(r"_[0-9]+_|LATE|(^|_)anon$", reading.name) and reading.id[0] != "0"


def with_one_reading(reading: Reading) -> str:
    """Returns a name for a Canvas file that can be read in this way only."""
    file = (reading.file or "text.html").replace("_", "-")
    return f"{letters(reading.name)}_{'LATE_' if reading.is_late else ''}{reading.id}_1_{file}"


def folded(name: str) -> str:
    """Returns a name in the one form that all its cases and encodings of accents share."""
    return unicodedata.normalize("NFC", " ".join(name.casefold().split()))


def letters(name: str) -> str:
    """Turns "Lee, Ada" into leeada, which is all that Canvas keeps of it."""
    return folded("".join(filter(_is_letter, name)))


def as_in_a_file_name(name: str) -> str:
    """Returns the same for the group R&D_1 and for its folder, Ramp;D 1."""
    return folded(_NOT_IN_FILE_NAMES.sub("", name).replace("_", " "))


def mentions(folder: str, name: str) -> bool:
    """Tells whether a folder such as "Team Red-Lee Ada" has every word of a name.

    One word is too little to go by, unless it is all: "Team Lee" is not the student Lee.
    """
    wanted, present = _words(name), _words(folder)
    return wanted <= present if wanted.total() > 1 else bool(wanted) and wanted == present


def _words(name: str) -> Counter[str]:
    return Counter("".join(c if _is_letter(c) else " " for c in as_in_a_file_name(name)).split())


def _is_letter(character: str) -> bool:
    """Digits count, and so do the marks with which many scripts write their vowels."""
    category = unicodedata.category(character)
    return category[0] in "LM" or category == "Nd"
