"""make lab"""

import json
import os
import sys
from dataclasses import replace

from weblog_lab.runtime import dataset, hints, kernel, startup
from weblog_lab.runtime.project import (
    BUILD,
    NOTEBOOKS,
    RESOURCES,
    number_setting,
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
    # errors.md opens as a page, not in the editor.
    "@jupyterlab/docmanager-extension:plugin": {"defaultViewers": {"markdown": "Markdown Preview"}},
}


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
    env = {
        **os.environ,
        **settings.variables(),
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
    }
    say(f"Dataset: {log.name}\nStarting JupyterLab. Ctrl-C twice stops it.")
    arguments = [
        f"--config={RESOURCES / 'jupyter_lab_config.py'}",
        f"--ServerApp.root_dir={NOTEBOOKS}",
        f"--ServerApp.port={port}",
        f"--MappingKernelManager.default_kernel_name={kernel.NAME}",
    ]
    os.execve(sys.executable, [sys.executable, "-m", "jupyterlab", *arguments], env)
