"""The manual's links, and the pages that the code names."""

import re
import subprocess

import pytest

from weblog_lab.runtime.project import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))


def links(page):
    """Returns the file and the anchor of each link that stays in the project."""
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    return re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text)


def anchors(page):
    """GitHub makes an anchor of a heading's words, in lower case and joined by hyphens."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def exists(file, anchor):
    return file.exists() and (not anchor or anchor in anchors(file))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_to_a_file_and_its_heading(page):
    for name, anchor in links(page):
        assert exists(page.parent / name if name else page, anchor), f"{name}#{anchor}"


def test_each_page_that_the_code_names_exists():
    search = ["git", "grep", "-IohE", r"docs/[a-z-]+\.md(#[a-z0-9-]+)?"]
    named = set(subprocess.check_output(search, cwd=ROOT, text=True).split())
    for name, _, anchor in (reference.partition("#") for reference in named):
        assert exists(ROOT / name, anchor), f"{name}#{anchor}"


@pytest.mark.end_to_end
def test_a_handout_links_only_to_what_it_carries(handout):
    pages = [
        page for page in handout.rglob("*.md") if "scripts" not in page.relative_to(handout).parts
    ]
    found = [(page, name, anchor) for page in pages for name, anchor in links(page)]
    assert len(found) > 10
    for page, name, anchor in found:
        assert exists(page.parent / name if name else page, anchor), f"{page}: {name}#{anchor}"
