"""The Python environment: conda's if it is active, else .venv, filled from environment.yml."""

import importlib.metadata
import re
import sys
from pathlib import Path

from weblog_lab.runtime.project import (
    ROOT,
    VENV,
    Problem,
    digest,
    is_current,
    locked,
    quietly,
    setting,
)


def pins(group: str) -> list[str]:
    text = (ROOT / "environment.yml").read_text()
    section = text.split(f"# for {group}\n")[1].split("# for ")[0]
    return re.findall(r"- (\S+==\S+)", section)


def prepare(groups: list[str]) -> Path:
    """Installs what is missing, and returns the environment's Python."""
    wanted = [pin for group in groups for pin in pins(group)]
    if setting("CONDA_PREFIX"):
        conda = Path(setting("CONDA_PREFIX"))
        if setting("CONDA_DEFAULT_ENV") == "weblog-lab" or _installed(conda).issuperset(wanted):
            return conda / "bin" / "python"
    # A container has its own, as the .venv of a mounted folder belongs to the host.
    venv = Path(setting("LAB_VENV", str(VENV))).absolute()
    python = venv / "bin" / "python"
    with locked():
        # A virtual environment survives neither a move nor the loss of its Python.
        if not (python.exists() and is_current(venv / "home.stamp", str(venv.parent))):
            _create(venv)
        stamps = {venv / f"{group}.stamp": digest(*pins(group)) for group in groups}
        if not all(is_current(stamp, fingerprint) for stamp, fingerprint in stamps.items()):
            quietly(
                "Installing Python packages (once; a minute or two)",
                # On Intel Macs, the newest release of some packages would have to be compiled.
                [python, "-m", "pip", "install", "--prefer-binary", *wanted],
            )
            for stamp, fingerprint in stamps.items():
                stamp.write_text(fingerprint)
    return python


def _installed(prefix: Path) -> set[str]:
    """Returns an environment's packages, written as pins."""
    folders = [str(folder) for folder in prefix.glob("lib/python3*/site-packages")]
    packages = (found.metadata for found in importlib.metadata.distributions(path=folders))
    return {f"{each['Name']}=={each['Version']}".lower().replace("_", "-") for each in packages}


def _create(venv: Path) -> None:
    if venv != VENV and any(venv.glob("*")) and not (venv / "pyvenv.cfg").exists():
        raise Problem(f"LAB_VENV names {venv}, which is no virtual environment.")
    try:
        quietly(f"Creating {venv.name}", [sys.executable, "-m", "venv", "--clear", venv])
    except Problem as problem:
        raise Problem(f"{problem} On Debian or Ubuntu, install python3-venv.") from None
    (venv / "home.stamp").write_text(str(venv.parent))
