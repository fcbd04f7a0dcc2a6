"""make update"""

import itertools
import json
import shutil
import subprocess
import sys
import zipfile

import nbformat
import pytest

from pretend_handout import (
    at,
    cell,
    changed,
    contents,
    edit,
    exercise,
    notebook,
    part,
    parts,
    read,
    save,
    stubbed,
    write,
    zipped,
)
from stored import RELEASES
from support import clean_env, make
from weblog_lab.commands.update import update
from weblog_lab.grading.notebooks import matching
from weblog_lab.runtime import project
from weblog_lab.runtime.project import RESOURCES, SCRIPTS, Problem
from weblog_lab.student import handouts, updating

FOUR, FIVE = parts()
MINE = "long a4 = mine();"


@pytest.fixture
def folder(tmp_path):
    folder = write(tmp_path / "mine")
    edit(folder, FOUR, {"4a-step": MINE})
    return folder


def corrected(folder, four, files=None):
    return zipped(write(folder.with_name("new"), {FOUR: four, FIVE: part(5)}, files))


def sources(book):
    nbformat.validate(nbformat.from_dict(book))
    return [own["source"] for own in book["cells"]]


def test_new_text_and_checks_come_and_what_was_typed_stays(folder, capsys):
    work = changed(read(folder, FOUR), {"4-given": "show(mine);"})
    work["cells"].insert(at(work, "check-4a"), cell("code", "added", "show(a4);"))
    del work["cells"][at(work, "4-imports")]
    (folder / "notebooks" / FOUR).unlink()
    save(folder / "notebooks/week 1/Smith.ipynb", work)
    new = changed(part(4), {"4a-task": "Reworded.", "check-4a": "checkAgain(a4);"})
    new["cells"][at(new, "4b-task") : at(new, "4-reply")] = exercise("4c")
    update(folder, corrected(folder, new))

    assert sources(read(folder, "week 1/Smith.ipynb")) == [
        *["# Part 4", "show(mine);", "Reworded.", MINE, "show(a4);", "checkAgain(a4);"],
        *(given["source"] for given in exercise("4c")),
        "YOUR ANSWER HERE",
    ]
    assert not (folder / "notebooks" / FOUR).exists()
    (saved,) = folder.glob("saved/*")
    assert read(saved, "week 1/Smith.ipynb") == work
    said = capsys.readouterr().err
    assert "new exercises: 4c; withdrawn: 4b; new checks or points for: 4a" in said


def test_what_both_changed_is_kept_with_a_note(folder):
    edit(folder, FOUR, {"4-given": "show(mine);", "4b-step": "long b4 = 2;"})
    new = changed(part(4), {"4-given": "show(theirs);", "4a-step": 'int a4 = todo("4a");'})
    del new["cells"][at(new, "4b-task") : at(new, "4-reply")]
    update(folder, corrected(folder, new))
    book = read(folder, FOUR)
    _, _, theirs, note, mine, _, stub, answer, _, gone, withdrawn, _ = sources(book)
    assert (theirs, mine, answer) == ("show(theirs);", "show(mine);", MINE)
    assert "Your version" in note and 'int a4 = todo("4a");' in stub and "no longer" in gone
    assert withdrawn == "long b4 = 2;"
    assert list(filter(None, map(matching.label, book["cells"]))) == ["4a-step", "4a", "4z"]


@pytest.mark.parametrize(
    ("below", "expected", "notes"),
    [
        ("show(a4);", "show(a4, 20);", 0),
        ("mine();", "mine();", 1),
    ],
)
def test_the_given_lines_below_an_answer_are_renewed(tmp_path, below, expected, notes):
    stub = exercise("4a")[1]["source"]
    folder = write(tmp_path / "mine", {FOUR: changed(part(4), {"4a-step": f"{stub}\nshow(a4);"})})
    edit(folder, FOUR, {"4a-step": f"{MINE}\n{below}"})
    new = write(tmp_path / "new", {FOUR: changed(part(4), {"4a-step": f"{stub}\nshow(a4, 20);"})})
    for _ in range(2):
        update(new, folder)
    (book,) = (sources(read(new, file.name)) for file in new.glob("notebooks/*.ipynb"))
    assert f"{MINE}\n{expected}" in book and len(book) == len(part(4)["cells"]) + notes


def test_an_answer_follows_its_cell_when_exercises_are_moved_and_labelled_anew(folder):
    new = part(4)
    new["cells"][3:9] = new["cells"][6:9] + new["cells"][3:6]
    first, second = (new["cells"][at(new, name)] for name in ("4a-step", "4b-step"))
    first["metadata"], second["metadata"] = second["metadata"], first["metadata"]
    update(folder, corrected(folder, new))
    assert read(folder, FOUR)["cells"] == changed(new, {"4a-step": MINE})["cells"]


def test_parts_come_go_and_are_renamed(tmp_path):
    folder = write(tmp_path / "mine", {f"{n}-part.ipynb": part(n) for n in (4, 5, 6)})
    edit(folder, FOUR, {"4a-step": MINE})
    edit(folder, FIVE, {"5a-step": "long a5 = 5;"})
    update(folder, write(tmp_path / "new", {"4-hosts.ipynb": part(4), "7-part.ipynb": part(7)}))
    names = sorted(file.name for file in folder.glob("notebooks/*.ipynb"))
    assert names == ["4-hosts.ipynb", FIVE, "7-part.ipynb"]
    assert MINE in sources(read(folder, "4-hosts.ipynb"))


def test_files_are_renewed_stale_ones_go_and_the_students_stay(folder, capsys):
    own = {"README.md": "By Ada.", "docs/mine.txt": "Notes.", "Makefile": "mine:"}
    for name, text in own.items():
        save(folder / name, text)
    files = {
        "Makefile": "theirs:",
        "docs/student.md": None,
        "jars/weblog-lab.jar": "new classes",
        "jars/dependencies.json": '[{"path": "org/spark-2.jar"}]',
        "jars/dependencies/spark-1.jar": None,
        "jars/dependencies/spark-2.jar": "new Spark",
        "notebooks/data/planets.csv": None,
        "notebooks/data/moons.csv": "Io",
        "scripts/weblog_lab/tool.py": None,
        "scripts/weblog_lab/other.py": "pass",
    }
    worked = contents(folder)[f"notebooks/{FOUR}"]
    update(folder, corrected(folder, part(4), files))
    kept = {"README.md": b"By Ada.", "docs/mine.txt": b"Notes.", f"notebooks/{FOUR}": worked}
    assert contents(folder) == contents(folder.with_name("new")) | kept
    assert next(folder.glob("saved/*/Makefile")).read_text() == "mine:"
    assert "Makefile: REPLACED" in capsys.readouterr().err


def big_correction(folder):
    new = changed(part(4), {"4a-task": "Reworded.", "4a-step": 'int a4 = todo("4a");'})
    new["cells"] += exercise("4c")
    released = {"4-hosts.ipynb": new, "7-part.ipynb": part(7)}
    return zipped(write(folder.with_name("new"), released, {"scripts/weblog_lab/tool.py": "new"}))


def test_an_update_that_was_cut_off_anywhere_can_be_repeated(folder, tmp_path, monkeypatch):
    new = big_correction(folder)
    whole = shutil.copytree(folder, tmp_path / "whole")
    update(whole, new)

    def failing_after(writes):
        count = itertools.count()

        def replacing(target):
            if next(count) == writes:
                raise KeyboardInterrupt
            return project.replacing(target)

        return replacing

    for writes in range(5):
        cut = shutil.copytree(folder, tmp_path / f"cut-{writes}")
        with monkeypatch.context() as patched, pytest.raises(KeyboardInterrupt):
            patched.setattr(updating, "replacing", failing_after(writes))
            update(cut, new)
        update(cut, new)
        assert contents(cut) == contents(whole)


def test_a_notebook_that_an_open_editor_saved_back_is_updated_again(folder):
    new = part(4)
    new["cells"] += exercise("4c")
    archive, in_editor = corrected(folder, new), read(folder, FOUR)
    update(folder, archive)
    save(folder / "notebooks" / FOUR, changed(in_editor, {"4-reply": "Later."}))
    update(folder, archive)
    assert sources(read(folder, FOUR)) == sources(
        changed(new, {"4a-step": MINE, "4-reply": "Later."})
    )


def test_a_wrong_zip_changes_nothing(tmp_path):
    no_data = {"notebooks/data/planets.csv": None}
    older = zipped(write(tmp_path / "older"))
    of_old_release = zipped(write(tmp_path / "unlisted", None, no_data, is_listed=False))
    folder = write(tmp_path / "mine")
    good = zipped(write(tmp_path / "good")).read_bytes()
    (write(tmp_path / "incomplete") / "jars/weblog-lab.jar").unlink()
    (tmp_path / "cut.zip").write_bytes(good[:-99])
    with zipfile.ZipFile(tmp_path / "flipped.zip", "w") as packed:
        packed.writestr("lab/Makefile", "right")
    flipped = (tmp_path / "flipped.zip").read_bytes().replace(b"right", b"wrong")
    (tmp_path / "flipped.zip").write_bytes(flipped)
    with zipfile.ZipFile(zipped(write(tmp_path / "escaping")), "a") as packed:
        packed.writestr("escaping/../../outside", "")
    listing = {"made": "9999", "files": {"../outside": ""}}
    save(write(tmp_path / "listing") / handouts.CONTENTS, listing)
    causes = {
        older: "older.zip is older",
        of_old_release: "unlisted.zip is older",
        zipped(tmp_path / "incomplete"): "incomplete.zip/incomplete/jars/weblog-lab.jar is missing",
        tmp_path / "cut.zip": "cut.zip is no zip, or is damaged",
        tmp_path / "flipped.zip": "flipped.zip is no zip, or is damaged",
        tmp_path / "escaping.zip": "leads outside",
        tmp_path / "listing": "contents.json is damaged",
        zipped(tmp_path / "good/notebooks"): "notebooks.zip is no handout",
        write(tmp_path / "other", {"7-part.ipynb": part(7)}): "none of this handout's parts",
        tmp_path: "several handouts",
        folder: "this very folder",
    }
    before = contents(folder)
    for source, cause in causes.items():
        with pytest.raises(Problem, match=cause):
            update(folder, source)
    assert contents(folder) == before and not (folder / "saved").exists()


def test_a_broken_notebook_stops_the_update(folder):
    save(folder / "notebooks" / FIVE, '{"cells": [')
    before = contents(folder)
    with pytest.raises(Problem, match=f"{FIVE} is cut off"):
        update(folder, big_correction(folder))
    assert contents(folder) == before


def test_work_from_an_older_handout_goes_beside_that_which_is_here(folder, tmp_path):
    save(folder / "notebooks/notes.ipynb", notebook(cell("code", "own", "old notes")))
    save(folder / "notebooks/sketch.png", "a picture")
    new = write(tmp_path / "new", files={"jars/weblog-lab.jar": "new classes"})
    edit(new, FOUR, {"4b-step": "long b4 = 2;"})
    save(new / "notebooks/notes.ipynb", notebook(cell("code", "own", "new notes")))
    before, old = contents(new), contents(folder)
    for _ in range(2):
        update(new, zipped(folder))
        after = contents(new)
        assert {name: after.pop(name) for name in before} == before
        assert sorted(after) == [
            f"notebooks/{name}" for name in ("4-part-2.ipynb", "notes-2.ipynb", "sketch.png")
        ]
    assert MINE in sources(read(new, "4-part-2.ipynb")) and contents(folder) == old


@pytest.mark.parametrize("release", RELEASES.values(), ids=str)
def test_the_work_of_an_earlier_release_comes_over(release, tmp_path):
    solved = {n: book for n, book in release.notebooks().items() if n != "report"}
    old = {f"{n}-old.ipynb": stubbed(book) for n, book in solved.items()}
    folder = write(tmp_path / "old", old, is_listed=False)
    for number, book in solved.items():
        save(folder / f"notebooks/{number}-old.ipynb", book)
    today = {file.name: stubbed(json.loads(file.read_bytes())) for file in project.parts()}
    new = write(tmp_path / "new", today)
    update(new, folder)

    assert sorted(file.name for file in new.glob("notebooks/*.ipynb")) == sorted(today)
    for name, released in today.items():
        book = read(new, name)
        answers = filter(matching.is_answer, solved.get(name.split("-")[0], {}).get("cells", []))
        typed = {answer.id: answer.source.rpartition("END SOLUTION")[0] for answer in answers}
        assert all(text in "".join(sources(book)) for text in typed.values())
        given = {c["id"]: matching.text(c) for c in released["cells"] if not matching.is_answer(c)}
        texts = given | typed
        wanted = [c["id"] for c in released["cells"] if c["id"] in texts]
        found = [c["id"] for c in book["cells"] if texts.get(c["id"], "\0") in c["source"]]
        assert found == wanted


def test_make_runs_it_from_either_folder_on_a_python_without_packages(folder, tmp_path):
    def with_scripts(target, released):
        shutil.copytree(SCRIPTS / "weblog_lab", target / "scripts/weblog_lab", ignore=no_cache)
        shutil.copy(SCRIPTS / "common.mk", target / "scripts")
        return write(target, released, {"Makefile": (RESOURCES / "handout/Makefile").read_text()})

    no_cache = shutil.ignore_patterns("__pycache__")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    env = clean_env(PYTHON=tmp_path / "bare/bin/python")
    shutil.copy(SCRIPTS / "common.mk", folder / "scripts")
    (folder / handouts.CONTENTS).unlink()
    second = {FOUR: changed(part(4), {"4a-task": "Second."})}
    new = with_scripts(tmp_path / "new lab", second)
    subprocess.run(["make", "-f", "../new lab/Makefile", "update"], cwd=folder, env=env, check=True)
    assert {"Second.", MINE} < set(sources(read(folder, FOUR)))
    assert "HANDOUT=" in make("update", cwd=new, env=env, ok=False)

    third = {FOUR: changed(part(4), {"4a-task": "Third."})}
    shutil.move(zipped(with_scripts(tmp_path / "lab (1)", third)), folder / "notebooks")
    make("update", cwd=folder, env=env, HANDOUT="lab (1).zip")
    assert {"Third.", MINE} < set(sources(read(folder, FOUR)))
    assert "NOT ANSWERED: 4b, 4z" in make("submit", cwd=folder, env=env)


@pytest.mark.end_to_end
def test_a_real_handout_updates_one_of_an_earlier_release(tmp_path):
    release, new = RELEASES["0.3"], tmp_path / "new-small.zip"
    folder = release.unpacked("handout.zip", tmp_path) / "handout"
    release.unpacked("course.zip", tmp_path)
    shutil.unpack_archive(tmp_path / "handed-in/two-mistakes.zip", folder / "notebooks")
    make("handout", OUT=tmp_path / "new", PARTS=4)
    update(folder, new)
    said = make("submit", cwd=folder)
    assert "4-exercises.ipynb: all answered" in said and "10-alarm.ipynb: your own" in said
    assert "up to date" in make("update", cwd=folder, HANDOUT=new)
