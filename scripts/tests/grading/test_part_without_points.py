"""A part that has exercises and checks but no points, such as one that needs a cluster."""

import shutil

import pytest
from nbformat import v4

from downloads import save
from pretend_lab import exercise
from weblog_lab.commands import check, gradescope, submit
from weblog_lab.grading.course.course import Course
from weblog_lab.runtime import bundle
from weblog_lab.runtime.settings import KernelSettings


def unscored(count, code=""):
    source = f"// BEGIN SOLUTION\n{code}\n// END SOLUTION"
    return [v4.new_code_cell(source) for _ in range(count)]


@pytest.fixture
def lab(lab):
    """Marking fails if it runs part 11. Part 5 ends in an exercise without points too."""
    lab.write("5-five", [*exercise("5a", 2), *unscored(1)])
    lab.write("11-eleven", [*unscored(3, "CRASH"), v4.new_code_cell("Test.assertTrue(CRASH);")])
    return lab


@pytest.fixture
def student(lab):
    """A handout's folder, with the solutions for answers."""
    course, folder = Course(lab.folder / "teacher"), lab.folder / "student"
    with course.taking_parts("", sorted(lab.notebooks.iterdir())):
        course.publish(hints=2)
    shutil.copytree(course.release, folder / "scripts/released")
    shutil.copytree(lab.notebooks, folder / "notebooks")
    return folder


def test_it_is_submitted_and_left_out_of_the_grade(lab, student):
    submit.submit(student)
    save(lab.folder / "in", {"submission.zip": (student / "submission.zip").read_bytes()})
    lab.capsys.readouterr()
    said = lab.grade()
    assert "Grading parts 4-5 " in said and "Nobody" not in said
    assert lab.scores() == {"submission": "5"}
    assert "11-eleven.ipynb is no graded part" in lab.summary()


def test_make_check_leaves_it_out(lab, student, monkeypatch, capsys):
    monkeypatch.setattr(check, "ROOT", student)
    monkeypatch.setattr(check, "_logs", lambda: [KernelSettings(), KernelSettings()])
    check.main()
    said = capsys.readouterr().out
    assert "5 of 5 points" in said and "eleven" not in said and "second" not in said
    assert "no exercises with points" in lab.run(check, PARTS=11)


def test_gradescope_does_not_get_it(lab, monkeypatch):
    monkeypatch.setattr(bundle, "fill_small", lambda *_: None)
    assert "points to 5," in lab.run(gradescope)
    shutil.unpack_archive(lab.out / "gradescope.zip", lab.folder / "source")
    assert {file.stem for file in lab.folder.glob("source/**/*.ipynb")} == {"4-four", "5-five"}


def test_a_course_from_before_it_does_not_gain_it_unasked(lab):
    lab.grade(lab.hand_in({"ada": lab.work()}), PARTS="4-5")
    lab.grade()
    assert len(Course(lab.out).parts()) == 2
    lab.grade(PARTS="all")
    assert len(Course(lab.out).parts()) == 3 and lab.scores() == {"ada": "5"}
