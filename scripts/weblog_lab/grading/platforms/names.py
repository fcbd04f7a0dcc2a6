"""How the platforms write a student's or a group's name into a file's name, and how to compare."""

import re
import unicodedata
from collections import Counter

# A platform drops these, and before that it may have spelled one out, as in &amp;.
_NOT_IN_FILE_NAMES = re.compile(r"""&?(?:amp|lt|gt|quot);|[\x00-\x1f&<>"`|':\\/]""")


def folded(name: str) -> str:
    """Returns a name in the one form that all its cases and encodings of accents share."""
    return unicodedata.normalize("NFC", " ".join(name.casefold().split()))


def letters(name: str) -> str:
    """Turns "Lee, Ada" into leeada."""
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
