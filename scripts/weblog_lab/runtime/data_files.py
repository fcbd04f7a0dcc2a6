"""notebooks/data: the files that an instructor's own exercises read, as "data/..."."""

import codecs
import re
import shutil
from pathlib import Path

from weblog_lab.runtime.project import NOTEBOOKS, Problem, files_in, shown

FOLDER = NOTEBOOKS / "data"
# Files that take the place of those with the same names in grading, and never go out.
FOR_GRADING = NOTEBOOKS / "grading-data"

_LEFT_BY_TOOLS = {".ipynb_checkpoints", ".DS_Store"}


def listed(folder: Path) -> dict[Path, Path]:
    """Returns each file by its path in the folder, which need not exist."""
    files = {file.relative_to(folder): file for file in files_in(folder)}
    return {name: file for name, file in files.items() if _LEFT_BY_TOOLS.isdisjoint(name.parts)}


def for_grading() -> dict[Path, Path]:
    files, instead = listed(FOLDER), listed(FOR_GRADING)
    for name, file in instead.items():
        if name not in files:
            raise Problem(
                f"{shown(file)} takes the place of no file in {shown(FOLDER)}. Give it the name of"
                " the students' file."
            )
        if name.suffix.lower() in (".csv", ".tsv") and not _has_same_form(file, files[name]):
            raise Problem(
                f"{shown(file)} has other columns or separators than {shown(files[name])}, so"
                " students' code would misread it. Give both the same first line."
            )
    return files | instead


def _has_same_form(*tables: Path) -> bool:
    """Compares their headers. Of a first line with a number in it, only the separators count."""
    lines = [next(iter(table.read_bytes().splitlines()), b"") for table in tables]
    if any(re.search(rb"(?:^|[,;\t])\W*[0-9]", line) for line in lines):
        return len({frozenset(re.findall(rb"[,;\t]", line)) for line in lines}) == 1
    return len({line.removeprefix(codecs.BOM_UTF8).replace(b'"', b"") for line in lines}) == 1


def copy(files: dict[Path, Path], target: Path) -> list[Path]:
    """Copies those that the target lacks, and returns the copies."""
    new = {target / name: file for name, file in files.items() if not (target / name).exists()}
    for copied, file in new.items():
        copied.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copied)
    return list(new)
