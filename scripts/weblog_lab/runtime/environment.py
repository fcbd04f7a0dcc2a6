"""The Python environment: conda's if it is active, else .venv, filled from environment.yml."""

import os
import re
import sys
from pathlib import Path

from weblog_lab.runtime.project import ROOT, VENV, Problem, digest, is_current, locked, quietly


def pins(group: str) -> list[str]:
    text = (ROOT / "environment.yml").read_text()
    section = text.split(f"# for {group}\n")[1].split("# for ")[0]
    return re.findall(r"- (\S+==\S+)", section)


def prepare(groups: list[str]) -> Path:
    """Installs what is missing, and returns the environment's Python."""
    if os.environ.get("CONDA_DEFAULT_ENV") == "weblog-lab":
        return Path(os.environ["CONDA_PREFIX"], "bin", "python")
    python = VENV / "bin" / "python"
    with locked():
        # A virtual environment survives neither a move nor the loss of its Python.
        if not (python.exists() and is_current(VENV / "home.stamp", str(ROOT))):
            try:
                quietly("Creating .venv", [sys.executable, "-m", "venv", "--clear", VENV])
            except Problem as problem:
                raise Problem(f"{problem} On Debian or Ubuntu, install python3-venv.") from None
            (VENV / "home.stamp").write_text(str(ROOT))
        stamps = {VENV / f"{group}.stamp": digest(*pins(group)) for group in groups}
        if not all(is_current(stamp, wanted) for stamp, wanted in stamps.items()):
            quietly(
                "Installing Python packages (once; a minute or two)",
                [python, "-m", "pip", "install", *(pin for g in groups for pin in pins(g))],
            )
            for stamp, wanted in stamps.items():
                stamp.write_text(wanted)
    return python
