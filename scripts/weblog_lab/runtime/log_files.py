"""The files that a LOG names, as the reader finds them: a file, a folder or one of Hadoop's globs."""

import glob
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

_INNERMOST_BRACES = re.compile(r"(?<!\\)\{([^{}]*)\}")


def is_remote(location: str) -> bool:
    return urlsplit(location).scheme not in ("", "file")


def path(location: str) -> Path:
    return Path(unquote(urlsplit(location).path) if location.startswith("file:") else location)


def base(log: Path) -> Path:
    """Returns the folder from which a glob starts. Its own name may look like one, as [fall] does."""
    return next(parent for parent in log.parents if parent.exists())


def listed(log: Path) -> list[Path]:
    """Lists a file once, however many links lead to it."""
    matches = [log]
    if not log.exists():
        start = base(log)
        matches = [
            start / name
            for pattern in _python_globs(str(log.relative_to(start)))
            for name in glob.glob(pattern, root_dir=start, include_hidden=True)  # noqa: PTH207
        ]
    by_target: dict[Path, Path] = {}
    for file in sorted(_files_under(matches, set()), key=lambda file: (file.is_symlink(), file)):
        by_target.setdefault(file.resolve(), file)
    return list(by_target.values())


def _files_under(paths: Iterable[Path], entered: set[Path]) -> Iterator[Path]:
    for entry in sorted(paths):
        if entry.is_file():
            yield entry
        elif entry.is_dir() and entry.resolve() not in entered:
            entered.add(entry.resolve())
            yield from _files_under(entry.iterdir(), entered)


def _python_globs(pattern: str) -> Iterator[str]:
    """Hadoop's globs also have {a,b}, [^a] and escapes. Python's lack them."""
    if braces := _INNERMOST_BRACES.search(pattern):
        for choice in braces[1].split(","):
            yield from _python_globs(pattern[: braces.start()] + choice + pattern[braces.end() :])
    else:
        yield re.sub(r"\\(.)", lambda match: glob.escape(match[1]), pattern.replace("[^", "[!"))
