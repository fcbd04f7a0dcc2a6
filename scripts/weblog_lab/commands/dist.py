"""make dist"""

import tarfile
import tempfile
from pathlib import Path

from weblog_lab.runtime import bundle, hints, library
from weblog_lab.runtime.project import BUILD, Problem, replacing, say, shown


def _anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


def main() -> None:
    if not library.POM.exists():
        raise Problem("make dist needs a clone of the project: this is a release already.")
    name = f"weblog-lab-{library.version()}"
    archive = BUILD / "dist" / f"{name}.tar.gz"
    with replacing(archive) as fresh, tempfile.TemporaryDirectory(dir=fresh.parent) as scratch:
        bundle.fill(
            Path(scratch, name),
            "Makefile",
            "README.md",
            "docs",
            "notebooks",
            "published",
            "examples",
        )
        hints.write_page(Path(scratch, name, "notebooks"))
        with tarfile.open(fresh, "w:gz", compresslevel=1) as packed:
            packed.add(Path(scratch, name), name, filter=_anonymous)
    say(f"Wrote {shown(archive)} ({archive.stat().st_size >> 20} MB)")
