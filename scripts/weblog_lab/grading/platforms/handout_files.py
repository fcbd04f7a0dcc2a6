"""Tells the handout's own files from a student's, where the whole folder was handed in."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from weblog_lab.grading.platforms.files import File

# From the handout's top: what it has had in any release, and what make and the tools add.
_OWN = re.compile(
    r"""Makefile | README\.md | LICENSE | environment\.yml | Containerfile
    | (?:.*/)? \.[^/]+ (?:/.*)?
    | (?:build|jars|wheels|saved|scripts|examples|notebooks/data)/.*
    | docs/(?:cluster|errors|install|student)\.md | notebooks/(?:errors|0-start-here)\.md
    | results\.(?:json|xml)""",
    re.VERBOSE | re.DOTALL,
)
# A student's work may have been saved among those, and is then still graded.
_STRAYED = re.compile(
    r"(?!.*(?:released|\.ipynb_checkpoints)/)(?:scripts|examples|notebooks)/.*\.ipynb"
)
_RELEASED = PurePosixPath("scripts", "released")


def without(files: Sequence[File]) -> list[File]:
    """Returns the files without the handout's. Its notebooks stay, as the student works in them."""
    tops = _tops(files)
    return [
        file
        for file in files
        if not any(_is_own(file.path.relative_to(top)) for top in tops & set(file.path.parents))
    ]


def notebooks(files: Sequence[File]) -> set[PurePosixPath]:
    """Returns where the handout's notebooks lie, those without points included."""
    return {
        file.path.parents[2] / "notebooks" / file.path.name
        for file in files
        if file.path.parent.parts[-2:] == _RELEASED.parts
    }


def _tops(files: Sequence[File]) -> set[PurePosixPath]:
    makefiles = {file.path.parent for file in files if file.path.name == "Makefile"}
    return makefiles & {f.path.parent.parent for f in files if f.path.parent.name == "notebooks"}


def _is_own(path: PurePosixPath) -> bool:
    return _OWN.fullmatch(str(path)) is not None and not _STRAYED.fullmatch(str(path))
