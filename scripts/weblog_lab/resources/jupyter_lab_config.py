"""JupyterLab's settings for make lab: loopback, a token, one kernel, and no other host."""

import atexit
import os
import shutil
from pathlib import Path
from typing import Any

from weblog_lab.runtime import kernel, lifetime, settings

c = get_config()  # type: ignore[name-defined]  # noqa: F821
lifetime.stop_with_make()


def drop_progress_bars(model: dict[str, Any], **_: Any) -> None:
    """A finished bar is an empty output, and one that is saved in mid-job is still a bar."""
    if model["type"] == "notebook":
        for cell in model["content"]["cells"]:
            if "outputs" in cell:
                cell["outputs"] = [output for output in cell["outputs"] if not _is_bar(output)]


def _is_bar(output: dict[str, Any]) -> bool:
    data = output.get("data")
    html = "".join(data.get("text/html", "")) if data else ""
    return data == {} or html.startswith('<div class="weblog-progress">')


# A container names another address, as its published port does not reach loopback.
c.ServerApp.ip = os.environ.get(settings.LISTEN) or "127.0.0.1"
c.ServerApp.allow_root = os.geteuid() == 0
c.ServerApp.jpserver_extensions = {
    "jupyter_lsp": False,
    "notebook": False,
    **{
        f"nbgrader.server_extensions.{name}": False
        for name in ("assignment_list", "course_list", "formgrader", "validate_assignment")
    },
}
c.LabApp.news_url = None
c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
c.LabApp.extension_manager = "readonly"
c.KernelSpecManager.allowed_kernelspecs = {kernel.NAME}
c.ContentsManager.pre_save_hook = drop_progress_bars

# make lab makes such a folder where the handout's drive cannot keep a file private.
if (runtime := Path(os.environ["JUPYTER_RUNTIME_DIR"])).name.startswith("weblog-jupyter-"):
    atexit.register(shutil.rmtree, runtime, ignore_errors=True)
