"""Which mistake the feedback names, given what each cell of a notebook did."""

from nbformat import v4

from weblog_lab.grading.marking.diagnosis import CANNOT_TELL, Diagnosis
from weblog_lab.grading.marking.journal import Facts
from weblog_lab.grading.marking.kernels import Ran
from weblog_lab.runtime.execution import Check, Code

NO_RESULT = Check(None, Code.NO_RESULT, "Nothing.")
WRONG = Check(None, Code.WRONG, "Too few rows.")
NULL = ("NullPointerException", "It is null.", Facts(thrown=["NULL"]))
OPEN = ("NotAnswered", "Open.", Facts(thrown=["UNANSWERED"]))
SETUP, CHART = "var logsDf = load();", "lineChart(aDf);"


def cell(source, error=None, evidence=(), **marks):
    made = v4.new_code_cell(source, metadata={"nbgrader": marks})
    if error:
        made.outputs = [v4.new_output("error", ename=error[0], evalue="", traceback=[error[1]])]
    return Ran(made, evidence, error[2] if error else Facts())


def check(exercise, error=None, evidence=()):
    source = f"Test.assertEquals({exercise[1]}Df, 1);"
    return cell(source, error, evidence, grade=True, grade_id=exercise, points=1)


def missing(name):
    return ("CompilationException", f"|   line\nno variable {name}", Facts(missing=[name]))


class Run:
    def __init__(self):
        released = [cell(SETUP), cell(CHART)]
        for exercise in ("4a", "4b", "4c"):
            stub = f'var {exercise[1]}Df = todo("{exercise}");'
            released += [cell(stub, solution=True, grade_id=f"{exercise}-x"), check(exercise)]
        self.diagnosis = Diagnosis(v4.new_notebook(cells=[ran.cell for ran in released]))

    def exercise(self, exercise, *steps, failure=NO_RESULT, error=None):
        for step in steps:
            self.diagnosis.follow(step, exercise)
        return self.diagnosis.judge(check(exercise, error, [] if error else [failure]))


def test_a_failure_is_followed_back_to_where_it_began():
    run = Run()
    assert run.exercise("4a", cell('var aDf = todo("4a");', OPEN)) == "Not answered yet."
    depends = "This depends on 4a, which is not answered yet. Start there."
    assert run.exercise("4b", cell(CHART, NULL), cell("var bDf = aDf.x();", NULL)) == depends
    assert run.exercise("4c", cell("var cDf = bDf.x();", NULL)) == depends


def test_a_mistake_of_its_own_is_not_put_down_to_an_earlier_exercise():
    run = Run()
    run.exercise("4a", cell("var aDf = x();", missing("x")), error=missing("aDf"))
    said = run.exercise("4b", cell("var bDf = aDf.y(dya);", missing("dya")), error=missing("bDf"))
    assert "variable dya" in said and "4a" not in said
    assert run.exercise("4c", cell('var cDf = z("aDf"); // aDf', NULL)) == NULL[1]


def test_an_open_cell_without_points_is_not_blamed_for_the_next_exercise():
    run = Run()
    run.exercise("4a", cell("var aDf = 1;"))
    run.diagnosis.follow(cell('todo("4a");', OPEN), "4a")
    assert run.exercise("4b", cell("Object bDf = null;")) == "Nothing."


def test_a_cell_of_the_handout_is_never_blamed():
    run = Run()
    said = run.exercise("4a", cell(CHART, NULL), cell("var aDf = 1;"), failure=WRONG)
    assert said == "Too few rows."
    said = run.exercise("4b", cell(SETUP, missing("load")), cell("var bDf = logsDf.x();", NULL))
    assert "changed or deleted" in said and "load" not in said


def test_an_error_that_does_not_matter_is_not_shown():
    steps = [
        cell("oops();", missing("oops")),
        cell('var aDf = todo("4a");', OPEN),
        cell("aDf = 2;"),
    ]
    assert Run().exercise("4a", *steps, failure=WRONG) == "Too few rows."
    assert Run().exercise("4a", *steps, failure=Check(None, Code.PASSED)) is None


def test_a_renamed_variable_is_named():
    run = Run()
    said = run.exercise("4a", cell("var mine = 1;"), error=missing("aDf"))
    assert said == "Declare `aDf` above the check, under that name."
    said = run.exercise("4b", cell("var bDf = aDf.x();", missing("aDf")), error=missing("bDf"))
    assert said.startswith("This depends on 4a")
    said = run.exercise(
        "4c", cell("for (;;);", ("Failed", "timed out", Facts())), error=missing("cDf")
    )
    assert said == "timed out\nDeclare `cDf` above the check, under that name."


def test_wrong_rows_point_to_the_wrong_result_that_they_came_from():
    run = Run()
    run.exercise("4a", cell("var aDf = 1;"), failure=WRONG)
    run.exercise("4b", cell("var bDf = 1;"), failure=Check(None, Code.NOT_CACHED))
    said = run.exercise("4c", cell("var cDf = aDf.join(bDf);"), failure=WRONG)
    assert said == "Too few rows.\nThis depends on 4a, which is wrong too. Start there."


def test_the_code_decides_and_not_the_message():
    run = Run()
    misleading = Check(None, Code.WRONG, "There is no result. It is not cached.")
    said = run.exercise(
        "4a", cell("oops();", missing("oops")), cell("var aDf = 1;"), failure=misleading
    )
    assert said == misleading.message
    assert "depends on 4a" in run.exercise("4b", cell("var bDf = aDf;"), failure=WRONG)
    assert run.exercise("4c", failure=Check(None, Code.UNDECIDED)) == CANNOT_TELL
