"""make nasa: the logs of NASA's Kennedy Space Center, from the Internet Traffic Archive."""

from pathlib import Path

from weblog_lab.runtime import download
from weblog_lab.runtime.project import BUILD, Problem, path_setting, replacing, say, setting, shown

FOLDER = BUILD / "nasa"
AUGUST = "NASA_access_log_Aug95.gz"
SHA256 = {
    AUGUST: "14995aed0ba4558ab832613ebea9a3ef2d87cb4297fc67f5694e0032bbb6b788",
    "NASA_access_log_Jul95.gz": "199109ed0f273e095da6ccd5fc9dc4cd8bb58daa06d62135e62090fea9d27488",
}
_ARCHIVE = "https://ita.ee.lbl.gov/traces/"


def fetch(name: str, folder: Path) -> Path:
    """Leaves the whole, right file or none."""
    file = folder / name
    if file.exists() and download.sha256(file) == SHA256[name]:
        say(f"{shown(file)} is already there.")
        return file

    def show(done: int, promised: int) -> None:
        share = f" ({100 * done // promised}%)" if promised else ""
        say(f"\r{name}: {done / 1e6:.1f} MB{share}", end="")

    url = f"{setting('NASA_URL', _ARCHIVE).rstrip('/')}/{name}"
    with replacing(file) as fresh:
        try:
            download.complete(fresh, url, SHA256[name], show)
        except Problem as problem:
            raise Problem(f"{problem}\nNASA_URL=... names a mirror.") from None
    say("")
    return file


def main(target: str = "run") -> None:
    """Ends by naming a make target that takes the log. A handout has lab, but no run."""
    folder = path_setting("OUT", FOLDER)
    for name in SHA256:
        fetch(name, folder)
    say(f"Run the lab on August with: make {target} LOG='{shown(folder / AUGUST)}'")
