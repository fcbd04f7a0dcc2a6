"""What is taken back from a submission's run, and how a student's text is shown."""

import base64
import json
from typing import Any

import mistune
from nbformat import NotebookNode, v4

from weblog_lab.grading.marking.outcome import Outcome

_PNG_START = b"\x89PNG\r\n\x1a\n"


def outcome(given: Any) -> Outcome:
    """Raises ValueError for anything that marking does not write."""
    return Outcome.read(json.loads(_text(json.dumps(given, ensure_ascii=False))))


def outputs(given: Any) -> list[NotebookNode]:
    """Keeps text, errors and PNG pictures. Formgrader would run HTML, SVG and scripts as its user.

    Whatever has another shape than a list of outputs raises ValueError, TypeError or LookupError.
    """
    return [_output(output) for output in given]


def _output(given: Any) -> NotebookNode:
    kind = given["output_type"]
    fields: dict[str, Any]
    if kind == "stream":
        name = "stderr" if given["name"] == "stderr" else "stdout"
        fields = {"name": name, "text": _text(given["text"])}
    elif kind == "error":
        fields = {name: _text(given[name]) for name in ("ename", "evalue")}
        fields["traceback"] = [_text(line) for line in given["traceback"]]
    elif kind in ("display_data", "execute_result"):
        fields = {"data": _data(dict(given["data"]))}
    else:
        raise ValueError("no kind of output")
    output: NotebookNode = v4.new_output(kind, **fields)
    return output


def _data(given: dict[str, Any]) -> dict[str, str]:
    left_out = "[Only text and PNG pictures are kept.]" if given else ""
    kept = {"text/plain": _text(given.get("text/plain", left_out))}
    try:
        picture = base64.b64decode(given.get("image/png", ""))
    except (ValueError, TypeError):
        return kept
    if picture.startswith(_PNG_START):
        kept["image/png"] = base64.b64encode(picture).decode()
    return kept


def _text(given: Any) -> str:
    """Half of a surrogate pair is valid in JSON, but cannot be written to a file."""
    return str(given).encode(errors="replace").decode()


def markdown_as_html(source: str) -> str:
    """Takes the place of nbconvert's markdown2html, which lets a cell's HTML and scripts through."""
    return str(mistune.create_markdown(escape=True, plugins=["table"])(source))
