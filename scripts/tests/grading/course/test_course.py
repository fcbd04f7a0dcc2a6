"""make grade without kernels: downloads, rosters, lateness and what a course remembers."""

import json
import sqlite3
import zipfile
from datetime import datetime

import pytest
from sqlalchemy.exc import OperationalError

import downloads
from downloads import PLATFORMS, Person, Team, read_csv, save, uploaded, write_csv, zipped
from pretend_lab import PretendKernel, exercise, shared_exercise
from support import read_json
from weblog_lab.grading.course.course import Course
from weblog_lab.grading.course.records import Record
from weblog_lab.grading.platforms.exchange import ASSIGNMENT
from weblog_lab.runtime.project import Problem


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_class_goes_from_the_download_to_the_upload(lab, platform):
    backdated = {**lab.work(), "weblog-lab/timestamp.txt": b"2020-01-01 00:00:00.0 UTC"}
    people = [
        Person("Ada", "Lee", "101", {"submission.zip": zipped(lab.work(outputs=32 << 20))}),
        Person("Ada", "Lee", "102", {**lab.work("4a"), "timestamp.txt": b"noon"}),
        Person("Zoë", "O'Late", "103", {"lab.zip": zipped(backdated)}, late=True),
        Person("Bo", "Crash", "104", lab.work("5a", word="CRASH")),
        Person("Cy", "Essay", "105", {"essay.pdf": b"%PDF", "lab.zip": b"cut off"}),
        Person("Di", "Absent", "106"),
        Person("Ed", "Guest", "107", lab.work("4b")),
    ]
    save(lab.folder, {"all.zip": zipped(downloads.download(platform, people))})
    roster = write_csv(lab.folder / "roster.csv", downloads.roster(platform, people[:-1], 5))
    column = {"COLUMN": "spark"} if platform == "Canvas" else {}
    with pytest.raises(Problem, match="Some students have no score"):
        lab.grade(lab.folder / "all.zip", ROSTER=roster, **column)

    untouched = "Needs Grading" if platform == "Blackboard" else ""
    scores = {"101": "5", "102": "3", "103": "5", "104": untouched, "105": "0", "106": untouched}
    assert uploaded(platform, lab.out) == scores
    for before, after in zip(read_csv(roster), read_csv(lab.out / "upload.csv"), strict=True):
        assert list(before) == list(after) and len(before.items() - after.items()) <= 1
    rows = {row["id"]: row for row in read_csv(lab.out / "grades.csv")}
    assert (rows["104"]["score"], rows["107"]["score"]) == ("", "4")
    assert "no space left" in rows["104"]["note"] and "lab.zip is damaged" in rows["105"]["note"]
    assert "Zoë" in rows["103"]["student"]
    for said in ["essay.pdf is no notebook", "timestamp.txt is not from", "(106)", "(107)"]:
        assert said in lab.summary()

    # The platform's clock shows 21:30 in New York on the 5th, and for Zoë on the 7th.
    people[3].files = lab.work()
    folder = save(lab.folder / "unpacked", downloads.download(platform, people[:-1]))
    lab.set_deadline("2025-03-06 03:00:00 UTC")
    lab.set_penalty("zero")
    lab.grade(folder, ROSTER=roster, **column)
    assert PretendKernel.started == 1
    late_score = "5" if platform == "Canvas" else "0"  # Canvas gives no time, and penalises itself.
    assert uploaded(platform, lab.out) == {**scores, "103": late_score, "104": "5"}
    late = {row["id"]: row["late"] for row in read_csv(lab.out / "grades.csv") if row["late"]}
    assert late == {"103": "late" if platform == "Canvas" else "1 day late"}
    assert not list(lab.out.glob("feedback/*107*")) and list(lab.out.glob("feedback/*101*"))
    if platform == "Moodle":
        with zipfile.ZipFile(lab.out / "moodle-feedback.zip") as packed:
            assert len(packed.namelist()) == 5
            assert "Zoë O Late_103_assignsubmission_file_feedback.html" in packed.namelist()
            page = packed.read("Ada Lee_102_assignsubmission_file_feedback.html")
            assert b"3 of 5 points" in page

    assert "Deleted the earlier upload.csv" in lab.grade(folder)
    assert lab.scores("id")["103"] == late_score
    lab.grade(lab.hand_in({"ada": {"notes.txt": b""}}))
    assert not (lab.out / "moodle-feedback.zip").exists()


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_group_gets_one_page_and_each_member_its_score(lab, platform):
    ada, bo = Person("Ada", "Lee", "2"), Person("Bo", "Kim", "3")
    cy, di = Person("Cy", "Roy", "13"), Person("Di", "Fox", "14")
    red = Team("Team Red", "3", [ada, cy], {"submission.zip": zipped(lab.work())})
    blue = Team("lab_group_2", "2", [di, bo], lab.work("4a"))
    save(lab.folder, {"all.zip": zipped(downloads.download(platform, [red, blue]))})
    given = downloads.roster_of(platform, [ada, bo, cy, di], [red, blue], points=30)
    lab.grade(
        lab.folder / "all.zip",
        ROSTER=write_csv(lab.folder / "roster.csv", given["rows"]),
        TEAMS=write_csv(lab.folder / "teams.csv", given["teams"]) if "teams" in given else "",
        COLUMN=given.get("column", ""),
    )
    assert uploaded(platform, lab.out) == {"2": "30", "13": "30", "3": "18", "14": "18"}
    pages = [page.read_text("utf-8") for page in lab.out.glob("feedback/*.html")]
    (reds,) = (page for page in pages if "Feedback for Team Red" in page)
    assert len(pages) == 2 and "Ada" in reds and "Roy" in reds and "Kim" not in reds
    if platform == "Moodle":
        with zipfile.ZipFile(lab.out / "moodle-feedback.zip") as packed:
            assert packed.read("Team Red_3_assignsubmission_file_feedback.html").decode() == reds


def test_only_the_exchanges_time_counts_and_a_new_deadline_is_taken_up(lab):
    late = {f"{ASSIGNMENT}/{name}": data for name, data in lab.work().items()}
    late[f"{ASSIGNMENT}/timestamp.txt"] = b"2025-03-07 12:00:00.000001 UTC"
    late[f"{ASSIGNMENT}/submission_secret.txt"] = b"secret"
    late[f"{ASSIGNMENT}/z/timestamp.txt"] = b"2020-01-01 00:00:00.0 UTC"
    lab.grade(lab.hand_in({"ada": late}))
    lab.set_deadline("2025-03-06 12:00:00 UTC")
    lab.set_penalty("zero")
    assert "no time of submission is known" in lab.grade()
    assert lab.scores() == {"ada": "5"}, "outside a course, a student may have written the time"

    collected = (lab.folder / "in").rename(lab.out / "collected")
    assert "1 day late, which costs 5 points" in lab.grade(collected)
    assert lab.scores() == {"ada": "0"}
    assert (Course(lab.out).autograded("ada") / "submission_secret.txt").read_text() == "secret"
    with Course(lab.out).gradebook() as book:
        assert book.find_submission(ASSIGNMENT, "ada").timestamp == datetime(
            2025, 3, 7, 12, 0, 0, 1
        )
        book.grant_extension(ASSIGNMENT, "ada", days=2)
    lab.grade(collected)
    assert lab.scores() == {"ada": "5"}
    lab.set_deadline("2025-03-01 12:00:00 UTC")
    lab.grade(collected)
    assert lab.scores() == {"ada": "0"}
    lab.set_penalty("none")
    lab.grade(collected)
    assert lab.scores() == {"ada": "5"} and PretendKernel.started == 0

    (collected / "ada" / ASSIGNMENT / "timestamp.txt").write_text("noonish")
    assert "holds no time" in lab.grade(collected)


def test_a_course_keeps_only_a_log_that_it_could_read(lab):
    lab.hand_in({"ada": lab.work()})
    logs = save(lab.folder / "logs", {"a.log": b"one"})
    lab.grade(LOG=logs, LOG_FORMAT="combined")
    with pytest.raises(Problem, match="Cannot read"):
        lab.grade(LOG=lab.folder / "typo.log")
    lab.grade()
    assert PretendKernel.started == 0
    assert Course(lab.out).kernel_settings().log_format == "combined"

    for log in (logs, f"{logs}/{{a,b}}*.log"):
        lab.grade(LOG=log)
        (logs / "a.log").write_text(f"new for {log}")
        lab.grade()
        assert PretendKernel.started == 1

    lab.grade(LOG="synthetic")
    settings = read_json(lab.out / "course.json")
    assert (settings["log"], settings["log_format"], PretendKernel.started) == (None, None, 1)
    assert (lab.out / "grading.log").read_text() == f"{settings['seed']} 2"


@pytest.mark.parametrize(
    ("stored", "story"),
    [
        ({"format": 1}, 0),
        ({"format": 2, "story": False}, 0),
        ({"format": 2, "story": True}, 1),
    ],
)
def test_a_stored_course_keeps_its_log_and_its_rules(lab, stored, story):
    lab.write("5-five", shared_exercise("5a"))
    lab.hand_in({"ada": lab.work()})
    old = {**stored, "seed": 77, "log": "/typo.log", "seconds": 45}
    save(lab.out, {"course.json": json.dumps(old).encode()})
    with pytest.raises(Problem, match="LOG=synthetic"):
        lab.grade()
    assert "grade with RULES=3" in lab.grade(LOG="synthetic")
    now = {"format": 4, "seed": 77, "story": story, "rules": 2}
    now |= {"handout_story": story, "handout_seed": 1}
    now |= {"log": None, "log_format": None, "seconds": 45, "hints": 2, "earlier_parts": []}
    assert read_json(lab.out / "course.json") == now
    assert (lab.out / "grading.log").read_text() == f"77 {story}"
    assert (lab.scores(), PretendKernel.env.rules) == ({"ada": "3"}, "2")

    assert "RULES=3" not in lab.grade(RULES=3)
    lab.grade()
    assert read_json(lab.out / "course.json") == {**now, "rules": 3}
    assert (lab.scores(), PretendKernel.env.rules) == ({"ada": "3.5"}, "")
    assert (lab.out / "grading.log").read_text() == f"77 {story}"
    lab.grade(RULES=2)
    assert lab.scores() == {"ada": "3"}


@pytest.mark.parametrize(
    ("changed", "settings", "cause"),
    [
        ({"format": 5}, {}, "later release"),
        ({"story": 4}, {}, "course.json is damaged: there is no story 4"),
        ({"format": 4, "handout_story": 9}, {}, "course.json is damaged: there is no story 9"),
        ({"rules": "2"}, {}, "course.json is damaged: there are no rules '2'"),
        ({}, {"RULES": "new"}, "RULES must be 3, or 2"),
    ],
)
def test_unknown_settings_are_refused(lab, changed, settings, cause):
    stored = json.dumps({"format": 3, "seed": 77, "story": 2, "rules": 3, **changed})
    save(lab.out, {"course.json": stored.encode()})
    with pytest.raises(Problem, match=cause):
        lab.grade(lab.hand_in({"ada": lab.work()}), **settings)
    assert (lab.out / "course.json").read_text() == stored


def test_a_course_keeps_its_exercises_and_its_parts(lab):
    both = lab.work("4b")
    lab.hand_in({"ada": {"4-four.ipynb": both["4-four.ipynb"]}})
    assert "Nobody handed in part 5" in (said := lab.grade()) and "PARTS=4." in said
    assert "Nobody got 4b right" in said
    lab.grade(PARTS=4)
    lab.write("4-four", exercise("4x", 9))
    lab.write("5-five", exercise("5x", 9))
    lab.write("6-six", exercise("6a", 7))
    assert "keeps the exercises" in lab.grade() and PretendKernel.started == 0
    (row,) = read_csv(lab.out / "grades.csv")
    assert list(row.values()) == ["ada", "2", "3", "2", "0", ""]

    lab.hand_in({"ada": {**lab.work(), **both}})
    lab.grade(PARTS="4-6")
    (row,) = read_csv(lab.out / "grades.csv")
    assert (row["score"], row["5a"], row["6a"]) == ("11", "2", "7")

    source = Course(lab.out).source / "4-four.ipynb"
    source.write_text(source.read_text().replace("4a: 2 points", "4a: 2.5 points"))
    with Course(lab.out).gradebook() as book:
        book.find_grade("4b", "4-four", ASSIGNMENT, "ada").manual_score = 0.5
        book.db.commit()
    lab.grade()
    assert lab.scores() == {"ada": "12"}
    with pytest.raises(Problem, match="marks given by hand"):
        lab.grade(PARTS="5,6")


def test_students_named_alike_stay_apart_and_an_empty_folder_counts(lab):
    folder = lab.hand_in({"ada": lab.work("4a")})
    save(folder, {"Ada.zip": zipped(lab.work()), "notes.txt": b""})
    (folder / "empty").mkdir()
    assert "named alike: Ada, ada" in lab.grade()
    assert lab.scores() == {"Ada": "5", "ada": "3", "empty": "0"}
    for place in ("submitted", "feedback"):
        assert len({entry.name.casefold() for entry in (lab.out / place).iterdir()}) == 3
    assert "notes.txt is neither" in lab.summary()
    (folder / "Ada.zip").unlink()
    lab.grade()
    assert lab.scores() == {"ada": "3", "empty": "0"} and PretendKernel.started == 0


def test_grading_never_writes_into_the_submissions(lab):
    with pytest.raises(Problem, match="into the submissions"):
        lab.grade(lab.folder, OUT=lab.folder / "out")


def test_a_full_gradebook_ends_the_run_with_the_folder_and_the_cause(lab):
    def save_marks(*_):
        raise OperationalError("UPDATE", {}, sqlite3.OperationalError("database or disk is full"))

    lab.hand_in({"ada": lab.work(), "bo": lab.work()})
    with lab.monkeypatch.context() as patch, pytest.raises(Problem) as raised:
        patch.setattr(Record, "save_marks", save_marks)
        lab.grade()
    assert str(raised.value).startswith(f"Cannot write to {lab.out}: its disk is full.")
    lab.grade()
    assert lab.scores() == {"ada": "5", "bo": "5"}
