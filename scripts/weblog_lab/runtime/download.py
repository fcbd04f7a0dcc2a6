"""Downloads a file whose checksum is known, and goes on where an earlier try stopped."""

import email.utils
import hashlib
import http.client
import re
import sys
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from http import HTTPStatus
from pathlib import Path

from weblog_lab.runtime.project import Problem, say, setting

_SILENCE_SECONDS = 60
_CHUNK_BYTES = 1 << 16
# The seconds before each further try, unless the server names its own.
_PAUSES = (2, 4, 8, 16, 32)
_LONGEST_PAUSE = 300
# Maven Central also answers 403 to a network from which too many downloads come.
_PASSING_STATUSES = (403, 408, 429, 500, 502, 503, 504)
_BROKEN_CONNECTION = (ConnectionResetError, TimeoutError, http.client.IncompleteRead)

# It gets the bytes that have come, and those that the server has promised.
Progress = Callable[[int, int], None]


class _TryAgain(Problem):
    """A failure that may pass, after the seconds that the server names, if it does."""

    def __init__(self, message: str, seconds: float = 0) -> None:
        super().__init__(message)
        self.seconds = seconds


def mirror(name: str) -> str:
    """Returns the address in a setting, if any. A password in it would be shown, or handed on."""
    url = setting(name).rstrip("/")
    if url and not re.fullmatch(r"(https?|file)://[^/@]*(/.*)?", url):
        raise Problem(
            f"{name} must start with https://, http:// or file://, and hold no user or password."
        )
    return url


def sha256(file: Path) -> str:
    with file.open("rb") as data:
        return hashlib.file_digest(data, "sha256").hexdigest()


def complete(file: Path, url: str, checksum: str, show: Progress, size: int = sys.maxsize) -> None:
    """Adds to a file what it lacks. Where its size is known, a longer reply is cut short.

    A download that breaks off leaves its bytes for the next try. Wrong bytes are deleted.
    """
    was_begun = file.exists()
    _patiently(lambda: _add_missing_bytes(file, url, size, show))
    found = sha256(file)
    if found == checksum:
        return
    file.unlink()
    if not was_begun:
        raise Problem(
            f"{url} is not the file that was expected: its SHA-256 is {found}, not {checksum}."
            " It was not kept."
        )
    # The wrong bytes may be those of the earlier try.
    complete(file, url, checksum, show, size)


def _patiently(attempt: Callable[[], None]) -> None:
    for usual_pause in _PAUSES:
        try:
            return attempt()
        except _TryAgain as failure:
            pause = max(usual_pause, failure.seconds)
            if pause > _LONGEST_PAUSE:
                raise Problem(
                    f"{failure}\nThe server asks to wait for {pause / 60:.0f} minutes."
                ) from None
            say(f"{failure}\nTrying again in {pause:.0f} seconds ...")
            time.sleep(pause)
    attempt()


def _seconds_until(retry_after: str) -> float:
    """That header holds a number of seconds, or a date."""
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return email.utils.parsedate_to_datetime(retry_after).timestamp() - time.time()
    except (ValueError, OverflowError):
        return 0


def _failure(url: str, error: Exception) -> Problem:
    message = f"Cannot download {url}: {error}"
    if isinstance(error, urllib.error.HTTPError) and error.code in _PASSING_STATUSES:
        return _TryAgain(message, _seconds_until(error.headers.get("Retry-After", "")))
    return _TryAgain(message) if isinstance(error, _BROKEN_CONNECTION) else Problem(message)


def _add_missing_bytes(file: Path, url: str, size: int, show: Progress) -> None:
    have = file.stat().st_size if file.exists() else 0
    if have >= size:
        return
    headers = {"User-Agent": "weblog-lab"} | ({"Range": f"bytes={have}-"} if have else {})
    try:
        request = urllib.request.Request(url, headers=headers)
        with urllib.request.urlopen(request, timeout=_SILENCE_SECONDS) as reply:
            # A server that knows no ranges sends the whole file.
            start = have if reply.status == HTTPStatus.PARTIAL_CONTENT else 0
            promised = start + int(reply.headers.get("Content-Length", 0))
            with file.open("ab" if start else "wb") as out:
                while out.tell() <= size and (chunk := reply.read(_CHUNK_BYTES)):
                    out.write(chunk)
                    show(min(out.tell(), size), promised)
                have = out.tell()
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise _failure(url, error) from None
    if have < (expected := min(promised, size)):
        raise _TryAgain(f"Cannot download {url}: it ended after {have:,} of {expected:,} bytes.")
