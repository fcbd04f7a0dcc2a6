"""What a course does with an instructor's changes, without kernels."""

import json

import nbformat
import pytest
from nbformat import v4

from downloads import read_csv, save
from pretend_lab import PretendKernel, exercise
from support import read_json
from weblog_lab.grading.course.course import Course
from weblog_lab.runtime import execution
from weblog_lab.runtime.project import Problem


def edit(file, change):
    book = execution.read(file)
    change(book.cells)
    nbformat.write(book, file)


def test_a_refused_part_is_taken_afresh_once_it_is_mended(lab):
    lab.hand_in({"ada": lab.work()})
    edit(lab.notebooks / "5-five.ipynb", lambda c: c.append(v4.new_code_cell("// SOLUTION")))
    with pytest.raises(Problem, match=r"5-five\.ipynb, cell 4"):
        lab.grade()
    edit(lab.notebooks / "5-five.ipynb", list.pop)
    lab.grade()
    assert lab.scores() == {"ada": "5"}


def test_a_stored_course_gets_a_warning_and_keeps_its_marks(lab):
    lab.grade(lab.hand_in({"ada": lab.work()}))
    stored = read_json(lab.out / "course.json")
    del stored["earlier_parts"], stored["hints"]
    (lab.out / "course.json").write_text(json.dumps({**stored, "format": 3}))
    misspelt = v4.new_code_cell("// Check 5b: 3 points\nTest.assertTrue(true);")
    edit(Course(lab.out).source / "5-five.ipynb", lambda c: c.append(misspelt))
    assert "Warning: 5-five.ipynb, cell 4" in lab.grade() and lab.scores() == {"ada": "5"}

    nbformat.write(v4.new_notebook(cells=[misspelt]), lab.notebooks / "6-six.ipynb")
    lab.grade(PARTS="all")
    assert read_csv(lab.out / "grades.csv")[0]["5b"] == "0", "a part that is added is a new one"


@pytest.mark.parametrize(
    ("name", "label", "cause"),
    [
        ("5-five-Copy1", "5z", "are both part 5"),
        ("6-six", "5a", "5-five.ipynb has an exercise 5a too"),
        ("six", "6a", "has exercises, but no number"),
    ],
)
def test_a_part_that_would_be_lost_or_confused_is_refused(lab, name, label, cause):
    lab.hand_in({"ada": lab.work()})
    lab.write(name, exercise(label, 1))
    with pytest.raises(Problem, match=cause):
        lab.grade()


def test_an_exercise_is_withdrawn_with_no_points_and_not_by_deleting_it(lab):
    lab.grade(lab.hand_in({"ada": lab.work(), "bo": lab.work("4b")}))
    source = Course(lab.out).source / "4-four.ipynb"
    whole = source.read_text()
    edit(source, lambda cells: cells.__delitem__(slice(3, None)))
    with pytest.raises(Problem, match=r"has lost 4b, 4b-step-1.* give it 0 points"):
        lab.grade()
    source.write_text(whole.replace("4b: 1 point", "4b: 0 point"))
    lab.grade()
    assert lab.scores() == {"ada": "4", "bo": "4"}


def test_grading_has_its_own_copy_of_a_data_file(lab):
    lab.hand_in({"ada": lab.work()})
    save(
        lab.folder,
        {"data/a.csv": b"who\ntheirs", "data/b.csv": b"both", "grading-data/A.csv": b"who;\nours"},
    )
    with pytest.raises(Problem, match=r"A\.csv takes the place of no file"):
        lab.grade()
    (lab.folder / "grading-data/A.csv").rename(lab.folder / "grading-data/a.csv")
    with pytest.raises(Problem, match="other columns or separators"):
        lab.grade()
    save(lab.folder, {"grading-data/a.csv": b"who\nours"})
    lab.grade()
    course = Course(lab.out)
    assert PretendKernel.env.data == str(course.data)
    assert [(course.data / name).read_text() for name in ("a.csv", "b.csv")] == [
        "who\nours",
        "both",
    ]
    assert (course.release / "data/a.csv").read_text() == "who\ntheirs"
    (course.data / "b.csv").write_text("mended")
    assert "have changed since" in lab.grade() and PretendKernel.started == 1


def test_a_course_keeps_the_handouts_seed_and_never_grades_on_it(lab):
    lab.write("5-five", [v4.new_markdown_cell("MARK 5a: 1 point")])
    lab.grade(lab.hand_in({"ada": lab.work()}), SEED=2027, HINTS=0)
    lab.grade()
    stored = read_json(lab.out / "course.json")
    assert (stored["handout_seed"], stored["hints"]) == (2027, 0)
    assert (lab.out / "handout.log").read_text() == "2027 3"
    for seed in (stored["seed"], stored["seed"] - 1):
        with pytest.raises(Problem, match="would give students the grading log"):
            lab.grade(SEED=seed)
