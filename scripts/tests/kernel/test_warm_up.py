"""The kernel's warm-up, seen from outside through the Spark UI, and from a cell."""

import json
import urllib.request

import pytest

from cells import running_kernel
from support import free_port, wait_for

pytestmark = pytest.mark.slow

WATCHED = {"WEBLOG_INTERACTIVE": 1}
# While a cell runs, the thread that started Spark either ends or comes to wait for its next round.
STATE = """{
  var thread = Thread.getAllStackTraces().keySet().stream()
      .filter(running -> running.getName().equals("spark-start")).findAny().orElse(new Thread());
  while (thread.isAlive() && !Arrays.toString(thread.getStackTrace())
      .matches(".*Object.wait.*WarmUp.startRoundWhenIdle.*")) {
    thread.join(50);
  }
  System.out.print(thread.isAlive() ? "waiting" : "over");
}"""
LEFT_BEHIND = """
var spark = weblog.session.spi.Sessions.current();
var shell = ((org.dflib.jjava.kernel.JavaKernel)
    org.dflib.jjava.jupyter.kernel.BaseKernel.notebookKernel()).getJShell();
System.out.print(shell.variables().filter(v -> !v.name().startsWith("$")).count() + " variables, "
    + spark.sparkContext().getPersistentRDDs().size() + " caches, "
    + "view: " + spark.catalog().tableExists("rows"));"""
NOTHING = "2 variables, 0 caches, view: false"


def jobs_in_ui(port):
    api = f"http://127.0.0.1:{port}/api/v1/applications"
    try:
        with urllib.request.urlopen(api) as answer:
            (application,) = json.load(answer)
        with urllib.request.urlopen(f"{api}/{application['id']}/jobs") as answer:
            return json.load(answer)
    except (OSError, ValueError):
        return []


def test_it_gives_way_to_a_cell_leaves_only_named_jobs_and_ends_by_itself(tmp_path):
    port, scratch, log = free_port(), tmp_path / "scratch", tmp_path / "spark.log"
    scratch.mkdir()
    options = f"-XX:TieredStopAtLevel=1 -Dspark.ui.port={port} -Dweblog.sparkLog={log}"
    with running_kernel(tmp_path, **WATCHED, WEBLOG_SCRATCH=scratch, JAVA_OPTS=options) as cells:
        wait_for(lambda: jobs_in_ui(port), "the warm-up's first job")
        assert cells.text(LEFT_BEHIND) == NOTHING

        wait_for(lambda: list(scratch.glob("warm-up-*")) == [], "the warm-up to end", 300)
        assert cells.text(LEFT_BEHIND) == NOTHING
        assert cells.text(STATE) == "over"
        jobs = jobs_in_ui(port)
    assert {job["description"] for job in jobs} == {"Warming up"}
    # The progress bar passes over the jobs that have this tag.
    assert all("weblog-background" in job["jobTags"] for job in jobs)
    assert "ended early" not in log.read_text()


@pytest.mark.parametrize(
    ("variables", "state"),
    [
        ({"WEBLOG_INTERACTIVE": "auto", "JPY_SESSION_NAME": "a.ipynb"}, "waiting"),
        ({"WEBLOG_INTERACTIVE": "auto"}, "over"),
        ({**WATCHED, "WEBLOG_GRADING": 1}, "over"),
        ({**WATCHED, "WEBLOG_WARM_UP": 0}, "over"),
    ],
    ids=["hub", "nbconvert", "grading", "switched off"],
)
def test_it_is_only_for_a_person_who_wants_it(variables, state, tmp_path):
    with running_kernel(tmp_path, **variables) as cells:
        assert cells.text(STATE) == state


def test_a_cell_without_a_keyboard_ends_it(tmp_path):
    with running_kernel(tmp_path, **WATCHED) as cells:
        assert cells.text(STATE) == "waiting"
        wait_for(lambda: cells.text(STATE, keyboard=False) == "over", "its thread to end", 10)
