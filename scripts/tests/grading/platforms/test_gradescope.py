"""The zip of make gradescope: the results that it gives, and its scripts in Gradescope's folders."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from nbformat import v4

import probes
import users
from downloads import read_csv, save, zipped
from submissions import NAMES, Work
from support import clean_env, make, read_json
from weblog_lab.commands import gradescope as command
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.marking.marker import mark_submission
from weblog_lab.grading.platforms import gradescope
from weblog_lab.grading.sandbox import walls
from weblog_lab.runtime import bundle
from weblog_lab.runtime.project import RESOURCES, Problem


@pytest.fixture
def pretended(lab, monkeypatch):
    """The pretend lab's zip. A submission is marked in this process."""

    allowed = []
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)

    def mark(notebooks, released, source, assignment, seconds):
        allowed.append(seconds)
        if "ENDLESS" in json.dumps(notebooks):
            clock.now += seconds
            raise Problem(f"it did not end within {seconds} seconds")
        mark_submission(notebooks, released, assignment.kernel_settings, 60)

    monkeypatch.setattr(gradescope, "_mark", mark)
    monkeypatch.setattr(gradescope, "time", clock)
    monkeypatch.setattr(bundle, "fill_small", lambda *_: None)
    said = lab.run(command, VISIBILITY="after_due_date", MAVEN_URL="", PIP_INDEX_URL="")
    shutil.unpack_archive(lab.out / "gradescope.zip", lab.folder / "source")
    (lab.folder / "in").mkdir()

    def grade(files):
        return gradescope.grade(lab.folder / "source", save(lab.folder / "in", files))

    return SimpleNamespace(said=said, grade=grade, allowed=allowed)


def test_each_exercise_is_a_test_with_its_score(lab, pretended):
    tests = pretended.grade({"4-four.ipynb": lab.work("4b")["4-four.ipynb"]})["tests"]
    assert [(test["name"], test["score"], test["max_score"], test["status"]) for test in tests] == [
        ("4a", 2, 2, "passed"),
        ("4b", 0, 1, "failed"),
        ("5a", 0, 2, "failed"),
    ]
    assert tests[2]["output"] == "No usable 5-five.ipynb."


@pytest.mark.parametrize(
    ("handed_in", "why"),
    [
        ({}, "No notebook of the lab was found"),
        ({"4-four.ipynb": b'{"cells": ['}, "4-four.ipynb is damaged or cut off"),
        ({"submission.zip": b"PK"}, "submission.zip is damaged"),
        ({"<b>.pdf": b"%PDF"}, "<b>.pdf is no notebook"),
    ],
)
def test_a_broken_submission_gets_a_result_that_says_why(pretended, handed_in, why):
    results = pretended.grade(handed_in)
    assert why in results["output"] and results["output_format"] == "text"
    assert {(test["score"], test["visibility"]) for test in results["tests"]} == {
        (0, "after_due_date")
    }
    assert f"points to {sum(test['max_score'] for test in results['tests']):g}," in pretended.said


def test_a_link_in_a_submission_is_not_followed(lab, pretended):
    (lab.folder / "in" / "4-four.ipynb").symlink_to(lab.notebooks / "4-four.ipynb")
    assert "is a link" in pretended.grade({})["output"]


@pytest.mark.parametrize(("word", "why"), [("CRASH", "no space left"), ("ENDLESS", "did not end")])
@pytest.mark.parametrize(("label", "scores"), [("4a", [0, 0, 2]), ("5a", [2, 1, 0])])
def test_a_part_that_fails_costs_only_its_own_points(lab, pretended, word, why, label, scores):
    results = pretended.grade(lab.work(label, word=word))
    assert [test["score"] for test in results["tests"]] == scores and "score" not in results
    (failed,) = (test for test in results["tests"] if test["name"] == label)
    for said in (results["output"], failed["output"]):
        assert re.search(rf"Not graded: {label[0]}-f...\.ipynb.*{why}", said)


def test_endless_parts_end_before_gradescopes_timeout(lab, pretended):
    results = pretended.grade(lab.work("4a 5a", word="ENDLESS"))
    assert results["execution_time"] == sum(pretended.allowed) < 39 * 60
    assert min(pretended.allowed) >= 180


def test_what_has_no_points_here_is_no_test():
    def cell(make_cell, label, points, **marks):
        marks |= {"grade": True, "grade_id": label, "points": points}
        return make_cell("", metadata={"nbgrader": marks})

    withdrawn = cell(v4.new_code_cell, "4a", 0)
    reply = cell(v4.new_markdown_cell, "4b", 3, solution=True)
    nothing = SimpleNamespace(notes=[], notebooks={}, unused=[])
    released = {"4-four": v4.new_notebook(cells=[withdrawn, reply])}
    results = gradescope.results(nothing, released, "visible")
    assert (results["tests"], results["score"]) == ([], 0)
    assert "marked by hand, with their points: 4b (3)." in results["output"]


def test_the_build_uses_the_mirrors_that_were_named(lab, pretended):
    mirrors = {"MAVEN_URL": "https://m.example/a b$c", "PIP_INDEX_URL": "https://m.example/simple"}
    assert "must be able to reach it" in lab.run(command, **mirrors)
    source = lab.folder / "source"
    shutil.unpack_archive(lab.out / "gradescope.zip", source)
    # The system has all that setup.sh asks about, and the step that downloads only tells from where.
    tools = save(lab.folder / "bin", dict.fromkeys(["python3", "javac", "dpkg"], b"#!/bin/sh\n"))
    for tool in tools.iterdir():
        tool.chmod(0o755)
    step = b'printf "%s\\n" "$MAVEN_URL" "$PIP_INDEX_URL"'
    save(source, {"lab/scripts/weblog_lab/resources/container.sh": step})
    env = {"PATH": f"{tools}:{os.defpath}"}
    said = subprocess.check_output(["bash", source / "setup.sh"], env=env, text=True)
    assert said.splitlines() == list(mirrors.values())
    with pytest.raises(Problem, match=r"PIP_INDEX_URL must .* no user or password"):
        lab.run(command, PIP_INDEX_URL="https://ada:secret@m.example/simple")


def test_only_the_lab_and_the_log_stay_open_to_a_submission(tmp_path):
    names = ["source/lab/a", "source/materials/a", "source/released/a", "submission/a", "lab/a"]
    save(tmp_path, {**dict.fromkeys(names, b""), "source/python-path": b"true"})
    for path in tmp_path.rglob("*"):
        path.chmod(0o755)
    script = shutil.copy(RESOURCES / "gradescope-run.sh", tmp_path)
    subprocess.run(["bash", script], check=True)
    paths = [*tmp_path.glob("*"), *tmp_path.glob("source/*")]
    still_open = {str(path.relative_to(tmp_path)) for path in paths if path.stat().st_mode & 0o77}
    assert still_open == {"source", "source/lab", "source/materials"}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gradescope")
    out, autograder = folder / "course", folder / "autograder"
    make("gradescope", PARTS="5-6", OUT=out, MAVEN_URL=(Path.home() / ".m2/repository").as_uri())
    # Like many tools, this keeps no permissions.
    shutil.unpack_archive(out / "gradescope.zip", autograder / "source")
    return SimpleNamespace(out=out, autograder=autograder)


@pytest.mark.matrix
def test_the_zip_is_small_and_holds_no_secret(made):
    seed = str(Course(made.out).settings().seed).encode()
    assert (made.out / "gradescope.zip").stat().st_size < 6e6
    with zipfile.ZipFile(made.out / "gradescope.zip") as packed:
        for name in ("setup.sh", "run_autograder"):
            assert packed.read(name).startswith(b"#!")
            assert packed.getinfo(name).external_attr >> 16 & 0o111
        assert [name for name in packed.namelist() if seed in packed.read(name)] == []
        notebooks = [packed.read(name) for name in packed.namelist() if name.endswith(".ipynb")]
    assert len(notebooks) == 2 and not any(b"BEGIN SOLUTION" in text for text in notebooks)


@pytest.mark.slow
@users.needs_root
@pytest.mark.skipif(not shutil.which("bwrap"), reason="needs bubblewrap")
def test_the_zips_scripts_give_the_scores_of_make_grade(made, tmp_path):
    home, results = made.autograder, made.autograder / "results" / "results.json"
    metadata = home / "submission_metadata.json"
    read = {"metadata": metadata, "submission": home / "submission" / "lab.zip"}
    read["hidden tests"] = home / "source" / gradescope.RELEASED / NAMES["6"]
    work = probes.work(read, {"results": results, "script": home / "source" / "python-path"})
    # The report comes back as the feedback on 6f.
    work.answer("6f-top", 'List.of(); if (true) throw new Exception(String.join("; ", reported));')
    follows = Work("5")
    follows.answer("5a-rows", 'logsDf.filter("status = 403").cache();')
    files = {"lab.zip": zipped({**work.files(), **follows.files()})}

    # With conda's environment active, the lab installs no Python packages.
    env = clean_env(CONDA_DEFAULT_ENV="weblog-lab", CONDA_PREFIX=sys.prefix, ARCHIVE=0)
    env |= {probes.VARIABLE: "private"}
    subprocess.run(["bash", home / "source" / "setup.sh"], env=env, check=True)
    Path(shutil.copy(home / "source" / "run_autograder", home)).chmod(0o755)
    save(home, {metadata.name: json.dumps({"users": []}).encode()})
    save(home / "submission", files)
    subprocess.run([*users.with_way_to(home), home / "run_autograder"], env=env, check=True)

    tests = {test["name"]: test for test in read_json(results)["tests"]}
    said = tests["6f"]["output"]
    assert f"user {walls.NOBODY}" in said and (said.count("stopped"), "reached" in said) == (
        6,
        False,
    )
    make(
        "grade", SUBMISSIONS=save(tmp_path, {f"ada/{n}": d for n, d in files.items()}), OUT=made.out
    )
    (row,) = read_csv(made.out / "grades.csv")
    assert {name: float(row[name]) for name in tests} == {n: t["score"] for n, t in tests.items()}
    assert 0 < sum(test["score"] for test in tests.values()) == float(row["score"])
