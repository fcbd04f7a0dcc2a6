"""The kernel's warm-up, seen from outside through the Spark UI, and from a cell."""

import json
import urllib.request

import pytest

from cells import running_kernel
from support import free_port, wait_for

WATCHED = {"WEBLOG_INTERACTIVE": 1}
IS_WARMING = """
Thread.getAllStackTraces().values().stream().flatMap(java.util.Arrays::stream)
    .anyMatch(frame -> frame.getClassName().endsWith(".WarmUp"))"""
LEFT_BEHIND = """
var spark = weblog.session.spi.Sessions.current();
var shell = ((org.dflib.jjava.kernel.JavaKernel)
    org.dflib.jjava.jupyter.kernel.BaseKernel.notebookKernel()).getJShell();
System.out.print(shell.variables().filter(v -> !v.name().startsWith("$")).count() + " variables, "
    + spark.sparkContext().getPersistentRDDs().size() + " caches, "
    + spark.sparkContext().statusStore().jobsList(null).size() + " jobs, "
    + spark.sparkContext().statusStore()
        .stageList(null, false, false, new double[0], java.util.List.of()).size() + " stages, "
    + spark.sharedState().statusStore().executionsCount() + " queries, "
    + "view: " + spark.catalog().tableExists("rows"));"""
NOTHING = "2 variables, 0 caches, 0 jobs, 0 stages, 0 queries, view: false"


def asked_of_ui(port, what):
    api = f"http://127.0.0.1:{port}/api/v1/applications"
    try:
        with urllib.request.urlopen(api) as answer:
            (application,) = json.load(answer)
        with urllib.request.urlopen(f"{api}/{application['id']}/{what}") as answer:
            return json.load(answer)
    except (OSError, ValueError):
        return []


def test_it_gives_way_to_a_cell_leaves_nothing_and_ends_by_itself(tmp_path):
    port, scratch, log = free_port(), tmp_path / "scratch", tmp_path / "spark.log"
    scratch.mkdir()
    options = f"-XX:TieredStopAtLevel=1 -Dspark.ui.port={port} -Dweblog.sparkLog={log}"
    with running_kernel(tmp_path, **WATCHED, WEBLOG_SCRATCH=scratch, JAVA_OPTS=options) as cells:
        wait_for(lambda: asked_of_ui(port, "storage/rdd"), "the warm-up to cache its table")
        assert asked_of_ui(port, "jobs")[0]["description"] == "Warming up"
        assert cells.text(LEFT_BEHIND) == NOTHING

        wait_for(lambda: list(scratch.glob("warm-up-*")) == [], "the warm-up to end", 300)
        assert cells.text(LEFT_BEHIND) == NOTHING
        wait_for(lambda: cells.text(IS_WARMING) == "false", "its thread to end")
    assert "ended early" not in log.read_text()


def is_warming_once_spark_runs(cells, keyboard=True):
    """One cell starts Spark and looks, since the warm-up waits while a cell runs."""
    code = f"weblog.session.spi.Sessions.prepare(); Thread.sleep(1000); {IS_WARMING}"
    return cells.text(code, keyboard=keyboard) == "true"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("variables", "keyboard", "is_on"),
    [
        ({"WEBLOG_INTERACTIVE": "auto", "JPY_SESSION_NAME": "a.ipynb"}, True, True),
        ({"WEBLOG_INTERACTIVE": "auto"}, True, False),
        (WATCHED, False, False),
        ({**WATCHED, "WEBLOG_GRADING": 1}, True, False),
        ({**WATCHED, "WEBLOG_WARM_UP": 0}, True, False),
    ],
    ids=["hub", "nbconvert", "no keyboard", "grading", "switched off"],
)
def test_it_is_only_for_a_person_who_wants_it(variables, keyboard, is_on, tmp_path):
    with running_kernel(tmp_path, **variables) as cells:
        assert is_warming_once_spark_runs(cells, keyboard) == is_on
