"""A copy of what a submission may read of its course: the logs, and the recorded results."""

import glob
import re
import shutil
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote, urlsplit

from weblog_lab.runtime.project import Problem
from weblog_lab.runtime.settings import KernelSettings

_RECORDED, _HANDOUT_LOG = "recorded.jsonl", "handout.log"
_INNERMOST_BRACES = re.compile(r"(?<!\\)\{([^{}]*)\}")


def is_remote(kernel_settings: KernelSettings) -> bool:
    return urlsplit(str(kernel_settings.log)).scheme not in ("", "file")


def copy(kernel_settings: KernelSettings, folder: Path) -> KernelSettings:
    """Fills a new folder, which anyone may read. Returns settings whose paths start from there."""
    location = str(kernel_settings.log)
    log = Path(unquote(urlsplit(location).path) if location.startswith("file:") else location)
    base = next(parent for parent in log.parents if parent.exists())
    copies = {folder / "log" / file.relative_to(base): file for file in _log_files(log, base)}
    if not copies:
        raise Problem(f"The log {location} has no files.")
    others = {_RECORDED: kernel_settings.recorded, _HANDOUT_LOG: kernel_settings.handout_log}
    for name, original in others.items():
        if original and Path(original).exists():
            copies[folder / name] = Path(original)
    for target, source in copies.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o755 if path.is_dir() else 0o644)
    return replace(
        kernel_settings,
        log=f"log/{log.relative_to(base)}",
        recorded=kernel_settings.recorded and _RECORDED,
        handout_log=kernel_settings.handout_log and _HANDOUT_LOG,
    )


def placed(kernel_settings: KernelSettings, folder: Path) -> KernelSettings:
    """Returns the settings of a copy that lies in the folder."""
    return replace(
        kernel_settings,
        log=f"{folder}/{kernel_settings.log}",
        recorded=kernel_settings.recorded and f"{folder}/{_RECORDED}",
        handout_log=kernel_settings.handout_log and f"{folder}/{_HANDOUT_LOG}",
    )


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
