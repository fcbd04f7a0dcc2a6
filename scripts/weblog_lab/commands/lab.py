"""make lab"""

import json
import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from jupyter_core.paths import secure_write

from weblog_lab.runtime import dataset, hints, kernel, startup
from weblog_lab.runtime.project import (
    BUILD,
    NOTEBOOKS,
    RESOURCES,
    ROOT,
    number_setting,
    parts,
    replacing,
    say,
    setting,
)

# The news pop-up, the extension store, and nbgrader's tabs, which need a course folder.
_DISABLED = [
    "@jupyterlab/apputils-extension:announcements",
    "@jupyterlab/extensionmanager-extension",
    "@jupyter-notebook/lab-extension",
    "@jupyter/nbgrader:menu",
    "@jupyter/nbgrader:assignment-list",
    "@jupyter/nbgrader:course-list",
    "@jupyter/nbgrader:formgrader",
    "@jupyter/nbgrader:validate-assignment",
]
_SETTINGS = {
    # On IJava, Shift-Tab finds nothing at the very end of a cell, so a "(" brings its ")".
    "@jupyterlab/notebook-extension:tracker": {"codeCellConfig": {"autoClosingBrackets": True}},
    # The start page and errors.md open as pages, not in the editor.
    "@jupyterlab/docmanager-extension:plugin": {"defaultViewers": {"markdown": "Markdown Preview"}},
}
_START_PAGE = "0-start-here.md"


def _first_page() -> str:
    """A handout has a start page. The project itself has only its parts."""
    pages = (page for page in (NOTEBOOKS / _START_PAGE, *parts()) if page.exists())
    return next((f"/lab/tree/{quote(page.name)}" for page in pages), "/lab")


def _keeps_files_private(folder: Path) -> bool:
    """A drive of Windows, such as WSL's /mnt/c, gives every file the same mode."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        try:
            with secure_write(f"{scratch}/probe"):
                return True
        except RuntimeError:
            return False


def _is_wsl() -> bool:
    return "WSL_DISTRO_NAME" in os.environ or "microsoft" in os.uname().release.lower()


def _runtime(home: Path) -> tuple[Path, bool]:
    """Returns the folder for Jupyter's secrets, and whether the browser can open a file in it."""
    folder = home / "data" / "runtime"
    if _keeps_files_private(folder):
        return folder, not _is_wsl()
    # jupyter_lab_config.py removes it. A browser from Ubuntu's snaps sees no temporary folder.
    return Path(tempfile.mkdtemp(prefix="weblog-jupyter-")), False


def _terminal(lab_variables: list[str]) -> list[str]:
    """Returns a shell that starts where the Makefile is, as if make lab had not started it."""
    forgotten = " ".join(["MAKELEVEL", "MAKEFLAGS", "MFLAGS", *lab_variables])
    return ["sh", "-c", f'unset {forgotten}; cd "$0" && exec "${{SHELL:-sh}}"', str(ROOT)]


def main() -> None:
    port = number_setting("PORT", 8888)
    log = dataset.chosen()
    startup.prepare()
    hints.write_page(NOTEBOOKS)
    home = BUILD / "jupyter"
    with replacing(home / "config" / "labconfig" / "page_config.json") as fresh:
        fresh.write_text(json.dumps({"disabledExtensions": dict.fromkeys(_DISABLED, True)}))
    with replacing(home / "config" / "labconfig" / "default_setting_overrides.json") as fresh:
        fresh.write_text(json.dumps(_SETTINGS))
    settings = replace(log.settings(), master=setting("MASTER"), interactive="1")
    runtime, is_open_to_browser = _runtime(home)
    env = {
        **os.environ,
        **settings.variables(),
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTER_RUNTIME_DIR": str(runtime),
    }
    terminal = {
        "shell_command": _terminal([n for n in settings.variables() if n not in os.environ])
    }
    say(f"Dataset: {log.name}\nStarting JupyterLab. Ctrl-C twice stops it.")
    arguments = [
        f"--config={RESOURCES / 'jupyter_lab_config.py'}",
        f"--ServerApp.root_dir={NOTEBOOKS}",
        f"--ServerApp.port={port}",
        f"--ServerApp.use_redirect_file={is_open_to_browser}",
        f"--ServerApp.terminado_settings={terminal!r}",
        f"--LabApp.default_url={_first_page()}",
        f"--MappingKernelManager.default_kernel_name={kernel.NAME}",
    ]
    os.execve(sys.executable, [sys.executable, "-m", "jupyterlab", *arguments], env)
