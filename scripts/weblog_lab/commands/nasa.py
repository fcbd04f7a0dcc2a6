"""make nasa: the logs of NASA's Kennedy Space Center, from the Internet Traffic Archive."""

import hashlib
import http.client
import urllib.request
from pathlib import Path

from weblog_lab.runtime.project import BUILD, Problem, path_setting, replacing, say, setting, shown

FOLDER = BUILD / "nasa"
AUGUST = "NASA_access_log_Aug95.gz"
SHA256 = {
    AUGUST: "14995aed0ba4558ab832613ebea9a3ef2d87cb4297fc67f5694e0032bbb6b788",
    "NASA_access_log_Jul95.gz": "199109ed0f273e095da6ccd5fc9dc4cd8bb58daa06d62135e62090fea9d27488",
}
_ARCHIVE = "https://ita.ee.lbl.gov/traces/"
_SILENCE_SECONDS = 60


def download(url: str, file: Path, sha256: str) -> None:
    """Leaves the whole, right file or none."""
    if file.exists() and hashlib.sha256(file.read_bytes()).hexdigest() == sha256:
        say(f"{shown(file)} is already there.")
        return
    found = hashlib.sha256()
    with replacing(file) as fresh:
        try:
            with (
                urllib.request.urlopen(url, timeout=_SILENCE_SECONDS) as reply,
                fresh.open("wb") as out,
            ):
                size = int(reply.headers.get("Content-Length", 0))
                while chunk := reply.read(1 << 18):
                    out.write(chunk)
                    found.update(chunk)
                    share = f" ({100 * out.tell() // size}%)" if size else ""
                    say(f"\r{file.name}: {out.tell() / 1e6:.1f} MB{share}", end="")
                say("")
                if out.tell() < size:
                    raise Problem(
                        f"Cannot download {url}: it ended after {out.tell()} of {size} bytes."
                    )
        except (OSError, ValueError, http.client.HTTPException) as error:
            raise Problem(f"Cannot download {url}: {error}. NASA_URL=... names a mirror.") from None
        if found.hexdigest() != sha256:
            raise Problem(
                f"{url} has the sha256 {found.hexdigest()}, not {sha256}. It was not kept."
            )


def fetch(name: str, folder: Path) -> Path:
    download(f"{setting('NASA_URL', _ARCHIVE).rstrip('/')}/{name}", folder / name, SHA256[name])
    return folder / name


def main() -> None:
    folder = path_setting("OUT", FOLDER)
    for name in SHA256:
        fetch(name, folder)
    say(f"Run the lab on August with: make run LOG='{shown(folder / AUGUST)}'")
