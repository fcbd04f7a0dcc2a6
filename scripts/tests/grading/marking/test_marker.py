"""Shares, follow-through and runaway cells, on a stand-in for the kernel that works out sums."""

import re

import pytest
from nbformat import v4

from weblog_lab.grading.marking import runner
from weblog_lab.grading.marking.journal import Facts
from weblog_lab.grading.marking.kernels import Ran, Runaway
from weblog_lab.grading.marking.marker import mark_submission
from weblog_lab.grading.marking.outcome import Outcome, error
from weblog_lab.grading.notebooks import cells, javatext
from weblog_lab.runtime.execution import Check, Code
from weblog_lab.runtime.settings import KernelSettings

RIGHT = {"a": 1, "b": 2, "c": 3, "d": 4, "e": 5}
SOLUTION = {"4a": "a = 1;", "4b": "b = a + 1;", "4c": "c = b + 1;", "4d": "d = 4; e = 5;"}


class Calculator:
    """Runs `b = a + 1;`, the helper `long f() { return a; }`, and qualified checks."""

    def __init__(self, _settings):
        self.forget()

    def run(self, code, _seconds, is_check=False):
        ran = Ran(v4.new_code_cell(code))
        try:
            for statement in javatext.statements(code):
                self._run(statement, ran, is_check)
        except (NameError, SyntaxError):
            ran.cell.outputs = [error("It failed.")]
        return ran

    def _run(self, statement, ran, is_check):
        if statement == "loop();":
            raise Runaway("timed out")
        if compared := re.match(r"Library.assertEquals\((\w)", statement):
            name = compared[1]
            code = Code.PASSED if eval(name, self.values) == RIGHT[name] else Code.WRONG
            # A test can have the ledger say something else of a variable.
            line = self.values.get(f"ledger_{name}", Check(name, code, "Wrong."))
            ran.evidence.extend([line] if is_check else [])
        elif helper := re.match(r"long (\w+)\(\).* return (.*);", statement):
            exec(f"{helper[1]} = lambda: {helper[2]}", self.values)
            ran.facts.declared.append(helper[1])
        else:
            exec(statement, self.values)

    def qualified(self, checks):
        return [check.replace("Test.", "Library.") for check in checks]

    def describe(self, code, _seconds):
        return Ran(v4.new_code_cell(), facts=Facts(declared=re.findall(r"long (\w+)", code)))

    def set_right(self, result, _handout, seconds):
        return self.run(f"{result.variable} = {RIGHT[result.id]};", seconds)

    def forget(self):
        self.values = {"Check": Check, "Code": Code}
        return True

    def close(self):
        pass


def book(answers, builds_on):
    """Each exercise is worth 4 points. 4d has one for d, and three for e."""
    made = v4.new_notebook()
    for label, code in answers.items():
        check = f'Test.assertEquals({label[1]}, answer("{label[1]}"));'
        if label == "4d":
            check = f'// SHARE 1/4\n{check}\n// SHARE 3/4\nTest.assertEquals(e, answer("e"));'
        if label in builds_on:
            check += f"\n// BUILDS ON {builds_on[label]}"
        for source, marks in (
            (code, {"solution": True, "grade_id": f"{label}-answer"}),
            (check, {"grade": True, "grade_id": label, "points": 4}),
        ):
            made.cells.append(v4.new_code_cell(source, metadata={"nbgrader": marks}))
    return made


@pytest.fixture
def mark(monkeypatch):
    def marked(answers, builds_on=(), rules=""):
        released = book(SOLUTION, builds_on)
        work = cells.restored(book(SOLUTION | answers, builds_on), released)
        mark_submission({"4": work}, {"4": released}, KernelSettings(rules=rules), 1)
        outcome = Outcome.of(work)
        return [outcome.points(check) for check in cells.checks(work)], outcome

    monkeypatch.setattr(runner, "Kernel", Calculator)
    return marked


@pytest.mark.parametrize(
    ("answers", "points"),
    [
        ({}, [4, 4, 4, 4]),
        ({"4d": "d = 4; e = 0;"}, [4, 4, 4, 1]),
        ({"4d": "e = 5;"}, [4, 4, 4, 3]),
        ({"4a": "a = 7;"}, [0, 4, 4, 4]),
        ({"4a": "a = oops;"}, [0, 4, 4, 4]),
        ({"4a": "a = 7;", "4b": "b = a + 9;"}, [0, 0, 4, 4]),
        # A share counts if it is right in either run.
        ({"4a": "a = 7;", "4d": "d = a - 3; e = a + 4;"}, [0, 4, 4, 4]),
        # JShell names a helper, even one that the first run did not reach.
        ({"4a": "a = 7; long f() throws E { return a; }", "4b": "b = f() + 1;"}, [0, 4, 4, 4]),
        ({"4a": "", "4b": "b = a + 1; long f() { return a; }", "4c": "c = f() + 2;"}, [0, 4, 4, 4]),
    ],
)
def test_points(mark, answers, points):
    assert mark(answers)[0] == points


@pytest.mark.parametrize("line", ['Check("e", Code.UNDECIDED)', "Check(None, Code.PASSED)"])
def test_a_share_needs_a_pass_against_its_own_answer(mark, line):
    assert mark({"4d": f"d = 0; e = 5; ledger_e = {line};"})[0] == [4, 4, 4, 0]


def test_the_feedback_says_how_points_were_earned(mark):
    _, outcome = mark({"4a": "a = 7;", "4c": "c = b;", "4d": "d = 4; e = 0;"})
    assert outcome.remarks == {
        "4b": "Follow-through: your code is right, given the right result of 4a.",
        "4c": "It is wrong even when given the right result of 4a.",
        "4d": "Earns its share of the points: d.",
    }


def test_the_rules_of_release_02_have_no_shares_and_no_follow_through(mark):
    assert mark({"4a": "a = 7;", "4d": "d = 4; e = 0;"}, rules="2")[0] == [0, 0, 0, 0]


@pytest.mark.parametrize(("line", "points"), [("at least 4c", 4), ("4c", 1), ("nothing", 1)])
def test_an_answer_that_builds_on_an_unexpected_exercise(mark, line, points):
    answers = {"4a": "a = 7;", "4b": "b = 2;", "4d": "d = 4; e = a + 4;"}
    assert mark(answers, {"4c": "nothing", "4d": line})[0] == [0, 4, 4, points]


def test_a_check_names_what_the_answers_code_does_not_show(mark):
    answers = {"4a": "a = 7;", "4b": "b = globals()[chr(97)] + 1;", "4c": "c = 3;"}
    assert mark(answers)[0] == [0, 0, 4, 4]
    assert mark(answers, {"4b": "at least 4a"})[0] == [0, 4, 4, 4]


def test_a_result_that_runs_away_is_not_computed_again_for_its_order_and_cache(monkeypatch):
    tries = []

    class Endless(Calculator):
        def run(self, code, seconds, is_check=False):
            if "assertEquals(a" in code:
                tries.append(code)
                raise Runaway("timed out")
            return super().run(code, seconds, is_check)

    monkeypatch.setattr(runner, "Kernel", Endless)
    released = book(SOLUTION, ())
    cells.checks(released)[0].source = "\n".join(
        f'// SHARE 1/3\nTest.assertEquals(a, answer("a.{aspect}"));'
        for aspect in ("rows", "order", "cache")
    )
    work = cells.restored(released, released)
    mark_submission({"4": work}, {"4": released}, KernelSettings(), 1)
    assert [Outcome.of(work).points(check) for check in cells.checks(work)] == [0, 4, 4, 4]
    assert len(tries) == 1


def test_a_cell_that_runs_away_costs_only_its_own_exercise(mark):
    points, outcome = mark({"4b": "loop();"})
    assert points == [4, 0, 4, 4]
    assert outcome.notes == ["4b: a cell timed out, and was left out (it starts with `loop();`)"]
