"""Exports a notebook as one HTML file that asks nothing of any other host."""

import copy
import re

from nbconvert import HTMLExporter
from nbformat import NotebookNode

_TEMPLATE = """
{%- extends 'index.html.j2' -%}
{%- block html_head_js -%}{%- endblock -%}
{%- block html_head_js_mathjax -%}{%- endblock -%}
{%- block html_head_js_mermaidjs -%}{%- endblock -%}
"""


def export(notebook: NotebookNode, title: str) -> str:
    page = copy.deepcopy(notebook)
    for cell in page.cells:
        if cell.cell_type == "markdown":
            # The page of errors is not exported, so a link to it becomes plain text.
            cell.source = re.sub(r"\[([^\]]*)\]\(errors\.md[^)]*\)", r"\1", cell.source)
            cell.source = re.sub(r"(\]\([\w-]+)\.ipynb\)", r"\1.html)", cell.source)
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output.metadata["alt"] = output.data.get("text/plain", "")
    exporter = HTMLExporter(template_name="lab", raw_template=_TEMPLATE)
    html, _ = exporter.from_notebook_node(page, {"metadata": {"name": title}})
    return html
