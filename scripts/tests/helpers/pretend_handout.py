"""Handouts that are made without Java, and what a student does to their notebooks."""

import copy
import json
import re
import shutil
import zipfile

from weblog_lab.grading.notebooks import matching
from weblog_lab.student import handouts, work

FILES = {
    "Makefile": "lab:",
    "README.md": "Read me.",
    "docs/student.md": "For students.",
    "jars/weblog-lab.jar": "classes",
    "jars/dependencies.json": '[{"path": "org/spark-1.jar"}]',
    "jars/dependencies/spark-1.jar": "Spark",
    "notebooks/data/planets.csv": "Mars",
    "scripts/weblog_lab/tool.py": "pass",
}
ANSWER = {"solution": True}
CHECK = {"grade": True, "points": 2}
REPLY = {"grade": True, "solution": True, "points": 1}


def cell(kind, name, source, label=None, marks=None):
    metadata = {"nbgrader": {"grade_id": label, **marks}} if label else {}
    run = {"outputs": [], "execution_count": None} if kind == "code" else {}
    return {"cell_type": kind, "id": name, "source": source, "metadata": metadata, **run}


def exercise(label):
    variable = label[::-1]
    stub = f'long {variable} =\n    todo("{label}"); // YOUR CODE HERE'
    return [
        cell("markdown", f"{label}-task", f"## ({label}) Find {variable}"),
        cell("code", f"{label}-step", stub, f"{label}-step", ANSWER),
        cell("code", f"check-{label}", f'check({variable}, "{label}");', label, CHECK),
    ]


def notebook(*cells):
    return {"cells": list(cells), "metadata": {}, "nbformat": 4, "nbformat_minor": 5}


def part(number):
    return notebook(
        cell("markdown", f"{number}-title", f"# Part {number}"),
        cell("code", f"{number}-imports", "import weblog.Lab;"),
        cell("code", f"{number}-given", f"show(example{number});"),
        *exercise(f"{number}a"),
        *exercise(f"{number}b"),
        cell("markdown", f"{number}-reply", "YOUR ANSWER HERE", f"{number}z", REPLY),
    )


def parts():
    return {f"{number}-part.ipynb": part(number) for number in (4, 5)}


def stubbed(solved):
    """Returns one of the lab's own notebooks much as it is handed out."""
    book = copy.deepcopy(solved)
    for answer in filter(matching.is_answer, book["cells"]):
        stub = f'todo("{matching.label(answer)}"); // YOUR CODE HERE'
        text = re.sub(r"(?s)// BEGIN SOLUTION.*?// END SOLUTION", stub, matching.text(answer))
        answer["source"] = text if answer["cell_type"] == "code" else "YOUR ANSWER HERE"
    return book


def save(file, content):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(content if isinstance(content, str) else json.dumps(content))


def write(folder, released=None, files=None, is_listed=True):
    """Makes a handout that is newer than all before it. A file whose text is None is left out."""
    for name, text in (FILES | (files or {})).items():
        if text is not None:
            save(folder / name, text)
    for name, book in (released or parts()).items():
        save(folder / "notebooks" / name, book)
        save(folder / work.RELEASED / name, book)
    if is_listed:
        handouts.record(folder)
    return folder


def zipped(folder):
    shutil.make_archive(folder, "zip", folder.parent, folder.name)
    return folder.with_name(f"{folder.name}.zip")


def read(folder, name):
    return work.parse((folder / "notebooks" / name).read_bytes(), name)


def at(book, name):
    return next(index for index, own in enumerate(book["cells"]) if own["id"] == name)


def changed(book, sources):
    for name, source in sources.items():
        book["cells"][at(book, name)]["source"] = source
    return book


def edit(folder, name, sources):
    save(folder / "notebooks" / name, changed(read(folder, name), sources))


def submitted(folder):
    with zipfile.ZipFile(folder / "submission.zip") as packed:
        return {name: work.parse(packed.read(name), name) for name in packed.namelist()}


def contents(folder):
    """Returns each file's bytes, but for saved copies and the lock."""
    files = (file for file in folder.rglob("*") if file.is_file())
    found = {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}
    return {name: data for name, data in found.items() if not name.startswith(("saved/", "build/"))}
