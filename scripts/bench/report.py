"""make report beside release 0.2 and GoAccess, as whole commands."""

import functools
import json
import shutil
import subprocess
from pathlib import Path

from bench import common
from weblog_lab.runtime.project import ROOT, Problem, replacing, say

_OUT = common.FOLDER / "report"
_FEW, _SMALL = 100, 10_000


def _all_different(lines: int) -> Path:
    """Gives 19 of 20 lines of the combined sample a host and a path of their own."""
    file = common.FOLDER / f"different-{lines}.log"
    if not file.exists():
        sample = common.log(lines, "combined")
        say(f"Generating {file.name} ...")
        with replacing(file) as fresh, sample.open("rb") as source, fresh.open("wb") as out:
            for number, line in enumerate(source):
                if number % 20 and b' "GET /' in line:
                    host = b"10.%d.%d.%d" % (number >> 16, number >> 8 & 255, number & 255)
                    rest = line[line.index(b" ") :]
                    line = host + rest.replace(b' "GET /', b' "GET /%x/' % number, 1)
                out.write(line)
    return file


def _make_report(checkout: Path, log: Path) -> int:
    common.make(checkout, "report", LOG=log, OUT=_OUT)
    return int(json.loads((_OUT / "report.json").read_bytes())["requests"])


def _goaccess(log: Path, log_format: str = "combined") -> int:
    page, data = common.FOLDER / "goaccess.html", common.FOLDER / "goaccess.json"
    options = [f"--log-format={log_format.upper()}", "--no-global-config", "--no-ip-validation"]
    # Versions before 1.9 have one thread.
    if "--jobs" in subprocess.run(["goaccess", "--help"], capture_output=True, text=True).stdout:
        options.append("--jobs=2")
    command = ["goaccess", str(log), *options, "-o", str(page), "-o", str(data)]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        raise Problem(f"GoAccess ended with {done.returncode} on {log.name}: {done.stderr[-500:]}")
    return int(json.loads(data.read_bytes())["general"]["valid_requests"])


def _beside_release_0_2(lines: int, log_format: str, runs: int) -> None:
    log = common.log(lines, log_format)
    contenders: common.Contenders = {
        "make report": functools.partial(_make_report, ROOT, log),
        "release 0.2": functools.partial(_make_report, common.earlier_release("0.2"), log),
        "GoAccess": functools.partial(_goaccess, log, log_format),
    }
    times = common.race(f"A report on {lines:,} {log_format} lines", runs, contenders)
    common.verdict("now / release 0.2", times["make report"] / times["release 0.2"], most=1.5)


def _beside_goaccess(title: str, log: Path) -> None:
    contenders: common.Contenders = {
        "make report": functools.partial(_make_report, ROOT, log),
        "GoAccess": functools.partial(_goaccess, log),
    }
    times = common.race(title, 1, contenders)
    common.verdict("GoAccess / make report", times["GoAccess"] / times["make report"], least=3)


def main(runs: int) -> None:
    if not shutil.which("goaccess"):
        raise Problem(
            "This benchmark needs GoAccess: apt install goaccess, or brew install goaccess"
        )
    # A checkout's first command builds its jar and its archive of classes.
    for checkout in (ROOT, common.earlier_release("0.2")):
        _make_report(checkout, common.log(_FEW, "combined"))
    for lines in (_FEW, _SMALL, common.MONTH):
        _beside_release_0_2(lines, "combined", runs)
    _beside_release_0_2(common.MONTH, "common", runs)
    # The longer cases run once: their length evens out the noise.
    lines = 10 * common.MONTH
    title = f"A report on {lines:,} combined lines"
    _beside_goaccess(title, common.log(lines, "combined"))
    _beside_goaccess(title + ", nearly every path and host different", _all_different(lines))
