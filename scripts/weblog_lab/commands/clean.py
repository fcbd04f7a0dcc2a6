"""make clean"""

import shutil

from weblog_lab.commands import nasa
from weblog_lab.runtime import library
from weblog_lab.runtime.project import BUILD, ROOT, say, shown


def main() -> None:
    targets = [ROOT / "target", *library.LIB.glob("*/target")]
    for path in [*targets, *(BUILD.iterdir() if BUILD.exists() else [])]:
        # A gradebook holds marks given by hand, and its folder the course's seed.
        if path == nasa.FOLDER or (path.is_dir() and any(path.rglob("gradebook.db"))):
            say(f"Kept {shown(path)}")
        elif path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
