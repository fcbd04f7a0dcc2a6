"""A copy of what a submission may read of its course: the logs, and the recorded results."""

import glob
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from urllib.parse import unquote, urlsplit

from weblog_lab.runtime.project import Problem

_LOG = "WEBLOG_LOG"
_OTHER_FILES = {"WEBLOG_RECORDED": "recorded.jsonl", "WEBLOG_HANDOUT_LOG": "handout.log"}
_INNERMOST_BRACES = re.compile(r"(?<!\\)\{([^{}]*)\}")


def is_remote(env: Mapping[str, str]) -> bool:
    return urlsplit(env[_LOG]).scheme not in ("", "file")


def copy(env: Mapping[str, str], folder: Path) -> dict[str, str]:
    """Fills a new folder, which anyone may read. Returns env, with paths that start from there."""
    location = env[_LOG]
    log = Path(unquote(urlsplit(location).path) if location.startswith("file:") else location)
    base = next(parent for parent in log.parents if parent.exists())
    copies = {folder / "log" / file.relative_to(base): file for file in _log_files(log, base)}
    if not copies:
        raise Problem(f"The log {location} has no files.")
    others = {variable: name for variable, name in _OTHER_FILES.items() if env.get(variable)}
    for variable, name in others.items():
        if Path(env[variable]).exists():
            copies[folder / name] = Path(env[variable])
    for target, source in copies.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o755 if path.is_dir() else 0o644)
    return {**env, **others, _LOG: f"log/{log.relative_to(base)}"}


def placed(env: Mapping[str, str], folder: Path) -> dict[str, str]:
    """Returns the variables of a copy that lies in the folder."""
    paths = (name for name in (_LOG, *_OTHER_FILES) if env.get(name))
    return {**env, **{name: f"{folder}/{env[name]}" for name in paths}}


def _log_files(log: Path, base: Path) -> list[Path]:
    """Lists as the reader does, which reads a file once, however many links lead to it."""
    matches = [log]
    if not log.exists():
        matches = [
            base / name
            for pattern in _python_globs(str(log.relative_to(base)))
            for name in glob.glob(pattern, root_dir=base, include_hidden=True)  # noqa: PTH207
        ]
    found = list(_files_under(matches, set()))
    by_target: dict[Path, Path] = {}
    for file in sorted(found, key=lambda path: (path.is_symlink(), path)):
        by_target.setdefault(file.resolve(), file)
    return list(by_target.values())


def _files_under(paths: Iterable[Path], entered: set[Path]) -> Iterator[Path]:
    for path in sorted(paths):
        if path.is_file():
            yield path
        elif path.is_dir() and path.resolve() not in entered:
            entered.add(path.resolve())
            yield from _files_under(path.iterdir(), entered)


def _python_globs(pattern: str) -> Iterator[str]:
    """Hadoop's globs also have {a,b}, [^a] and escapes. Python's lack them."""
    if braces := _INNERMOST_BRACES.search(pattern):
        for choice in braces[1].split(","):
            yield from _python_globs(pattern[: braces.start()] + choice + pattern[braces.end() :])
    else:
        yield re.sub(r"\\(.)", lambda match: glob.escape(match[1]), pattern.replace("[^", "[!"))
