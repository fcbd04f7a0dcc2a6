"""Fills the HTML templates in resources. They escape every value unless they say otherwise."""

from pathlib import Path

import jinja2

from weblog_lab.runtime.project import RESOURCES, replacing

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(RESOURCES), autoescape=True, undefined=jinja2.StrictUndefined
)
_TEMPLATES.filters["points"] = lambda number: f"{number:g}"


def write(file: Path, template: str, **values: object) -> None:
    with replacing(file) as fresh:
        fresh.write_text(_TEMPLATES.get_template(template).render(values), "utf-8")
