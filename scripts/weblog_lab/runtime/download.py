"""Downloads a file whose checksum is known, and goes on where an earlier try stopped."""

import hashlib
import http.client
import sys
import urllib.request
from collections.abc import Callable
from http import HTTPStatus
from pathlib import Path

from weblog_lab.runtime.project import Problem

_SILENCE_SECONDS = 60
_CHUNK_BYTES = 1 << 16

# It gets the bytes that have come, and those that the server has promised.
Progress = Callable[[int, int], None]


def sha256(file: Path) -> str:
    with file.open("rb") as data:
        return hashlib.file_digest(data, "sha256").hexdigest()


def complete(file: Path, url: str, checksum: str, show: Progress, size: int = sys.maxsize) -> None:
    """Adds to a file what it lacks. Where its size is known, a longer reply is cut short.

    A download that breaks off leaves its bytes for the next try. Wrong bytes are deleted.
    """
    was_begun = file.exists()
    _add_missing_bytes(file, url, size, show)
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
        raise Problem(f"Cannot download {url}: {error}") from None
    if have < (expected := min(promised, size)):
        raise Problem(f"Cannot download {url}: it ended after {have:,} of {expected:,} bytes.")
