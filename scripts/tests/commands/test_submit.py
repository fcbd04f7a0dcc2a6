"""make submit"""

import shutil

import pytest

from pretend_handout import cell, changed, edit, notebook, part, read, save, submitted, write
from weblog_lab.commands.submit import submit
from weblog_lab.runtime.project import Problem

SOLVED = {"4a-step": "long a4 = 1;", "4b-step": "long b4 = 2;", "4-reply": "Because."}


@pytest.fixture
def folder(tmp_path):
    folder = write(tmp_path / "lab")
    edit(folder, "4-part.ipynb", SOLVED)
    return folder


@pytest.mark.parametrize(
    "name", ["notebooks/Smith-4.ipynb", "notebooks/week 1/5-part.IPYNB", "Copy of it.ipynb.json"]
)
def test_a_part_is_packed_under_its_released_name(folder, capsys, name):
    work = read(folder, "4-part.ipynb")
    (folder / "notebooks/4-part.ipynb").unlink()
    save(folder / name, work)
    for place in ("notebooks/.ipynb_checkpoints", "saved/then/notebooks"):
        save(folder / place / "4-part.ipynb", work)
    write(folder / "notebooks/unzipped")
    (folder / "notebooks/Untitled.ipynb").touch()
    submit(folder)
    assert submitted(folder) == {"4-part.ipynb": work, "5-part.ipynb": part(5)}
    copies = (folder / "submission.zip", folder / "notebooks/submission.zip")
    assert copies[0].read_bytes() == copies[1].read_bytes()
    said = capsys.readouterr().err
    assert f"{name}: all answered" in said and "5-part.ipynb: NOT ANSWERED: 5a, 5b, 5z" in said


def test_doubled_parts_own_notebooks_and_pasted_pictures_go_along(folder, capsys):
    edit(folder, "4-part.ipynb", {"4b-step": 'long b4 = todo("4b"); // later'})
    copy = changed(part(4), {"4b-step": "long b4 = 3;"})
    copy["cells"][-1]["attachments"] = {"sketch.png": {"image/png": "AAAA"}}
    own = notebook(cell("code", "mine", "half of a character: \ud83d"))
    save(folder / "notebooks/4-part-Copy1.ipynb", copy)
    save(folder / "notebooks/notes.ipynb", own)
    submit(folder)
    packed = submitted(folder)
    assert packed["4-part.ipynb"] == read(folder, "4-part.ipynb")
    assert packed["other/notebooks/4-part-Copy1.ipynb"] == copy
    assert packed["other/notebooks/notes.ipynb"] == own
    said = capsys.readouterr().err
    assert "DOUBLED" in said and "Copy its answers to 4b into" in said


def test_a_pasted_answer_does_not_stand_for_its_part(folder):
    edit(folder, "5-part.ipynb", {"5a-step": "long a5 = 1;"})
    whole = read(folder, "5-part.ipynb")
    save(folder / "notebooks/0-scratch.ipynb", notebook(whole["cells"][4]))
    submit(folder)
    assert submitted(folder)["5-part.ipynb"] == whole


def test_an_answer_in_a_new_cell_counts(folder, capsys):
    work = part(5)
    work["cells"] += [cell("code", "x", "long a5 = 1;"), cell("markdown", "y", "Because.")]
    save(folder / "notebooks/5-part.ipynb", work)
    submit(folder)
    assert "5-part.ipynb: NOT ANSWERED: 5b\n" in capsys.readouterr().err


def test_a_fuller_zip_is_kept_and_named(folder, capsys):
    submit(folder)
    submit(folder)
    assert not (folder / "saved").exists()
    full = (folder / "submission.zip").read_bytes()
    edit(folder, "4-part.ipynb", {"4b-step": ""})
    (folder / "notebooks/5-part.ipynb").unlink()
    submit(folder)
    (kept,) = folder.glob("saved/*/submission.zip")
    assert kept.read_bytes() == full
    said = capsys.readouterr().err
    assert "5-part.ipynb is MISSING" in said and "more than this one: 4b, 5-part.ipynb" in said


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{\n<<<<<<< HEAD\n"cells": []\n=======\n>>>>>>> main\n}', "holds git's conflict markers"),
        ('{"cells": [\n{"cell_', "is cut off or damaged, at line 2"),
        ("", "is cut off"),
        ('{"cells": [{"cell_type": "code", "source": 5}]}', "is no notebook"),
        ("[]", "is no notebook"),
    ],
)
def test_a_broken_notebook_leaves_the_last_zip(folder, text, cause):
    submit(folder)
    before = submitted(folder)
    save(folder / "notebooks/4-part.ipynb", text)
    with pytest.raises(Problem, match=f"4-part.ipynb {cause}"):
        submit(folder)
    assert submitted(folder) == before


def test_nothing_is_packed_without_a_part(folder):
    shutil.rmtree(folder / "notebooks")
    with pytest.raises(Problem, match="Nothing was packed"):
        submit(folder)
