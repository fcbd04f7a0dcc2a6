"""What is believed of a submission's reply, and how a student's text is shown."""

import base64
import json

import nbformat
import pytest
from nbconvert import HTMLExporter
from nbformat import v4
from traitlets.config import Config

from support import outputs
from weblog_lab.grading.course import course
from weblog_lab.grading.sandbox import marking_process, untrusted
from weblog_lab.runtime.project import Problem


def reply(cell_outputs, findings=None, **cell):
    findings = findings or {"faults": {}, "notes": []}
    cells = [{"outputs": cell_outputs, "execution_count": 1, **cell}]
    return json.dumps({"notebooks": {"4": {"cells": cells, "metadata": {"weblog_lab": findings}}}})


def accepted(text):
    notebook = v4.new_notebook(cells=[v4.new_code_cell("mine")])
    marking_process.accept(b"a warning\n" + text.encode(), {"4": notebook})
    nbformat.writes(notebook).encode()
    return notebook


def test_only_text_and_pictures_are_taken_from_a_reply():
    picture = base64.b64encode(b"\x89PNG\r\n\x1a\n...").decode()
    markup = dict.fromkeys(["text/html", "image/svg+xml", "application/javascript"], "<script>")
    shown = [{**markup, "image/png": picture}, {"image/png": '"><script>', "text/plain": "\ud800"}]
    given = [
        {"output_type": "display_data", "data": d, "metadata": {"x": "<script>"}} for d in shown
    ]
    forged = {"source": "forged", "metadata": {"nbgrader": {"points": 99}}}
    notebook = accepted(reply(given, **forged))
    assert "script" not in json.dumps(notebook)
    assert [output.data.get("image/png") for output in outputs(notebook)] == [picture, None]
    assert (notebook.cells[0].source, notebook.cells[0].metadata) == ("mine", {})


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        "7",
        "[" * 100_000,
        '{"notebooks": {"4": {"cells": [], "metadata": {"weblog_lab": {"faults": {}, "notes": []}}}}}',
        reply("text"),
        reply([{"output_type": "link", "to": "/"}]),
        reply([], {"faults": [], "notes": []}),
        reply([], {"faults": {}, "notes": [{}]}),
        reply([], {"faults": {}, "notes": [], "partial": {"4a": float("nan")}}),
    ],
    ids=lambda text: text[-30:],
)
def test_a_forged_reply_is_refused(text):
    with pytest.raises(Problem, match="without usable marks"):
        accepted(text)


def test_nbgraders_pages_show_a_students_markup_as_text(tmp_path):
    config = Config()
    course.configure(config, str(tmp_path))
    text = "**Why:** <script>harm()</script> <img src=x onerror=harm()> [see](javascript:harm())"
    exporter = HTMLExporter(config=config, template_name="basic")
    page, _ = exporter.from_notebook_node(v4.new_notebook(cells=[v4.new_markdown_cell(text)]))
    assert "<strong>Why:</strong> &lt;script&gt;" in page
    assert "<img" not in page and "javascript:" not in page


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ('!["><b>](<attachment:my sketch.png>)', 1),
        ("![a](attachment:my%20sketch.png)", 1),
        ('<img src="attachment:my sketch.png" width="300" onload="harm()">', 1),
        ("![a](data:image/png;base64,R0lGODlh)", 1),
        ("![a](data:image/svg+xml;base64,PHN2Zz4=)", 0),
        ("![a](https://example.org/a.png) ![b](//example.org/b.png) ![c](/files/c.png)", 0),
        ("![a](attachment:gone.png)", 0),
    ],
)
def test_only_a_picture_that_lies_in_the_cell_is_shown(text, shown):
    cell = {"source": text, "attachments": {"my sketch.png": {"image/svg+xml": "R0lG\nODlh"}}}
    html = untrusted.cell_as_html(cell)
    assert html.count("<img") == html.count('src="data:image/gif;base64,R0lGODlh"') == shown
    assert ("is not shown" in html) == (not shown) and "<b>" not in html
