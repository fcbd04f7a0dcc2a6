"""Marks by hand, and what the summary points out."""

import base64
import json
import re

import nbformat
import pytest
from nbconvert import HTMLExporter
from nbformat import v4

from downloads import save
from pretend_lab import ANOTHER, PROMPT, REPLY, SHORT, PretendKernel, exercise
from support import nbgrader, read_json
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.platforms.exchange import ASSIGNMENT
from weblog_lab.runtime import execution

PNG = base64.b64encode(b"\x89PNG\r\n\x1a\nthe student's own").decode()
JPEG, GIF, SVG = (
    base64.b64encode(s).decode() for s in (b"\xff\xd8\xff", b"GIF89a", b"<svg></svg>")
)
STUB = "YOUR ANSWER HERE"


@pytest.fixture
def course(lab):
    chart = v4.new_code_cell("// BEGIN SOLUTION\nlineChart(x);\n// END SOLUTION")
    rubric = v4.new_markdown_cell("MARK 5b: 3 points\n\nOne point for *dates*.")
    lab.write("5-five", [*exercise("5a", 2), chart, v4.new_markdown_cell(PROMPT), rubric])
    (lab.notebooks / "4-four.ipynb").unlink()
    return lab


def work(course, reply, new_cell=None, saved=None, code=""):
    """Without a reply, the given cell is deleted."""
    book = execution.read(course.notebooks / "5-five.ipynb")
    book.cells[-1].source = reply or ""
    book.cells[1].source += code
    book.cells[3].outputs = [v4.new_output("display_data", data=saved)] if saved else []
    book.cells = book.cells if reply else book.cells[:-1]
    book.cells += [v4.new_markdown_cell(new_cell)] if new_cell else []
    return {"5-five.ipynb": nbformat.writes(book).encode()}


def marked(course, who):
    return execution.read(Course(course.out).autograded(who) / "5-five.ipynb")


def cell(course, who, label):
    (found,) = (each for each in marked(course, who).cells if cells.label(each) == label)
    return found


def give(course, score, comment):
    with Course(course.out).gradebook() as book:
        book.find_grade("5b", "5-five", ASSIGNMENT, "ada").manual_score = score
        book.find_comment("5b", "5-five", ASSIGNMENT, "ada").manual_comment = comment
        book.db.commit()


def page(course, name):
    return (course.out / name).read_text("utf-8")


def test_a_reply_is_found_wherever_it_was_typed_and_waits_for_its_mark(course):
    students = {
        "given": work(course, "<b>One</b>"),
        "deleted": work(course, None, new_cell="Two"),
        "beside": work(course, STUB, new_cell="Three"),
        "gone": work(course, None),
        "blank": work(course, STUB),
    }
    said = course.grade(course.hand_in(students))
    replies = [cell(course, who, "5b").source for who in students]
    assert replies == ["<b>One</b>", "Two", "Three", STUB, STUB]
    assert "5b: 3 replies wait for a mark" in said and "Nobody got" not in said
    assert "2 of 5" in course.summary(), "only those without a reply have missed it"
    assert "taken from a new cell" in page(course, "feedback/deleted.html")
    assert "? / 3" in page(course, "feedback/deleted.html")
    assert "its cell was deleted" in page(course, "feedback/gone.html")
    assert "Not answered yet" in page(course, "feedback/blank.html")
    assert "&lt;b&gt;One" in page(course, "replies.html")


def test_a_cell_of_an_earlier_handout_is_no_reply(course):
    released = execution.read(course.notebooks / "5-five.ipynb")
    released.cells[-1].source = STUB
    book = v4.new_notebook(cells=[*released.cells, v4.new_markdown_cell(REPLY, id="5-99")])
    for _ in range(2):
        book = cells.restored(book, released)
        assert (book.cells[-2].source, cells.label(book.cells[-2])) == (STUB, "5b")
        assert not cells.is_own(book.cells[-1])


def with_pictures(cell, **pasted):
    cell.source += "".join(f"\n\n![{name}](attachment:{name})" for name in pasted)
    cell.attachments = {name: {"image/png": data} for name, data in pasted.items()}


def sketched(course, **pasted):
    book = nbformat.reads(work(course, "See *this*.")["5-five.ipynb"], 4)
    with_pictures(book.cells[-1], **pasted)
    return {"5-five.ipynb": nbformat.writes(book).encode()}


def test_the_marker_sees_the_question_and_the_pasted_pictures(course):
    source = execution.read(course.notebooks / "5-five.ipynb")
    with_pictures(source.cells[-2], map=PNG)
    with_pictures(source.cells[-1], model=GIF)
    course.write("5-five", source.cells)
    course.grade(course.hand_in({"ada": sketched(course, photo=JPEG, drawing=SVG)}))
    exporter = HTMLExporter(config=Course(course.out).config, template_name="basic")
    in_formgrader, _ = exporter.from_notebook_node(marked(course, "ada"))
    for shown in (page(course, "replies.html"), in_formgrader):
        sources = re.findall(r'src="data:image/(\w+);base64,(.*?)"', shown)
        assert sorted(sources) == [("gif", GIF), ("jpeg", JPEG), ("png", PNG)]
        assert "<em>this</em>" in shown and "attachment:drawing is not shown" in shown
        assert PROMPT in shown and SVG not in shown
    assert "5b: 3 points" in page(course, "replies.html")


def test_a_changed_picture_is_a_changed_reply(course):
    course.grade(course.hand_in({"ada": sketched(course, photo=JPEG)}))
    give(course, 3, None)
    assert "changed 5b" not in course.grade()
    assert "changed 5b" in course.grade(course.hand_in({"ada": sketched(course, photo=GIF)}))
    assert GIF in json.dumps(marked(course, "ada")) and course.scores() == {"ada": "2"}


def test_a_picture_that_an_earlier_release_dropped_costs_no_mark(course):
    course.grade(course.hand_in({"ada": sketched(course, photo=JPEG)}))
    give(course, 3, None)
    file = Course(course.out).submitted("ada") / "5-five.ipynb"
    stored = execution.read(file)
    del stored.cells[-1]["attachments"], stored.metadata["weblog_lab_format"]
    nbformat.write(stored, file)
    assert "changed" not in course.grade() and course.scores() == {"ada": "5"}


def test_a_copy_without_ids_or_metadata_is_graded_and_a_java_file_needs_attention(course):
    book = json.loads(work(course, REPLY)["5-five.ipynb"])
    bare = [{"cell_type": c["cell_type"], "source": c["source"]} for c in book["cells"]]
    copy = {"Copy of 5_five.ipynb": json.dumps({"cells": bare}).encode()}
    said = course.grade(course.hand_in({"ada": copy, "bo": {"Five.java": b""}}))
    assert course.scores() == {"ada": "2", "bo": "0"} and cell(course, "ada", "5b").source == REPLY
    assert "Not all that bo handed in could be used: Five.java is no notebook" in said
    assert "Five.java is no notebook" in page(course, "feedback/bo.html")


def test_the_marker_sees_the_rubric_and_the_students_own_chart(course):
    html = {"text/html": f'<img alt="" src="data:image/png;base64,{PNG}"><script>x</script>'}
    students = {"ada": work(course, REPLY, saved=html), "bo": work(course, ANOTHER)}
    course.grade(course.hand_in(students))
    caption, picture = cell(course, "ada", "5b-step-1").outputs
    assert "As the student saved it" in caption.text and picture.data["image/png"] == PNG
    caption, drawn = cell(course, "bo", "5b-step-1").outputs
    assert "handout's sample" in caption.text and drawn.text.endswith("handout.log")
    assert (page(course, "handout.log"), PretendKernel.started) == ("1 3", 3)

    assert "One point for *dates*" in marked(course, "ada").cells[-1].source
    assert "<em>dates</em>" in page(course, "replies.html") and PNG in page(course, "replies.html")
    for hidden in ("feedback/ada.html", f"release/{ASSIGNMENT}/5-five.ipynb"):
        assert "dates" not in page(course, hidden)


@pytest.mark.parametrize(
    ("stored", "sample"),
    [({"format": 3}, "1 2"), ({"format": 4, "handout_story": 1, "handout_seed": 9}, "9 1")],
)
def test_a_stored_course_keeps_its_two_logs_and_its_rules(course, stored, sample):
    settings = {**stored, "seed": 77, "story": 2, "rules": 3}
    save(course.out, {"course.json": json.dumps(settings).encode()})
    course.grade(course.hand_in({"bo": work(course, ANOTHER)}))
    assert (page(course, "handout.log"), page(course, "grading.log")) == (sample, "77 2")
    now = read_json(course.out / "course.json")
    assert now.items() >= {**settings, "format": 4}.items()
    assert f"{now['handout_seed']} {now['handout_story']}" == sample


@pytest.mark.slow
def test_nbgraders_own_commands_spare_the_grades_and_hide_the_rubric(course):
    course.out = course.folder / "plain"
    course.grade(course.hand_in({"ada": work(course, REPLY)}))
    before = page(course, "grades.csv")
    nbgrader(course.out, "export")
    assert page(course, "grades.csv") == before and "ada" in page(course, "nbgrader-export.csv")
    nbgrader(course.out, "generate_feedback", ASSIGNMENT)
    feedback = page(course, f"feedback/ada/{ASSIGNMENT}/5-five.html")
    assert "timetable" in feedback and "One point for" not in feedback


def test_a_replaced_reply_loses_its_mark_until_it_is_marked_again(course):
    def hand_in(reply):
        return course.grade(course.hand_in({"ada": work(course, reply)}))

    hand_in(REPLY)
    give(course, 3, "Well put")
    assert "changed" not in hand_in(REPLY.replace(". ", ".\n")) and course.scores() == {"ada": "5"}
    hand_in("Nothing happened.")
    said = hand_in("Nothing at all.")
    assert "ada changed 5b after it was given the mark 3 and the comment “Well put”" in said
    assert course.scores() == {"ada": "2"} and "Well put" not in page(course, "feedback/ada.html")

    assert "changed" not in hand_in(REPLY)
    assert course.scores() == {"ada": "5"} and "Well put" in page(course, "feedback/ada.html")
    hand_in(ANOTHER)
    give(course, 3, "<b>Good</b>")
    assert "by hand" not in hand_in(ANOTHER) and course.scores() == {"ada": "5"}
    assert "&lt;b&gt;Good" in page(course, "feedback/ada.html")


def test_under_the_earlier_rules_a_replaced_reply_keeps_its_mark_and_is_named(course):
    course.grade(course.hand_in({"ada": work(course, REPLY)}), RULES=2)
    give(course, 3, None)
    assert "That still counts" in course.grade(course.hand_in({"ada": work(course, ANOTHER)}))
    assert course.scores() == {"ada": "5"}
    assert read_json(course.out / "earlier-marks" / "ada.json")["5b"]["work"].endswith(REPLY)
    give(course, 3, "Read again")
    assert "changed" not in course.grade()


def test_the_summary_names_copies_and_tampering_and_the_feedback_does_not(course):
    code = "".join(f"\nlong n{number} = f({number});" for number in range(30))
    students = {
        "ada": work(course, REPLY, code=code),
        "bo": work(course, REPLY),
        "cy": work(course, SHORT, code=code.replace(" = ", "= /* mine */")),
        "di": work(course, SHORT, code='\nClass.forName("<x>");'),
    }
    course.grade(course.hand_in(students))
    assert course.summary().count("the same") == 2
    assert "replies to 5b are the same, or nearly: ada; bo." in course.summary()
    assert "code is the same: ada; cy." in course.summary()
    assert "di uses reflection in 5-five.ipynb" in course.summary()
    assert "<x>" not in course.summary()
    pages = "".join(page(course, f"feedback/{who}.html") for who in students)
    assert "the same" not in pages and "reflection" not in pages
