"""Starts make lab, and talks to its server."""

import contextlib
import json
import os
import signal
import subprocess
import tempfile
import urllib.request
from datetime import datetime

import websocket
from jupyter_client.session import Session

from cells import text_of
from support import clean_env, free_port, is_listening, kernels, make_command, wait_for

TOKEN = "a-token-for-tests"


class Server:
    def __init__(self, port):
        self.port = port
        self.url = f"http://127.0.0.1:{port}"

    def api(self, path, body=None, method=None):
        request = urllib.request.Request(
            f"{self.url}/api/{path}",
            data=None if body is None else json.dumps(body).encode(),
            headers={"Authorization": f"token {TOKEN}"},
            method=method,
        )
        with urllib.request.urlopen(request, timeout=120) as reply:
            return json.loads(reply.read() or "null")

    def run(self, kernel_id, code):
        """Runs a cell as a browser does, and returns the text of its outputs."""
        request = Session().msg("execute_request", {"code": code, "silent": False})
        url = f"ws://127.0.0.1:{self.port}/api/kernels/{kernel_id}/channels?token={TOKEN}"
        outputs = []
        with contextlib.closing(websocket.create_connection(url, timeout=300)) as socket:
            socket.send(json.dumps({**request, "channel": "shell"}, default=datetime.isoformat))
            while True:
                message = json.loads(socket.recv())
                ours = message["parent_header"].get("msg_id") == request["msg_id"]
                if ours and message["channel"] == "iopub":
                    if message["content"].get("execution_state") == "idle":
                        return text_of(outputs)
                    outputs.append(message["content"])

    def kernels(self):
        return kernels(self.port)


@contextlib.contextmanager
def running_lab(folder, env=None, **variables):
    server = Server(free_port())
    extra = {"JUPYTER_TOKEN": TOKEN, "BROWSER": "true", "TEST_MARK": str(server.port)}
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(
            make_command("lab", PORT=server.port, **variables),
            cwd=folder,
            env={**(env or clean_env()), **extra},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
        try:
            wait_for(
                lambda: process.poll() is not None or is_listening(server.port), "JupyterLab", 600
            )
            log.seek(0)
            assert process.poll() is None, log.read()
            yield server
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
            process.wait()
    wait_for(lambda: not server.kernels(), "the kernels to end with JupyterLab", 30)


def assert_kernel_starts(server):
    """The one kernel runs a query, gives a hint and starts a cluster. JupyterLab has the hints."""
    assert list(server.api("kernelspecs")["kernelspecs"]) == ["weblog-lab"]
    started = server.api("kernels", {})["id"]
    assert server.run(started, "weblog.Lab.start().range(42).count()").endswith("42")
    assert "Spark counts in long" in server.run(started, "int total = 42L;")
    on_executors = "weblog.Lab.startCluster().range(42).javaRDD().filter(n -> n < 7).count()"
    assert server.run(started, on_executors).endswith("7")
    assert "### The wrong getter" in server.api("contents/errors.md")["content"]
