"""What make check prints, given what marking found on its two logs."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from nbformat import v4

import pretend_handout
from weblog_lab.commands import check
from weblog_lab.grading.marking.diagnosis import CANNOT_TELL
from weblog_lab.grading.marking.outcome import Outcome
from weblog_lab.grading.notebooks import scheme
from weblog_lab.runtime.project import Problem
from weblog_lab.runtime.settings import KernelSettings

RIGHT = Outcome({"4d": None})
HALF = Outcome({"4d": "Wrong."}, partial={"4d": 0.5}, remarks={"4d": "Earns its share."})
FOLLOWED = Outcome({"4d": None}, remarks={"4d": "Follow-through."})
WRONG = Outcome({"4d": "Wrong."})
SLIP = Outcome({"4d": "The rule."})
UNRECORDED = Outcome({"4d": CANNOT_TELL})


@pytest.mark.parametrize(
    ("own", "other", "points", "said"),
    [
        (RIGHT, RIGHT, 3, "3 / 3 Right."),
        (HALF, HALF, 1.5, "1.5 / 3 Wrong. Earns its share."),
        (FOLLOWED, RIGHT, 3, "3 / 3 Follow-through."),
        (RIGHT, FOLLOWED, 3, "3 / 3 Follow-through."),
        (RIGHT, HALF, 1.5, "1.5 / 3 Right on your log, but not on the second log: Wrong. Earns"),
        (RIGHT, SLIP, 0, "0 / 3 Right on your log, but not on the second log: The rule."),
        (HALF, SLIP, 0, "0 / 3 Wrong. More is wrong on the second log: The rule."),
        (UNRECORDED, RIGHT, 3, "3 / 3 Right."),
        (UNRECORDED, SLIP, 0, "0 / 3 The rule."),
        (WRONG, RIGHT, 0, "0 / 3 Wrong."),
    ],
)
def test_an_exercise_gets_the_lower_of_its_two_marks(capsys, own, other, points, said):
    marks = {"grade": True, "grade_id": "4d", "points": 3}
    released = v4.new_notebook(cells=[v4.new_code_cell("", metadata={"nbgrader": marks})])
    (exercise,) = check._exercises("4-four.ipynb", released, own, other)
    assert (exercise.verdict.points, exercise.verdict.is_right) == (points, points == 3)
    check._show([exercise], [])
    assert " ".join(capsys.readouterr().out.split()).startswith(f"4d {said}")


@pytest.mark.parametrize(("found", "points"), [(RIGHT, None), (WRONG, 0)])
def test_hidden_tests_leave_the_points_of_a_right_answer_open(found, points):
    marks = {"grade": True, "grade_id": "4d", "points": 3}
    cell = v4.new_code_cell(scheme.HIDDEN_HERE, metadata={"nbgrader": marks})
    assert check._judged(cell, found, found).points == points


def test_the_second_logs_path_can_be_pasted_into_a_cell():
    said = check._how_to_open(Path('/home/Zoë/my "lab" \\u/second.log'))
    assert r'Lab.logsDf("/home/Zoë/my \"lab\" \\u/second.log");' in said


HOSTILE = 'Got <b> & "]]>" \x1b[31m\x00\uffff\nin Zoë\'s row'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Part 4 is renamed, and part 5 cut off. A stand-in for marking finds only 4a right."""

    def mark(notebooks, released, settings, seconds, on_part):
        for name, notebook in notebooks.items():
            assert "mine" in "".join(cell.source for cell in notebook.cells)
            Outcome({"4a": None, "4b": HOSTILE}, partial={"4b": 0.25}).write(notebook)
            on_part(name)

    folder = pretend_handout.write(tmp_path / "lab")
    pretend_handout.edit(folder, "4-part.ipynb", {"4a-step": "long a4 = mine();"})
    (folder / "notebooks/4-part.ipynb").rename(folder / "notebooks/Smith.ipynb")
    (folder / "notebooks/5-part.ipynb").write_text('{"cells": [')
    monkeypatch.setattr(check, "ROOT", folder)
    monkeypatch.setattr(check, "mark_submission", mark)
    monkeypatch.setattr(check, "_logs", lambda: [KernelSettings(), KernelSettings()])
    monkeypatch.setattr(check.startup, "prepare", lambda: None)
    monkeypatch.delenv("PARTS", raising=False)
    return folder


def test_results_as_json_and_progress(folder, monkeypatch, capsys):
    monkeypatch.setenv("RESULTS", str(folder / "out/results.json"))
    check.main()
    results = json.loads((folder / "out/results.json").read_bytes())
    assert (results["score"], results["max_score"], results["left_to_grading"]) == (2.5, 10, 2)
    rows = [(row["exercise"], row["status"], row["score"]) for row in results["exercises"]]
    assert rows[:4] == [
        ("4a", "passed", 2),
        ("4b", "failed", 0.5),
        ("4z", "skipped", None),
        ("5a", "failed", 0),
    ]
    assert results["exercises"][1]["message"] == HOSTILE
    assert "5-part.ipynb is cut off" in results["exercises"][3]["message"]
    printed, said = capsys.readouterr()
    assert "Smith.ipynb" in printed and "Score so far: 2.5 of 10 points" in printed
    assert "[2/2] 4-part.ipynb has run on" in said


def test_results_as_xml_are_written_even_if_the_check_fails(folder, monkeypatch):
    monkeypatch.setenv("RESULTS", str(folder / "results.XML"))
    monkeypatch.setenv("WEBLOG_STRICT", "1")
    with pytest.raises(Problem, match="Not full marks"):
        check.main()
    suite, _ = ElementTree.parse(folder / "results.XML").getroot()
    assert [suite.get(name) for name in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    assert [(case.get("name"), case[0].tag) for case in suite] == [
        ("4a", "system-out"),
        ("4b", "failure"),
        ("4z", "skipped"),
    ]
    assert suite[1][0].text == 'Got <b> & "]]>" \ufffd[31m\ufffd\ufffd\nin Zoë\'s row'


@pytest.mark.parametrize("name", ["results.txt", "xml", "Makefile/results.xml", "folder.json"])
def test_results_that_cannot_be_written_are_refused_first(folder, monkeypatch, name):
    (folder / "folder.json").mkdir()
    monkeypatch.setenv("RESULTS", str(folder / name))
    monkeypatch.setattr(check, "_logs", None)
    with pytest.raises(Problem, match=name):
        check.main()
