"""make update, in the handout"""

from pathlib import Path

from weblog_lab.runtime.project import ROOT, Problem, locked, say, setting, shown
from weblog_lab.student import handouts, updating
from weblog_lab.student.handouts import Handout

_USAGE = """\
Name the zip of the new handout:     make update HANDOUT=handout-small.zip
or an older handout with your work:  make update HANDOUT=../old-handout"""
_AFTERWARDS = """\
If JupyterLab is open, close its notebooks without saving them, stop it, and run make lab again.
Should it say that a file has changed on disk, choose Revert. Before you hand in, run make submit."""


def _named(folder: Path, name: str) -> Path:
    """JupyterLab uploads a file into notebooks/."""
    for start in (folder, folder / "notebooks"):
        if (path := start / Path(name).expanduser()).exists():
            return path.resolve()
    raise Problem(f"HANDOUT names {name}, which does not exist.")


def _plan(here: Handout, other: Handout, name: str) -> updating.Update:
    if other.folder == here.folder:
        raise Problem(f"HANDOUT names this very folder.\n{_USAGE}")
    common = (
        updating.successor(part, notebook, released)
        for part, notebook in other.released.items()
        for released in here.releases()
    )
    if not any(common):
        raise Problem(f"{name} has none of this handout's parts. Use it as a folder of its own.")
    is_older = other.made < here.made or not other.made
    if not is_older:
        other.verify()
    update = updating.Update(here, here if is_older else other)
    update.bring_work(other)
    if is_older and not update.has_work_from_elsewhere:
        raise Problem(f"{name} is older than this handout, and holds no work. Nothing was changed.")
    if is_older:
        say(f"{name} is older than this handout, so only your work is taken from it.")
    return update


def update(folder: Path, source: Path) -> None:
    with locked(folder / "build"), handouts.opened(source) as other:
        planned = _plan(Handout.at(folder), other, shown(source))
        saved = planned.apply()
    if saved is None:
        say("This handout is up to date. Nothing was changed.")
        return
    say(f"Updated {folder}:")
    for file, changes in (planned.told or {"Notebooks and tools": ["as they were"]}).items():
        say(f"  {file}: {'; '.join(changes)}")
    say(f"Your notebooks and files as they were are in {saved.relative_to(folder)}.\n{_AFTERWARDS}")


def main(started_in: str = str(ROOT)) -> None:
    """With make -f, these scripts are those of a new handout, and update the one that make is in."""
    folder = Path(started_in).resolve()
    if setting("HANDOUT"):
        update(folder, _named(folder, setting("HANDOUT")))
    elif folder != ROOT:
        update(folder, ROOT)
    else:
        raise Problem(_USAGE)
