"""A lab of two small notebooks, which make grade's code grades without Java.

A stand-in for the kernel passes a check unless the cell above it says WRONG.
"""

import nbformat
from nbformat import v4

from downloads import read_csv, save
from weblog_lab.commands import grade
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.marking.kernels import Ran
from weblog_lab.grading.notebooks import authoring, cells
from weblog_lab.grading.platforms.exchange import ASSIGNMENT
from weblog_lab.runtime import execution
from weblog_lab.runtime.execution import Check, Code

SETTINGS = ["LOG", "LOG_FORMAT", "PARTS", "ROSTER", "COLUMN", "TIMEOUT", "JOBS", "TEAMS", "RULES"]
SETTINGS += ["SEED", "HINTS"]

# An exercise that a person marks, and three students' replies.
PROMPT = (
    "Say what happened and when, how many it hit, what you would do about it, and one thing that"
    " the log cannot tell you."
)
REPLY = (
    "From the 12th to the 15th of August your timetable page was gone, and 214 visitors met an"
    " error there. I would check all links after each release. The log cannot say why it went."
)
ANOTHER = (
    "The timetable page was gone from the 12th to the 15th of August. Some 214 hosts asked for it"
    " in vain, so set up an alert on failed requests. Why it broke is not in the log."
)
SHORT = "The broken page did the most harm. I would add an alert on 404 errors."


class PretendKernel:
    started = 0

    def __init__(self, env):
        PretendKernel.started += 1
        PretendKernel.env = env
        self.last = ""

    def run(self, code, seconds, is_check=False):
        if "CRASH" in code:
            raise OSError("no space left")
        above, self.last = self.last, code
        cell = v4.new_code_cell(code)
        if "Chart(" in code:
            cell.outputs = [v4.new_output("stream", text=f"drawn on {self.env.log}")]
        verdict = Code.WRONG if "WRONG" in above or "NEVER" in code else Code.PASSED
        return Ran(cell, [Check(None, verdict, "wrong")] if is_check else [])

    def qualified(self, checks):
        return checks

    def forget(self):
        return True

    def close(self):
        pass


def exercise(label, points):
    return [
        v4.new_markdown_cell(f"## ({label}) Count"),
        v4.new_code_cell(f"long n{label} =\n  // BEGIN SOLUTION\n  1;\n  // END SOLUTION"),
        v4.new_code_cell(f"// CHECK {label}: {points} points\nTest.assertEquals(n{label}, 1);"),
    ]


def shared_exercise(label):
    """Of its 2 points, a quarter is always earned, and the rest never."""
    *steps, check = exercise(label, 2)
    check.source = check.source.replace("\n", "\n// SHARE 1/4\n")
    check.source += "\n// SHARE 3/4\nTest.assertTrue(NEVER);"
    return [*steps, check]


class Lab:
    """Parts 4 and 5, worth 3 and 2 points, and a course for them."""

    def __init__(self, folder, monkeypatch, capsys):
        self.folder, self.monkeypatch, self.capsys = folder, monkeypatch, capsys
        self.notebooks = folder / "notebooks"
        self.notebooks.mkdir()
        self.out = folder / "CS101 [fall] 100%?" / "grades"
        self.write("4-four", exercise("4a", 2) + exercise("4b", 1))
        self.write("5-five", exercise("5a", 2))

    def write(self, name, content):
        metadata = {"kernelspec": {"name": "weblog-lab", "display_name": "", "language": "java"}}
        file = self.notebooks / f"{name}.ipynb"
        nbformat.write(v4.new_notebook(cells=content, metadata=metadata), file)
        authoring.complete(file)

    def work(self, wrong="", word="WRONG", outputs=0):
        files = {}
        for file in sorted(self.notebooks.iterdir()):
            book = execution.read(file)
            for cell in filter(cells.is_answer, book.cells):
                if cells.label(cell)[:2] in wrong:
                    cell.source += f"\n// {word}"
                if cell.cell_type == "code" and cells.label(cell).startswith("4a"):
                    cell.outputs = [v4.new_output("stream", name="stdout", text="x" * outputs)]
            files[file.name] = nbformat.writes(book).encode()
        return files

    def hand_in(self, students):
        files = {
            f"{who}/{name}": data for who, own in students.items() for name, data in own.items()
        }
        return save(self.folder / "in", files)

    def grade(self, submissions=None, **settings):
        """Returns what make grade says."""
        return self.run(grade, SUBMISSIONS=submissions or self.folder / "in", **settings)

    def run(self, command, **settings):
        for name, value in {**dict.fromkeys(SETTINGS, ""), "OUT": self.out, **settings}.items():
            self.monkeypatch.setenv(name, str(value))
        PretendKernel.started = 0
        command.main()
        return self.capsys.readouterr().err

    def scores(self, key="student"):
        return {row[key]: row["score"] for row in read_csv(self.out / "grades.csv")}

    def summary(self):
        return (self.out / "summary.html").read_text("utf-8")

    def set_deadline(self, due):
        with Course(self.out).gradebook() as book:
            book.update_or_create_assignment(ASSIGNMENT, duedate=due)

    def set_penalty(self, method):
        with (self.out / "nbgrader_config.py").open("a") as config:
            config.write(f"c.LateSubmissionPlugin.penalty_method = {method!r}\n")
