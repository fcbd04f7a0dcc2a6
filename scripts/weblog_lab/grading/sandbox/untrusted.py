"""What is taken back from a submission's run, and how a student's text is shown."""

import base64
import json
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote

import jinja2
import mistune
from markupsafe import Markup
from nbformat import NotebookNode, v4

from weblog_lab.grading.marking.outcome import Outcome
from weblog_lab.grading.notebooks import pictures

_PNG_START = b"\x89PNG\r\n\x1a\n"
_IMAGE = Markup('<img alt="{}" src="data:{};base64,{}" style="max-width: 100%">')
_NOT_SHOWN = Markup(
    "<em>[The picture {} is not shown. It has to be pasted into the cell, as a PNG, JPEG or GIF of"
    " up to 10 MB, and 20 MB in a notebook.]</em>"
)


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


class _Renderer(mistune.HTMLRenderer):
    """Shows only pictures that lie in the notebook: one from elsewhere would tell who looks."""

    def __init__(self, cell: Mapping[str, Any], escape: bool) -> None:
        super().__init__(escape=escape)
        self._pasted = pictures.pasted(cell)
        self.unshown = dict(self._pasted)

    def image(self, text: str, url: str, title: str | None = None) -> str:
        kind, _, rest = url.partition(":")
        picture = pictures.checked(rest.partition(",")[2]) if kind == "data" else None
        if kind == "attachment":
            name = next((name for name in self._pasted if unquote(name) == unquote(rest)), "")
            picture = self._pasted.get(name)
            self.unshown.pop(name, None)
        if picture is None:
            return str(_NOT_SHOWN.format(url[:100]))
        return _image(picture, Markup(text).striptags())


def _image(picture: dict[str, str], description: str) -> str:
    ((kind, data),) = picture.items()
    return str(_IMAGE.format(description, kind, data))


def cell_as_html(cell: Mapping[str, Any], keeps_html: bool = False) -> Markup:
    """Renders a Markdown cell. Only the instructor's own may keep the HTML that it holds."""
    renderer = _Renderer(cell, escape=not keeps_html)
    html = mistune.create_markdown(renderer=renderer, plugins=["table"])(cell["source"])
    # Such as a picture in an <img>, which people write to give it a width.
    return Markup("".join([str(html), *(_image(p, name) for name, p in renderer.unshown.items())]))


@jinja2.pass_context
def markdown_as_html(context: jinja2.runtime.Context, source: str) -> str:
    """Takes the place of nbconvert's markdown2html, which lets a cell's HTML and scripts through."""
    return str(cell_as_html({**context.get("cell", {}), "source": source}))
