"""Works out all that make update will change in a folder, and then changes it."""

import contextlib
import json
import shutil
import signal
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from weblog_lab.grading.notebooks import matching
from weblog_lab.runtime.project import replacing
from weblog_lab.student import merging, work
from weblog_lab.student.handouts import CONTENTS, DEPENDENCIES, Handout, checksum
from weblog_lab.student.work import Notebook, Version

# Each is replaced in one step, so that the scripts still run if the rest is cut off. The released
# notebooks come last: as long as they are the old ones, the update can be repeated.
_WHOLE_FOLDERS = ("scripts/weblog_lab/", f"{work.RELEASED}/")
# make lab and make submit write these.
_GENERATED = ("notebooks/errors.md", f"notebooks/{work.SUBMISSION}")
# Releases 0.2 and 0.3 handed this out, and kept no list of their files.
_UNLISTED = PurePosixPath("docs", "jupyter.md").as_posix()


def successor(name: str, notebook: Notebook, released: dict[str, Notebook]) -> str | None:
    """Returns what a released part is called in another release."""
    return matching.part(notebook, released, name) or (name if name in released else None)


class Update:
    """Nothing is written before apply()."""

    def __init__(self, here: Handout, newest: Handout) -> None:
        self._here, self._newest = here, newest
        self._folder = here.folder
        # A file's new bytes, or the file that has them, or None to remove it.
        self._changes: dict[Path, bytes | Path | None] = {}
        self._renamed: dict[Path, Path] = {}
        # What the student has typed in each file of each part.
        self._typed: dict[str, dict[Path, set[str]]] = {name: {} for name in newest.released}
        self.told: dict[str, list[str]] = {}  # what to tell the student, about each file
        self.has_work_from_elsewhere = False
        if newest is not here:
            self._plan_files()
            self._plan_dependencies()
        self._plan_notebooks()

    def _tell(self, file: Path, what: str) -> None:
        self.told.setdefault(str(file.relative_to(self._folder)), []).append(what)

    def _is_taken(self, file: Path) -> bool:
        return self._changes[file] is not None if file in self._changes else file.exists()

    def _plan_files(self) -> None:
        had, tools = self._here.checksums, 0
        given = self._newest.given_files()
        stale = [name for name in self._here.given_files() if name not in given]
        for name in [*given, *(stale if had else [_UNLISTED])]:
            file, source = self._folder / name, self._newest.folder / name
            found, wanted = checksum(file), self._newest.checksums.get(name)
            is_tool = name.startswith(("scripts/", "jars/", *_GENERATED))
            is_edited = bool(had and found) and found != had.get(name) and not is_tool
            if found == wanted or (is_edited and wanted in (had.get(name), None)):
                continue
            if wanted and not source.is_file():
                self._tell(file, "the new handout lists it, but lacks it")
                continue
            self._changes[file] = source if wanted else None
            if is_edited:
                self._tell(file, "REPLACED. The version that you wrote is among the saved files")
            elif name.startswith("notebooks/data/"):
                self._tell(file, "removed" if not wanted else "changed" if found else "new")
            else:
                tools += 1
        if tools:
            self.told["Tools and docs"] = [f"{_count(tools, 'file')} renewed or removed"]

    def _plan_dependencies(self) -> None:
        """All jars in that folder are loaded, so no stale one may stay. Lacking ones are fetched."""
        listing = json.loads((self._newest.folder / "jars/dependencies.json").read_bytes())
        wanted = {PurePosixPath(jar["path"]).name for jar in listing}
        present = {jar.name for jar in (self._folder / DEPENDENCIES).glob("*.jar")}
        for name in wanted ^ present:
            source = self._newest.folder / DEPENDENCIES / name
            if name in present or source.is_file():
                self._changes[self._folder / DEPENDENCIES / name] = (
                    None if name in present else source
                )

    def _sorted_out(self, handout: Handout) -> Iterator[tuple[Version, str | None, list[Notebook]]]:
        """Yields each notebook, the new part that it is, and the earlier releases of that part."""
        new = self._newest.released
        earlier = [pair for released in handout.releases() for pair in released.items()]
        now = [successor(name, notebook, new) for name, notebook in earlier]
        by_name = {name: part for (name, _), part in reversed([*zip(earlier, now, strict=True)])}
        found = work.find(handout.folder, handout.released)
        found.refuse_broken("Nothing was changed.")
        for name, versions in [*found.parts.items(), ("", found.own)]:
            for version in versions:
                part = matching.part(version.notebook, new, version.file.name) or by_name.get(name)
                bases = [book for (_, book), p in zip(earlier, now, strict=True) if p == part]
                if part is None:
                    yield version, None, [handout.released[name]] if name else []
                elif name and _is_excerpt(version, versions):
                    yield version, None, []
                else:
                    yield version, part, bases or [new[part]]

    def _plan_notebooks(self) -> None:
        for version, part, bases in self._sorted_out(self._here):
            if part:
                self._merge(version, part, bases, self._place_of(version.file, part))
            elif bases and merging.typed(version.notebook, *bases):
                self._tell(version.file, "this part was withdrawn. It stays, as you wrote in it")
            elif bases:
                self._changes[version.file] = None
                self._tell(version.file, "this part was withdrawn, and is removed")
        for part, notebook in self._newest.released.items():
            if not self._typed[part]:
                file = work.free(self._folder / "notebooks" / part, self._is_taken)
                self._changes[file], self._typed[part][file] = work.as_bytes(notebook), set()
                self._tell(file, "was missing" if part in self._here.released else "a new part")

    def _place_of(self, file: Path, part: str) -> Path:
        """A part takes its new name, unless the student has given it one of their own."""
        renamed = file.with_name(part)
        is_renamed = file.name in self._here.released and file.name not in self._newest.released
        if not is_renamed or self._is_taken(renamed):
            return file
        self._changes[file], self._renamed[file] = None, renamed
        self._tell(file, f"is now called {part}")
        return renamed

    def _merge(self, version: Version, part: str, bases: list[Notebook], file: Path) -> None:
        notebook, new = version.notebook, self._newest.released[part]
        old = merging.base(notebook, bases, new)
        if old != new:
            merge = merging.Merge(notebook, old, new)
            notebook = merge.notebook
            if changes := _describe(merge, old, new):
                self._tell(file, changes)
        if notebook != version.notebook or file != version.file:
            self._changes[file] = work.as_bytes(notebook)
        self._typed[part][file] = merging.typed(notebook, new)

    def bring_work(self, other: Handout) -> None:
        """Adds what the student did in another handout. No work that is here is written over."""
        merged = set()
        for version, part, bases in self._sorted_out(other):
            typed = merging.typed(version.notebook, *bases)
            if part or (bases and not typed):
                merged.add(version.file)
            if part and typed:
                self.has_work_from_elsewhere = True
                self._bring_part(version, part, bases, other)
        given = {*other.checksums, *_GENERATED}
        at_top = filter(work.is_notebook, sorted(other.folder.iterdir()))
        for source in [*work.files_beside_notebooks(other.folder), *at_top]:
            name = source.relative_to(other.folder).as_posix()
            is_given = name in given and other.checksums.get(name) in (None, checksum(source))
            if source.is_file() and source not in merged and not is_given:
                self.has_work_from_elsewhere = True
                self._bring_file(source, self._folder / name)

    def _bring_part(
        self, version: Version, part: str, bases: list[Notebook], other: Handout
    ) -> None:
        new, here = self._newest.released[part], self._typed[part]
        merged = merging.Merge(version.notebook, merging.base(version.notebook, bases, new), new)
        typed = merging.typed(merged.notebook, new)
        if any(typed <= texts for texts in here.values()):
            return
        file = next((file for file, texts in here.items() if not texts), None)
        if file:
            self._tell(file, "has your work from the other handout")
        else:
            file = work.free(self._folder / version.file.relative_to(other.folder), self._is_taken)
            self._tell(file, "your work from the other handout. This part is now DOUBLED")
        self._merge(version, part, bases, file)

    def _bring_file(self, source: Path, file: Path) -> None:
        wanted = checksum(source)

        def holds_another(place: Path) -> bool:
            planned = self._changes.get(place, place)
            is_same = isinstance(planned, Path) and checksum(planned) == wanted
            return self._is_taken(place) and not is_same

        file = work.free(file, holds_another)
        if not self._is_taken(file):
            self._changes[file] = source
            self._tell(file, "your own, from the other handout")

    def apply(self) -> Path | None:
        """Returns the folder in which the old files were saved, or None if nothing is to be done."""
        is_newer = self._newest.made != self._here.made
        if not (self._changes or is_newer):
            return None
        saved = work.place_to_save(self._folder)
        self._save(saved)
        names = {file: file.relative_to(self._folder).as_posix() for file in self._changes}
        with _undisturbed():
            for file, renamed in self._renamed.items():
                file.replace(renamed)
            for file, content in self._changes.items():
                if not names[file].startswith(_WHOLE_FOLDERS):
                    _write(file, content)
            if self._newest is not self._here:
                self._replace_folders()
        return saved

    def _save(self, saved: Path) -> None:
        """Keeps every notebook, and each file that will change, unless it is as it was handed out."""
        notebooks = filter(work.is_notebook, work.files_beside_notebooks(self._folder))
        released = {self._folder / work.RELEASED / name for name in self._here.released}
        files = {*notebooks, *released}
        for file in filter(Path.is_file, self._changes):
            name = file.relative_to(self._folder).as_posix()
            is_as_given = checksum(file) == self._here.checksums.get(name)
            if not (is_as_given or name.startswith(("jars/", *_WHOLE_FOLDERS))):
                files.add(file)
        with replacing(saved) as fresh:
            fresh.mkdir()
            for file in files:
                copy = fresh / file.relative_to(self._folder)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy)

    def _replace_folders(self) -> None:
        names = [*self._newest.given_files(), CONTENTS.as_posix()]
        for folder in _WHOLE_FOLDERS:
            with replacing(self._folder / folder) as fresh:
                for name in (name for name in names if name.startswith(folder)):
                    copy = fresh / name.removeprefix(folder)
                    copy.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copy(self._newest.folder / name, copy)


def _is_excerpt(version: Version, versions: list[Version]) -> bool:
    """A few cells that were pasted into a notebook of one's own do not make it a part to update."""
    return any(2 * len(version.notebook["cells"]) < len(v.notebook["cells"]) for v in versions)


def _write(file: Path, content: bytes | Path | None) -> None:
    if content is None:
        file.unlink(missing_ok=True)
        return
    with replacing(file) as fresh:
        if isinstance(content, Path):
            shutil.copy(content, fresh)
        else:
            fresh.write_bytes(content)


@contextlib.contextmanager
def _undisturbed() -> Iterator[None]:
    """Lets the last moment of an update finish, in spite of Ctrl-C or a closed terminal."""
    stops = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in stops}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _count(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * (number != 1)}"


def _describe(merge: merging.Merge, old: Notebook, new: Notebook) -> str:
    before, now = (
        {matching.label(cell): cell for cell in book["cells"] if matching.is_scored(cell)}
        for book in (old, new)
    )

    def terms(check: work.Cell) -> tuple[str, object]:
        return check["source"], matching.marks(check).get("points")

    exercises = {
        "new exercises": [label for label in now if label not in before],
        "withdrawn": [label for label in before if label not in now],
        "new checks or points for": [
            label for label in now if label in before and terms(now[label]) != terms(before[label])
        ],
    }
    counts = merge.counts
    cells = [
        f"{_count(counts[how], 'cell')} {how}" for how in ("changed", "new", "gone") if counts[how]
    ]
    said = [
        ", ".join(cells),
        *(f"{what}: {', '.join(which)}" for what, which in exercises.items() if which),
    ]
    if counts["notes"]:
        said.append(f'LOOK at {_count(counts["notes"], "note")} with "Update:" beside your cells')
    return "; ".join(filter(None, said))
