"""make report beside GoAccess, as whole commands."""

import functools
import json
import shutil
import subprocess
from pathlib import Path

from bench import common
from weblog_lab.runtime.project import ROOT, Problem

_OUT = common.FOLDER / "report"


def _ours(log: Path) -> int:
    subprocess.run(
        ["make", "report", f"LOG={log}", f"OUT={_OUT}"], cwd=ROOT, check=True, capture_output=True
    )
    return int(json.loads((_OUT / "report.json").read_bytes())["requests"])


def _goaccess(log: Path) -> int:
    outputs = [
        "-o",
        str(common.FOLDER / "goaccess.html"),
        "-o",
        str(common.FOLDER / "goaccess.json"),
    ]
    command = [
        "goaccess",
        str(log),
        "--log-format=COMBINED",
        "--no-global-config",
        "--no-ip-validation",
        *outputs,
    ]
    subprocess.run(command, check=True, capture_output=True)
    return int(
        json.loads((common.FOLDER / "goaccess.json").read_bytes())["general"]["valid_requests"]
    )


def main(runs: int) -> None:
    if not shutil.which("goaccess"):
        raise Problem(
            "This benchmark needs GoAccess: apt install goaccess, or brew install goaccess"
        )
    # The larger log takes minutes, which evens out the noise by itself.
    for lines, repeats, least in ((common.MONTH, runs, 1), (10 * common.MONTH, 1, 3)):
        log = common.log(lines, "combined")
        contenders = {
            "make report": functools.partial(_ours, log),
            "GoAccess": functools.partial(_goaccess, log),
        }
        times = common.race(f"A report on {lines:,} combined lines", repeats, contenders)
        common.verdict(
            "GoAccess / make report", times["GoAccess"] / times["make report"], least=least
        )
