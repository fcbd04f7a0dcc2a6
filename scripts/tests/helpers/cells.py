"""Runs cells one at a time in a kernel that stays up, as JupyterLab does."""

import contextlib
import re
import subprocess

from jupyter_client import KernelManager
from nbformat import v4

from support import clean_env
from weblog_lab.runtime import kernel

SETUP = """
import org.apache.spark.sql.*;
import static org.apache.spark.sql.functions.*;
import static weblog.check.Exercises.*;
import static weblog.display.Charts.*;
import static weblog.display.Display.*;
import weblog.check.Test;
SparkSession spark = weblog.Lab.start();
Dataset<Row> logsDf = weblog.Lab.logsDf();
"""
_OUTPUTS = ("stream", "display_data", "execute_result", "error")


def text_of(outputs):
    """Returns what a person reads in them, without colours."""
    parts = [
        "\n".join(o.get("traceback", []))
        + o.get("text", "")
        + o.get("data", {}).get("text/plain", "")
        for o in outputs
    ]
    return re.sub(r"\x1b\[[\d;]*m", "", "".join(parts))


class Cells:
    def __init__(self, manager, client):
        self.manager = manager
        self.client = client

    def outputs(self, code, stop_at=None, keyboard=True):
        """Runs a cell. Presses Stop once it has shown the text stop_at."""
        outputs = []

        def collect(message):
            nonlocal stop_at
            if message["msg_type"] == "clear_output":
                outputs.clear()
            elif message["msg_type"] in _OUTPUTS:
                outputs.append(v4.output_from_msg(message))
                if stop_at and stop_at in text_of(outputs):
                    stop_at = None
                    self.manager.interrupt_kernel()

        assert self.manager.is_alive(), "the kernel died"
        self.client.execute_interactive(
            code, output_hook=collect, timeout=120, allow_stdin=keyboard
        )
        return outputs

    def text(self, code, stop_at=None, keyboard=True):
        return text_of(self.outputs(code, stop_at, keyboard))


@contextlib.contextmanager
def running_kernel(folder, **variables):
    manager = KernelManager(kernel_name=kernel.NAME)
    manager.start_kernel(cwd=folder, env=clean_env(**variables), stdout=subprocess.DEVNULL)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(300)
        yield Cells(manager, client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel()
