"""make clean"""

import shutil

from weblog_lab import library, nasa
from weblog_lab.project import BUILD, say, shown


def main() -> None:
    for path in [library.LIB / "target", *(BUILD.iterdir() if BUILD.exists() else [])]:
        # A gradebook holds marks given by hand, and its folder the course's seed.
        if path == nasa.FOLDER or (path.is_dir() and any(path.rglob("gradebook.db"))):
            say(f"Kept {shown(path)}")
        elif path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
