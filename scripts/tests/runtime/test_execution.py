"""A headless kernel: its start, what it answers, a failure, and its end."""

import os
import signal
import socket
import subprocess
import sys
import time

import pytest
from nbclient import NotebookClient
from nbformat import v4

from support import clean_env, kernels, printed, wait_for
from weblog_lab.runtime import execution, jvm, kernel
from weblog_lab.runtime.execution import Code
from weblog_lab.runtime.project import SCRIPTS, Problem
from weblog_lab.runtime.settings import KernelSettings

pytestmark = pytest.mark.end_to_end

QUICK = KernelSettings(java_options=jvm.QUICK_COMPILER_ONLY)
ENDLESS_RUN = """
from nbformat import v4
from weblog_lab.runtime import dataset, execution
cell = v4.new_code_cell('new java.io.File(System.getenv("TEST_MARK")).mkdir(); Thread.sleep(600_000);')
execution.run("endless", v4.new_notebook(cells=[cell]), dataset.default_sample().settings())
"""


@pytest.fixture(scope="module")
def session():
    """Its kernel's first try at starting finds one of its ports taken."""
    client = NotebookClient(v4.new_notebook(), timeout=120, kernel_name=kernel.NAME)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        first = client.create_kernel_manager()
        first.cache_ports, first.stdin_port = False, taken.getsockname()[1]
        with execution.session(client, QUICK) as ledger:
            assert client.km is not first
            yield client, ledger


@pytest.fixture
def client(session):
    return session[0]


def printed_by(code, client):
    client.nb.cells = [v4.new_code_cell(code)]
    client.execute_cell(client.nb.cells[0], 0)
    return printed(client.nb)


def test_a_kernel_whose_port_is_taken_starts_on_others_and_keeps_outputs_in_order(client):
    code = 'for (int n : new int[] {4, 2}) { System.out.println(n); weblog.display.Display.note("-"); }'
    assert printed_by(code, client).split() == ["4", "-", "2", "-"]


def test_the_ledger_has_the_code_of_each_verdict(session):
    client, ledger = session
    calls = {
        Code.PASSED: "assertEquals(1, 1)",
        Code.WRONG: "assertEquals(1, 2)",
        Code.NO_RESULT: 'assertEquals(null, weblog.check.Exercises.answer("4b"))',
        Code.NOT_CACHED: 'assertCached(weblog.Lab.start().range(1), "")',
        Code.UNDECIDED: 'assertEquals(1, weblog.check.Exercises.recorded("4z"))',
    }
    ledger.open()
    printed_by("".join(f"weblog.check.Test.{call};" for call in calls.values()), client)
    assert [check.code for check in ledger.close()] == list(calls)
    assert set(calls) == set(Code)


def test_completion_inspection_and_sparks_own_show(client):
    def ask(request, code):
        return client.wait_for_reply(request(code, len(code.removesuffix(")"))))["content"]

    def completes_a_package():
        """Packages are indexed once the kernel is idle, so it is left idle between the tries."""
        time.sleep(2)
        return "spark." in ask(client.kc.complete, "import org.apache.spa")["matches"]

    assert "| id|" in printed_by("var df = weblog.Lab.start().range(1); df.show();", client)
    assert "groupBy(" in ask(client.kc.complete, "df.gr")["matches"]
    assert "logPath()" in ask(client.kc.complete, "weblog.Lab.lo")["matches"]
    assert "Column" in ask(client.kc.inspect, "df.orderBy()")["data"]["text/plain"]
    bar_chart = ask(client.kc.inspect, "weblog.display.Charts.barChart()")
    assert "String" in bar_chart["data"]["text/plain"]
    wait_for(completes_a_package, "a package name to complete")


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ('weblog.check.Test.assertEquals(1, 2, "oops");', "oops"),
        pytest.param("int x = nope;", "cannot find symbol", marks=pytest.mark.matrix),
    ],
)
def test_a_failure_names_notebook_section_and_cause(code, message):
    cells = [v4.new_markdown_cell("## (9z) Trouble"), v4.new_code_cell(code)]
    with pytest.raises(Problem, match=rf"(?s)nine.ipynb failed at \(9z\) Trouble.*{message}"):
        execution.run("nine.ipynb", v4.new_notebook(cells=cells), QUICK)


@pytest.mark.matrix
def test_no_jvm_outlives_a_killed_run(tmp_path):
    mark = tmp_path / "under way"
    env = clean_env(PYTHONPATH=SCRIPTS, TMPDIR=tmp_path, TEST_MARK=mark)
    command = [sys.executable, "-c", ENDLESS_RUN]
    with subprocess.Popen(command, env=env, start_new_session=True) as process:
        try:
            wait_for(mark.exists, "the cell")
            (running,) = kernels(mark)
            # The signal must not reach the kernel, which has to notice by itself.
            assert os.getpgid(running.pid) != process.pid
        finally:
            os.killpg(process.pid, signal.SIGKILL)
    wait_for(lambda: not kernels(mark), "the kernel to end", 30)
