"""Whose files are whose, which of them are graded, and how each is accounted for."""

import json
import os

import pytest
from nbformat import v4

import downloads
from downloads import PLATFORMS, Person, save, zipped
from weblog_lab.grading.platforms import intake
from weblog_lab.grading.platforms.downloads import opened
from weblog_lab.runtime.project import Problem

RELEASED = {"4-four": v4.new_notebook(), "5-five": v4.new_notebook()}
PEOPLE = [Person("Zoë", "Lee", "101", {"a.zip": b""}), Person("Zoë", "Lee", "102", {"b.zip": b""})]


def book(text):
    return json.dumps({"cells": [{"cell_type": "code", "source": text}]}).encode()


def locked(archive):
    """Sets the flag that says that the first file is encrypted."""
    flags = archive.index(b"PK\1\2") + 8
    return archive[:flags] + b"\1" + archive[flags + 1 :]


def students(source):
    with opened(source) as download:
        return [
            (entrant.platform, entrant.platform_id, entrant.name) for entrant in download.entrants
        ]


def only_submission(source):
    with opened(source) as download:
        (entrant,) = download.entrants
        return intake.read(entrant, RELEASED)


def texts(submission):
    return {name: notebook.cells[0].source for name, notebook in submission.notebooks.items()}


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_download_is_found_however_it_is_packed(tmp_path, platform):
    files = downloads.download(platform, PEOPLE)
    wrapped = {f"Spark lab/{name}": data for name, data in files.items()}
    save(
        tmp_path, {"all.zip": zipped(files), "again.zip": zipped({**wrapped, "__MACOSX/._a": b""})}
    )
    sources = [
        tmp_path / "all.zip",
        tmp_path / "again.zip",
        save(tmp_path / "unpacked", files),
        save(tmp_path / "wrapped", wrapped),
        save(tmp_path / "beside", {"all.zip": zipped(files), "roster.csv": b""}),
    ]
    for source in sources:
        assert [found[:2] for found in students(source)] == [(platform, "101"), (platform, "102")]
    save(tmp_path / "unpacked", {"By Mail.zip": b""})
    assert students(tmp_path / "unpacked")[2] == ("", "", "By Mail")


@pytest.mark.parametrize(
    ("name", "student"),
    [
        ("leeada_101_9_lab_2_3_x.zip", ("Canvas", "101", "leeada")),
        ("de_la_cruzana_LATE_101_9_lab.zip", ("Canvas", "101", "de_la_cruzana")),
        ("李明_101_text.html", ("Canvas", "101", "李明")),
        ("शर्माराम_11_900_submission.zip", ("Canvas", "11", "शर्माराम")),
        ("ใจดีสมศักดิ์_LATE_11_900_submission.zip", ("Canvas", "11", "ใจดีสมศักดิ์")),
        ("lab_group_2_LATE_13_901_lab.zip", ("Canvas", "13", "lab_group_2")),
        ("LATE_anon_a1B2c_9_lab.zip", ("Canvas", "anon_a1B2c", "anon_a1B2c")),
        ("Ada Lee_7_assignsubmission_file_/lab.zip", ("Moodle", "7", "Ada Lee")),
        ("Ada Lee_7_assignsubmission_file_lab_8_9_x.zip", ("Moodle", "7", "Ada Lee")),
        ("Ada Lee_7_assignsubmission_onlinetext/onlinetext.html", ("Moodle", "7", "Ada Lee")),
        ("Default group_assignsubmission_file/lab.zip", ("Moodle", "0", "Default group")),
        ("Lab 1_alee_attempt_2025-03-05-21-30-00_my_lab.zip", ("Blackboard", "alee", "alee")),
    ],
)
def test_a_platforms_file_names(tmp_path, name, student):
    assert students(save(tmp_path, {name: b""})) == [student]


def test_names_with_numbers_are_not_taken_for_canvas(tmp_path):
    save(tmp_path, {"lee_2025_03_lab.zip": b"", "kim_2025_03_lab.zip": b""})
    assert [name for _, _, name in students(tmp_path)] == ["kim_2025_03_lab", "lee_2025_03_lab"]


def test_a_students_own_files_cannot_name_another_student(tmp_path):
    save(tmp_path, {"ada/kim_102_9_4-four.ipynb": b"", "kim/4-four.ipynb": b""})
    assert students(tmp_path) == [("", "", "ada"), ("", "", "kim")]


def test_a_zip_of_todays_folders(tmp_path):
    save(tmp_path, {"in.zip": zipped({"in/ada/a.ipynb": b"", "in/kim.zip": b""})})
    assert students(tmp_path / "in.zip") == [("", "", "ada"), ("", "", "kim")]


def test_of_a_students_folder_and_zip_the_newer_counts(tmp_path):
    old = zipped({"4-four.ipynb": book("old")})
    os.utime(save(tmp_path, {"ada.zip": old, "ada/4-four.ipynb": book("new")}) / "ada.zip", (1, 1))
    submission = only_submission(tmp_path)
    assert texts(submission) == {"4-four": "new"}
    assert submission.unused == ("ada.zip is an older submission",)


@pytest.mark.parametrize(("complete", "taken"), [("ab", 0), ("abc", 3)])
def test_the_exchanges_files_count_if_most_students_have_them(tmp_path, complete, taken):
    added = ("timestamp.txt", "submission_secret.txt")
    save(tmp_path, {f"{who}/lab.zip": b"" for who in "abcd"})
    save(tmp_path, {f"{who}/weblog-lab/{name}": b"" for who in complete for name in added})
    with opened(tmp_path) as download:
        assert sum(bool(entrant.exchange_files) for entrant in download.entrants) == taken


def test_without_receipts_blackboards_title_is_what_all_names_share(tmp_path):
    users = ["a_lee", "b_kim"]
    save(tmp_path, {f"My_lab_{user}_attempt_2025-03-05-21-30-00_a.zip": b"" for user in users})
    assert [user for _, user, _ in students(tmp_path)] == users


def test_what_is_no_class_is_refused(tmp_path):
    save(tmp_path, {"one.zip": zipped({"4-four.ipynb": b""}), "text.zip": b"hello"})
    for name, cause in [
        ("one.zip", "holds no folder"),
        ("text.zip", "damaged"),
        ("x", "there is no"),
    ]:
        with pytest.raises(Problem, match=cause):
            students(tmp_path / name)


def test_each_part_comes_from_the_newest_attempt_that_has_it(tmp_path):
    prefix = "Lab_a_lee_attempt_2025-03-0"
    files = {
        f"{prefix}1-12-00-00_4-four.ipynb": book("old"),
        f"{prefix}1-12-00-00_5-five.ipynb": book("only"),
        f"{prefix}1-12-00-00.txt": b"Name: Ada (Addy) Lee (a_lee)\n",
        f"{prefix}3-12-00-00_4-four.ipynb": book("new"),
        f"{prefix}9-12-00-00_sorry.pdf": b"",
    }
    assert students(save(tmp_path, files)) == [("Blackboard", "a_lee", "Ada (Addy) Lee")]
    submission = only_submission(tmp_path)
    assert texts(submission) == {"4-four": "new", "5-five": "only"}
    assert submission.time.day in (2, 3, 4) and len(submission.unused) == 2


def test_every_file_is_graded_or_listed(tmp_path):
    packed = {
        "lab/notebooks/4-four.ipynb": book("todo(1)"),
        "lab/submission.zip": zipped({"../4-FOUR (1).ipynb.txt": book("done")}),
        "lab/jars/a.jar": b"",
        "lab/jars/b.jar": b"",
        "lab/data.bin": bytes(120 << 20),
        "lab/1-one.ipynb": book(""),
    }
    save(tmp_path / "ada", {"lab.zip": zipped(packed), "old.zip": b"PK", "5-five.ipynb": b"[1]"})
    (tmp_path / "ada" / "link.ipynb").symlink_to(tmp_path / "ada" / "5-five.ipynb")
    submission = only_submission(tmp_path)
    assert texts(submission) == {"4-four": "done"}
    assert sorted(line.split(" ")[0] for line in submission.unused) == [
        "5-five.ipynb",
        "lab.zip/lab/1-one.ipynb",
        "lab.zip/lab/data.bin",
        "lab.zip/lab/jars/",
        "lab.zip/lab/notebooks/4-four.ipynb",
        "link.ipynb",
        "old.zip",
    ]
    notes = "; ".join(submission.notes)
    for cause in ("is JSON, but no notebook", "is a link", "old.zip is damaged", "2 versions"):
        assert cause in notes


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"4-four.ipynb": b'{\n"cells": ['}, "4-four.ipynb is damaged or cut off at line 2"),
        ({"4-four.ipynb": b"{\n<<<<<<< HEAD\n"}, "4-four.ipynb holds git's conflict markers"),
        ({"4-four.ipynb": book("a\n>>>>>>> main")}, "merge was not finished, in cell 1"),
        ({"4-four.ipynb": book("").replace(b"code", b"x")}, "whether cell 1 is code"),
        ({"4-four.ipynb": b"\n<!DOCTYPE html>"}, "4-four.ipynb is a web page"),
        ({"4-four.ipynb": b"version https://git-lfs.github.com/spec/v1"}, "Git LFS's pointer"),
        ({"4-four.ipynb": b""}, "4-four.ipynb is empty"),
        ({"4-four.ipynb": b"\x81\xff"}, "is no notebook, though it is named like one"),
        ({"4-four.ipynb": book("x" * (11 << 20))}, "too large"),
        ({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"d.zip": b""})})})}, "too many zips"),
        ({"a.zip": zipped({"Lab.java": b""})}, "a.zip/Lab.java is no notebook"),
        ({"a.zip": locked(zipped({"4-four.ipynb": book("")}))}, "is locked with a password"),
        ({"4-four.html": b""}, "4-four.html is no notebook"),
        ({"Untitled.ipynb": book("")}, "Untitled.ipynb is no graded part"),
        ({f"{n}.ipynb": book("") for n in range(201)}, "were not read"),
        ({f"{n}.png": b"" for n in range(30)}, "of no use: 22"),
        ({"lab.rar": b""}, "lab.rar is an archive, but no zip"),
    ],
)
def test_an_unusable_file_is_named_to_the_student_and_the_instructor(tmp_path, files, cause):
    save(tmp_path / "ada", files)
    submission = only_submission(tmp_path)
    assert cause in "; ".join(submission.unusable)
    assert {*submission.unusable, "5-five.ipynb is missing"} <= set(submission.notes)


def test_other_files_beside_all_the_parts_need_no_attention(tmp_path):
    save(tmp_path / "ada", {f"{name}.ipynb": book("") for name in [*RELEASED, "notes"]})
    save(tmp_path / "ada", {"Lab.java": b""})
    submission = only_submission(tmp_path)
    assert submission.notes == () and len(submission.unused) == 2


@pytest.mark.parametrize("packed", [False, True])
def test_of_a_whole_handout_only_the_students_own_files_are_listed(tmp_path, packed):
    own = ["Makefile", "README.md", "LICENSE", ".gitignore", ".git/HEAD", ".github/workflows/a.yml"]
    own += ["docs/student.md", "jars/a.jar", "scripts/weblog_lab/a.py", "notebooks/data/a.csv"]
    own += ["notebooks/0-start-here.md", "saved/2025-03-05-213000/notebooks/4-four.ipynb"]
    files = dict.fromkeys([*own, "docs/mine.pdf", "notebooks/Lab.java"], b"")
    for name in ("1-one", *RELEASED):
        files |= {
            f"{place}/{name}.ipynb": book(place) for place in ("notebooks", "scripts/released")
        }
    files["scripts/5-five.ipynb"] = files.pop("notebooks/5-five.ipynb")
    files = {f"repo/{name}": data for name, data in files.items()}
    save(tmp_path / "ada", {"repo.zip": zipped(files)} if packed else files)
    submission = only_submission(tmp_path)
    assert texts(submission) == dict.fromkeys(RELEASED, "notebooks") and submission.notes == ()
    listed = [line.split()[0].partition("repo/")[2] for line in submission.unused]
    assert listed == ["docs/mine.pdf", "notebooks/Lab.java"]


def test_the_version_counts_that_make_submit_said_would(tmp_path):
    packed = {"4-four.ipynb": book("todo(1)"), "other/4-four (1).ipynb": book("a try")}
    save(tmp_path, {"ada.zip": zipped(packed)})
    assert texts(only_submission(tmp_path)) == {"4-four": "todo(1)"}
