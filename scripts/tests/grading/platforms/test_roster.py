"""A score goes to the right student, or to nobody with a line in the summary."""

import codecs
import random
import unicodedata
from dataclasses import replace
from datetime import UTC, datetime
from types import SimpleNamespace

import pytest

import downloads
from downloads import (
    PLATFORMS,
    Person,
    Team,
    read_csv,
    roster_of,
    save,
    uploaded,
    write_csv,
    zipped,
)
from weblog_lab.grading.platforms import roster
from weblog_lab.grading.platforms.downloads import opened
from weblog_lab.runtime.project import Problem

MOST = 26
NO_SCORE = ("", "Needs Grading")


def work(score, name="lab.ipynb"):
    """Returns files that say what they earn, so that a score can be followed without a kernel."""
    return {name: str(score).encode()}


def grade(folder, files, rows, *, teams=None, column="", name="in", **how_saved):
    """Goes from a download to the upload as make grade does."""
    save(folder, {f"{name}.zip": zipped(files)})
    file = write_csv(folder / how_saved.pop("saved_as", "roster.csv"), rows, **how_saved)
    teams = teams and write_csv(folder / "teams.csv", teams)
    with opened(folder / f"{name}.zip") as download:
        found = roster.read(file, download, column, teams)
        entrants, scores = found.entrants(download), []
        for entrant in entrants:
            (earned,) = {own.read(99) for own in entrant.attempts[0].files}
            scores.append((entrant, float(earned)))
        said = "\n".join(found.write(folder / "upload.csv", scores, MOST))
    return SimpleNamespace(said=said, entrants=entrants)


def scores_in(platform, folder):
    return {who: new for who, new in uploaded(platform, folder).items() if new not in NO_SCORE}


def edited(rows, changes):
    """Replaces text in every cell."""
    for old, new in changes.items():
        rows = [[cell.replace(old, new) for cell in row] for row in rows]
    return rows


ADA, BO = Person("Ada", "Lee", "2", work(20)), Person("Bo", "Kim", "3", work(10))
CY, DI = Person("Cy", "Roy", "13"), Person("Di", "Fox", "14")
CLASS = [ADA, BO, CY, DI]
# Red's number is that of Bo, who is in Blue.
RED, BLUE = Team("Team Red", "3", [ADA, CY], work(20)), Team("R&D_2", "2", [DI, BO], work(10))
TEAM_SCORES = {"2": "20", "13": "20", "3": "10", "14": "10"}
GERMAN = {"Identifier": "ID", "Participant ": "Teilnehmer/in", "Full name": "Name"}
GERMAN |= {"Group": "Gruppe", "Maximum Grade": "Bestwertung", "Grade": "Bewertung"}


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_groups_score_goes_to_all_its_members(tmp_path, platform):
    files = downloads.download(platform, [RED, BLUE])
    result = grade(tmp_path, files, **roster_of(platform, CLASS, [RED, BLUE]))
    assert scores_in(platform, tmp_path) == TEAM_SCORES and result.said == ""
    (red,) = (entrant for entrant in result.entrants if entrant.name == "Team Red")
    assert "(2) and " in red.notes[0] and "(13)" in red.notes[0]


@pytest.mark.parametrize(
    ("platform", "scores", "said"),
    [
        ("Moodle", {}, "Team Red (3), as no group has that name, and that number is Bo Kim's"),
        ("Canvas", {"2": "20"}, "give TEAMS=...: teamred, for Lee, Ada (2)"),
        ("Blackboard", {}, "not in upload.csv: Team Red"),
    ],
)
def test_a_group_whose_members_are_not_known(tmp_path, platform, scores, said):
    result = grade(tmp_path, downloads.download(platform, [RED]), **roster_of(platform, CLASS))
    assert scores_in(platform, tmp_path) == scores and said in result.said


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_students_own_work_stays_theirs_though_they_are_in_a_group(tmp_path, platform):
    grade(tmp_path, downloads.download(platform, [ADA]), **roster_of(platform, CLASS, [RED, BLUE]))
    assert scores_in(platform, tmp_path) == {"2": "20"}


@pytest.mark.parametrize(
    ("folder", "scores"),
    [
        ("Team Red-Cy Roy_13_assignsubmission_file_", {"13": "7"}),
        ("Default group_assignsubmission_file", {"3": "7", "14": "7"}),
        ("Participant_13_assignsubmission_file", {"13": "7"}),
        ("Roy Cy_13_assignsubmission_file", {"13": "7"}),
        ("Team Green_13_assignsubmission_file", {}),
    ],
)
def test_moodles_other_folders(tmp_path, folder, scores):
    grade(tmp_path, work(7, f"{folder}/a.ipynb"), **roster_of("Moodle", CLASS, [RED]))
    assert scores_in("Moodle", tmp_path) == scores


def test_moodle_in_another_language(tmp_path):
    files = downloads.download("Moodle", [RED, BLUE])
    rows = edited(roster_of("Moodle", CLASS, [RED, BLUE])["rows"], GERMAN)
    grade(tmp_path, files, rows, column="Bewertung")
    assert [row["Bewertung"] for row in read_csv(tmp_path / "upload.csv")] == ["20", "10"] * 2
    for steps in ("schlecht\ngut", "1\n2\n3", "1\n 2"):
        with pytest.raises(Problem, match="grades on a scale"):
            scale = edited(rows, {"Bestwertung": "Skala", "26.00": steps})
            grade(tmp_path, files, scale, column="Bewertung")


def test_moodles_anonymous_marking_goes_by_the_number(tmp_path):
    senders = [Person("Teilnehmer", "in", p.id, p.files) for p in (ADA, BO)]
    rows = [[row[0], *row[2:]] for row in downloads.roster("Moodle", CLASS, MOST)]
    result = grade(tmp_path, downloads.download("Moodle", senders), rows)
    assert scores_in("Moodle", tmp_path) == {"2": "20", "3": "10"}
    assert [entrant.name for entrant in result.entrants] == ["Participant 2", "Participant 3"]


@pytest.mark.parametrize("time", ["Friday, March 7, 2025, 9:30 PM", "Friday, 7 March 2025, 21:30"])
@pytest.mark.parametrize(("all_late", "late"), [(True, "1 day 21 hours late"), (False, "")])
def test_a_moodle_group_is_late_if_all_its_members_are(tmp_path, time, all_late, late):
    people = [replace(ADA, late=True), replace(CY, late=all_late)]
    rows = roster_of("Moodle", people, [RED])["rows"]
    rows = edited(rows, {"Friday, 7 March 2025, 9:30 PM": time})
    (red,) = grade(tmp_path, downloads.download("Moodle", [RED]), rows).entrants
    assert red.late == late
    assert red.attempts[0].time.replace(tzinfo=UTC) == datetime(2025, 3, 7, 21, 30).astimezone()


def test_a_moodle_worksheet_may_show_user_names(tmp_path):
    rows = downloads.roster("Moodle", [ADA], MOST)
    rows = [[*row[:2], cell, *row[2:]] for row, cell in zip(rows, ["Username", "al"], strict=True)]
    grade(tmp_path, downloads.download("Moodle", [ADA]), rows)
    assert scores_in("Moodle", tmp_path) == {"2": "20"}


def test_groups_that_look_alike_in_a_file_name_get_nothing(tmp_path):
    teams = [Team("A_1", "7", [ADA], work(5)), Team("A 1", "8", [BO])]
    result = grade(
        tmp_path, downloads.download("Moodle", teams), **roster_of("Moodle", CLASS, teams)
    )
    assert scores_in("Moodle", tmp_path) == {} and "A_1 and A 1 look alike" in result.said


@pytest.mark.parametrize(
    ("file", "people", "teams", "scores"),
    [
        ("lab_group_2_13_901_lab.ipynb", [BO, CY], [], {"13": "7"}),
        ("lab_group_2_13_901_lab.ipynb", [ADA, BO], [], {"2": "7"}),
        ("lab_group_2_13_901_lab.ipynb", CLASS, [], {}),
        ("lab_group_2_13_901_lab.ipynb", CLASS, [Team("Lab_Group_2", "", [CY])], {"13": "7"}),
        ("lab_group_2_13_901_lab.ipynb", [ADA, BO], [Team("Other", "", [ADA])], {}),
        ("leeada_2_13_4_exercises.ipynb", CLASS, [], {"2": "7"}),
        ("3_13_901_lab.ipynb", CLASS, [Team("3", "", [CY, DI])], {"13": "7", "14": "7"}),
        ("labgroup2_13_1_lab.ipynb", CLASS, [], {"13": "7"}),
    ],
)
def test_a_canvas_name_with_two_readings(tmp_path, file, people, teams, scores):
    result = grade(tmp_path, work(7, file), **roster_of("Canvas", people, teams))
    assert scores_in("Canvas", tmp_path) == scores
    question = "rename it labgroup_2_1_901-lab.ipynb or labgroup2_13_1_lab.ipynb"
    assert (question in result.said) == (not scores)


def test_a_groups_file_does_not_join_those_of_the_user_in_its_name(tmp_path):
    files = work(7, "lab_group_2_13_901_lab.ipynb") | work(9, "leeada_2_902_lab.ipynb")
    grade(tmp_path, files, **roster_of("Canvas", CLASS))
    assert scores_in("Canvas", tmp_path) == {"2": "9"}


@pytest.mark.parametrize(
    ("platform", "written", "half"),
    [
        ("Moodle", "20,000", "10"),
        ("Moodle", "20.00000", "10"),
        ("Moodle", "1000,50", "500.25"),
        ("Canvas", "1.000,00", "500"),
        ("Canvas", "1,000.00", "500"),
        ("Canvas", "1\u202f000,00", "500"),
        ("Canvas", "1'000.00", "500"),
        ("Canvas", "1,000", "500"),
        ("Canvas", "24,691.34", "12345.67"),
        ("Canvas", "\u0662\u0660\u066b\u0660\u0660", "10"),
        ("Blackboard", "1,000", "500"),
        ("Blackboard", "12.500", "6.25"),
    ],
)
def test_what_an_assignment_is_worth(tmp_path, platform, written, half):
    people = [Person("Ada", "Lee", "2", work(13))]
    given = roster_of(platform, people, points=99)
    given["rows"] = edited(given["rows"], {"99.00": "99", "99": written})
    assert "scaled" in grade(tmp_path, downloads.download(platform, people), **given).said
    assert scores_in(platform, tmp_path) == {"2": half}


def blackboard(folder, title, column="", score=20):
    rows = [["Last Name", "First Name", "Username", title], ["Lee", "Ada", "2", ""]]
    grade(
        folder,
        downloads.download("Blackboard", [replace(ADA, files=work(score))]),
        rows,
        column=column,
    )
    return read_csv(folder / "upload.csv")[0][title]


def test_a_blackboard_title_may_have_brackets(tmp_path):
    assert blackboard(tmp_path, "Lab [week: 3] Spark [Total Pts: 130 Score] |7", "Spark") == "100"


@pytest.mark.parametrize(
    ("title", "cause"),
    [
        ("Spark_lab [Total Pts: 100 Percentage] |7", "shows Percentage, not a Score"),
        ("Spark_lab [Total Pts: 100 Complete/Incomplete] |7", "shows Complete/Incomplete"),
        ("Spark_lab [Total Pts: up to 100 Score] |7", "calculates"),
        ("Spark_lab [Punkte: 100 Prozent] |7", "whole name as COLUMN"),
        ("Spark_lab [Punkte: 1.000 Score] |7", "two ways"),
        ("Essay [Total Pts: 100 Score] |7", "no column for 'Spark_lab'"),
        ("Spark_lab 2 [Total Pts: 100 Score] |7", "no column for 'Spark_lab'"),
    ],
)
def test_a_blackboard_column_that_is_not_ours_is_refused(tmp_path, title, cause):
    with pytest.raises(Problem, match=cause):
        blackboard(tmp_path, title)


def test_a_blackboard_group_is_not_the_user_of_that_name(tmp_path):
    files = downloads.download("Blackboard", [Team("2", "", [BO], work(7))])
    grade(tmp_path, files, **roster_of("Blackboard", CLASS))
    assert scores_in("Blackboard", tmp_path) == {}


def test_full_marks_are_the_maximum_to_its_last_decimal(tmp_path):
    assert blackboard(tmp_path, "Spark_lab [Total Pts: 9.996 Score] |7", score=MOST) == "9.996"


def test_the_instructor_can_vouch_for_a_column(tmp_path):
    assert blackboard(tmp_path, "Essay [Total Pts: 26 Score] |7", "Essay") == "20"
    foreign, letter = "Spark_lab [Punkte: 26 Punktzahl] |7", "Spark_lab [Total Pts: 26 Letter] |7"
    assert blackboard(tmp_path, foreign, foreign) == "20"
    with pytest.raises(Problem, match="not a Score"):
        blackboard(tmp_path, letter, letter)


def test_the_worksheet_of_another_moodle_assignment_is_refused(tmp_path):
    files, given = downloads.download("Moodle", [RED]), roster_of("Moodle", CLASS, [RED])
    given["name"] = "CS101-Spark lab-812"
    with pytest.raises(Problem, match="another assignment"):
        grade(tmp_path, files, saved_as="Grades-CS101-Essay--790.csv", **given)
    grade(tmp_path, files, saved_as="Grades-CS101-Spark lab--812.csv", **given)
    assert scores_in("Moodle", tmp_path) == {"2": "20", "13": "20"}


def test_canvas_keeps_its_excused_and_each_replaced_value_is_listed(tmp_path):
    people = [Person("Al", "Ng", str(n), work(20)) for n in range(1, 6)]
    given = roster_of("Canvas", people)
    for row, old in zip(given["rows"][3:], ["EX", "N/A", "17,50", "20.00", ""], strict=True):
        row[6] = old
    said = grade(tmp_path, downloads.download("Canvas", people), **given).said.splitlines()
    assert list(uploaded("Canvas", tmp_path).values()) == ["EX", "N/A", "20", "20", "20"]
    assert said[0].endswith("unchanged: Ng, Al (1); Ng, Al (2).")
    assert said[1:] == [
        "upload.csv replaces what the roster had: Ng, Al (3) had 17,50 and gets 20."
    ]
    assert (tmp_path / "upload.csv").read_bytes().startswith(b"Student,ID,")


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize(
    ("encoding", "delimiter"), [("utf-8-sig", ","), ("cp1252", ";"), ("utf-16", "\t")]
)
def test_a_roster_as_excel_saves_it(tmp_path, platform, encoding, delimiter):
    people = [Person("Zoë", "Lee", "101"), Person("Zoë", "Lee", "102", work(23.5))]
    given = roster_of(platform, people, points=100)
    given["rows"] = edited([*given["rows"], [""] * 7], {".": ","} if delimiter == ";" else {})
    files = downloads.download(platform, people)
    said = grade(tmp_path, files, encoding=encoding, delimiter=delimiter, **given).said.splitlines()
    assert scores_in(platform, tmp_path) == {"102": "90.38"}
    assert "scaled" in said[0] and "Zoë" in said[1] and "(101)" in said[1]
    has_mark = (tmp_path / "upload.csv").read_bytes().startswith(codecs.BOM_UTF8)
    assert has_mark == (platform != "Canvas")
    assert {"8.5", "100.00"} & set(read_csv(tmp_path / "upload.csv")[-1].values())


def test_a_folder_finds_its_rows_unless_its_name_fits_others_too(tmp_path):
    people = [*CLASS, *(Person("Zoë", "Lee", n) for n in ("5", "6")), Person("E", "Ve", "7")]
    teams = [Team("Team Red", "", [ADA, CY]), Team("7", "", [DI])]
    folders = {"Zoë Lee": 1, "u6": 2, "bo kim": 3, "3": 4, "team_red": 5, "7": 6}
    files = {f"{name}/a.ipynb": str(score).encode() for name, score in folders.items()}
    said = grade(tmp_path, files, **roster_of("Canvas", people, teams)).said
    assert scores_in("Canvas", tmp_path) == {"6": "2", "2": "5", "13": "5"}
    for line in ("Zoë Lee, as it fits the rows", "7, as both a group", "(3), with 3 and bo kim"):
        assert line in said


def test_ids_that_have_become_decimals(tmp_path):
    given = roster_of("Canvas", CLASS, [RED, BLUE])
    for row in [*given["rows"][3:], *given["teams"][1:]]:
        row[1] += ".0"
    grade(tmp_path, downloads.download("Canvas", [RED]), **given)
    assert scores_in("Canvas", tmp_path) == {"2": "20", "13": "20"}


@pytest.mark.parametrize("platform", ["Canvas", "Blackboard"])
@pytest.mark.parametrize("written", ["4,711", "4.711", "4\u00a0711", "4711.0"])
def test_an_id_that_is_written_as_a_number_goes_back_plain(tmp_path, platform, written):
    people = [replace(ADA, id="4711"), replace(DI, id="4")]
    files, given = downloads.download(platform, people), roster_of(platform, people)
    grade(tmp_path, files, **given | {"rows": edited(given["rows"], {"4711": written})})
    assert scores_in(platform, tmp_path) == {"4711": "20"}
    with pytest.raises(Problem, match="rounded the id of"):
        grade(tmp_path, files, **given | {"rows": edited(given["rows"], {"4711": "4.7E+03"})})


def rearranged(rows, rng):
    """Shuffles the columns, and puts a title above them."""
    order = rng.sample(range(len(rows[0])), len(rows[0]))
    header, *rest = ([row[index] for index in order] for row in rows)
    title = rng.choice([["CS101, fall; grades | 2025"], ["Group", "A"], ["Week 3", "", "", ""]])
    return [title, [], header, *rest]


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize("seed", range(10))
def test_a_title_totals_and_the_order_of_columns_change_nothing(tmp_path, platform, seed):
    rng = random.Random(seed)
    teams = [RED, BLUE] if seed % 2 else []
    files = downloads.download(platform, teams or CLASS)
    given = roster_of(platform, CLASS, teams, points=52)
    plain, right = grade(tmp_path, files, **given), read_csv(tmp_path / "upload.csv")
    given |= {key: rearranged(given[key], rng) for key in ("rows", "teams") if given.get(key)}
    given["rows"].append(["Total", "", "31"])
    assert grade(tmp_path, files, delimiter=rng.choice(",;\t"), **given).said == plain.said
    assert read_csv(tmp_path / "upload.csv") == right and "scaled" in plain.said


def test_canvas_gets_its_columns_back_where_its_importer_looks(tmp_path):
    header = ["Lab (72)", "Final Score", "Notes", "SECTION", "id", "First name", "Last name"]
    rows = [header, ["", "", "", "A", "2", "Ada", "Lee"], ["3", "", "", "", "", "No", "Id"]]
    rows.append(["52", "", "", "", "", "", "Points Possible"])
    grade(tmp_path, downloads.download("Canvas", [ADA]), rows)
    assert (tmp_path / "upload.csv").read_text().splitlines()[:2] == [
        "LastName,FirstName,ID,Section,Notes,Lab (72),Final Score",
        "Lee,Ada,2,A,,40,",
    ]


def test_a_blank_after_each_comma_is_no_part_of_a_cell(tmp_path):
    (tmp_path / "roster.csv").write_text('ID, Student, Section, Lab (72)\n2,"Lee, Ada", A, \n')
    with opened(save(tmp_path / "in", downloads.download("Canvas", [ADA]))) as download:
        (student,) = roster.read(tmp_path / "roster.csv", download, "").class_list.students
    assert student.cells == ("Lee, Ada", "2", "A", "")


@pytest.mark.parametrize("in_roster", ["Kim, Bo Young", "Bo Young Kim"])
@pytest.mark.parametrize("filed", ["boyoungkim", "kimboyoung"])
def test_canvas_may_put_either_name_first(tmp_path, in_roster, filed):
    given = roster_of("Canvas", [BO])
    given["rows"] = edited(given["rows"], {"Kim, Bo": in_roster})
    assert grade(tmp_path, work(7, f"{filed}_3_901_lab.ipynb"), **given).said == ""
    assert scores_in("Canvas", tmp_path) == {"3": "7"}


def test_a_roster_without_points_is_not_scaled_in_silence(tmp_path):
    rows = downloads.roster("Canvas", [ADA], 100)
    said = grade(tmp_path, downloads.download("Canvas", [ADA]), rows[::3], column="72").said
    assert scores_in("Canvas", tmp_path) == {"2": "20"} and "out of 26" in said


def test_a_user_name_gets_back_the_zeros_that_excel_dropped(tmp_path):
    senders = [Person("Ada", "Lee", "002", work(7)), Person("Not", "Bo", "003", work(9))]
    grade(tmp_path, downloads.download("Blackboard", senders), **roster_of("Blackboard", CLASS))
    assert scores_in("Blackboard", tmp_path) == {"002": "7"}


def test_a_list_of_teams_that_cannot_be_used_says_why(tmp_path):
    files, given = downloads.download("Canvas", [RED]), roster_of("Canvas", CLASS)
    for teams, cause in [
        ([["ID", "Colour"], ["2", "Red"]], "needs a column Group"),
        ([["Who", "Group"], ["2", "Red"]], "one that the roster has too, such as ID"),
        ([["ID", "Group"], ["2", "Red"], ["2", "Blue"]], "in both Red and Blue"),
        ([["ID", "Group"], ["2", ""]], "puts nobody in a group"),
    ]:
        with pytest.raises(Problem, match=cause):
            grade(tmp_path, files, **given | {"teams": teams})
    given["teams"] = [["login_id", "Team"], *([user, "Team Red"] for user in ("u2", "U3", "u99"))]
    assert "in the roster: u99, Team Red." in grade(tmp_path, files, **given).said
    assert scores_in("Canvas", tmp_path) == {"2": "20", "3": "20"}


@pytest.mark.parametrize(
    ("handed_in", "content", "cause"),
    [
        ("Canvas", b"Student,ID,Section,Quiz (71),Lab (72)\nA,2", r"(?s)COLUMN=.*Quiz.*Lab \(72\)"),
        ("Canvas", b"Student,ID,Section,Lab (72)\nPoints,,,1.2.3", "'1.2.3', which is no number"),
        ("Moodle", b"Student,ID,Section", "is from Canvas, but the submissions are from Moodle"),
        ("Moodle", b"Identifier,Full name,Grade", "lists no students"),
        ("Moodle", b"Identifier,Grade,Maximum\nP 1,,10\nP 2,,20", "disagree on the maximum"),
        ("Blackboard", b"Last,First,Username\nLee,Ada,2", "has no assignment"),
        ("Moodle", zipped({"a": b""}), "save it as CSV"),
        ("Moodle", b"", "is empty"),
        ("Moodle", b"a,b,c\nx,y,z", "is no gradebook"),
        ("Moodle", None, "Cannot read"),
        ("Moodle", b"Username,Lab (Real),Last downloaded from this course\na,1,2", "worksheet"),
        ("Canvas", b"Student,ID,Lab (72)\nLee,2,", "lacks the column Section"),
        ("Canvas", b"Student,Section,Lab (72)\nLee,A,", "lacks the column ID"),
        (
            "Blackboard",
            b"Last Name,First Name,Student ID,Spark_lab |7\nA,B,2",
            "no column Username",
        ),
    ],
    ids=range(14),
)
def test_a_roster_that_cannot_be_used_says_why(tmp_path, handed_in, content, cause):
    if content is not None:
        (tmp_path / "roster.csv").write_bytes(content)
    source = save(tmp_path / "in", downloads.download(handed_in, [ADA]))
    with opened(source) as download, pytest.raises(Problem, match=cause):
        roster.read(tmp_path / "roster.csv", download, "")


WORDS = ["Ada", "Lee", "O'Neil", "de_la", "Zoë", "Nguyễn", "İpek", "Straße", "Οδυσσέας", "Иван"]
WORDS += ["שָׂרָה", "مُحَمَّد", "शर्मा", "முருகன்", "สมศักดิ์", "李", "さくら", "민준"]
TEAM_NAMES = ["Team {n}", "lab_group_{n}", "{n}", "{word}_{n}", "{word} & {n}", "{word}/{n}_{n}_b"]
TEAM_NAMES += ["{word}", "Team {word}", "🚀 {n}", "A_{n}", "A {n}"]
FILE_NAMES = ["lab.ipynb", "4_exercises.ipynb", "1_2_3.ipynb"]
# The marks for decimals and for thousands
LOCALES = [(".", ","), (",", "."), (",", "\u00a0"), (".", "'"), ("\u066b", "\u066c")]


def random_class(rng):
    """Returns people and teams. Ids, groups' ids and the numbers in names all come from 1 to 15."""

    def word():
        return unicodedata.normalize(rng.choice(["NFC", "NFD"]), rng.choice(WORDS))

    people = [Person(word(), word(), str(n)) for n in rng.sample(range(1, 16), 10)]
    teams = {}
    for index, n in enumerate(rng.sample(range(1, 16), 4)):
        name = rng.choice(TEAM_NAMES).format(word=word(), n=rng.randint(1, 15))
        key = unicodedata.normalize("NFC", name)  # No platform lets two groups share a name.
        teams[key] = Team(name, str(n), people[index::4])
    return people, list(teams.values())


def localized(points, platform, rng):
    decimal, thousands = rng.choice(LOCALES)
    if platform == "Moodle":
        return f"{points:.{rng.randint(0, 5)}f}".replace(".", decimal)
    if platform == "Canvas":
        return f"{points:,.2f}".translate({ord("."): decimal, ord(","): thousands})
    return f"{points:,}"


def graded_at_random(folder, platform, how, seed):
    """Checks a random class's upload. Returns how many got a score, and how many are due one."""
    rng = random.Random(seed)
    people, teams = random_class(rng)
    senders = rng.sample(people, 8) if how == "alone" else rng.sample(teams, len(teams) - 1)
    points = rng.choice([13, 26, 130, 1300, 26000])
    right = {}
    for score, sender in enumerate(senders, 1):
        sender.files, sender.late = work(score, rng.choice(FILE_NAMES)), rng.random() < 0.2
        for member in [sender] if how == "alone" else sender.members:
            right[member.id] = score * points / MOST
    if how != "members unknown":
        people.remove(rng.choice(people))  # One has left the course since.
    given = roster_of(platform, people, teams if how == "in groups" else (), points=777)
    worth = localized(points, platform, rng)
    given["rows"] = edited(given["rows"], {"777.00": "777", "777": worth})
    given |= {"encoding": rng.choice(["utf-8", "utf-16"]), "delimiter": rng.choice(",;\t")}

    said = grade(folder, downloads.download(platform, senders), **given).said

    given_out = {who: float(new) for who, new in scores_in(platform, folder).items()}
    assert given_out.items() <= right.items(), f"seed {seed}"
    for person in people:
        assert person.id in given_out or f"({person.id})" in said, f"seed {seed}"
    if set(right.values()) - set(given_out.values()):
        assert "not in upload.csv" in said or "Several submissions" in said, f"seed {seed}"
    return len(given_out), sum(person.id in right for person in people)


@pytest.mark.parametrize(
    ("platform", "how", "least", "most"),
    [
        *((platform, "alone", 1, 1) for platform in PLATFORMS),
        *((platform, "in groups", 0.9, 1) for platform in PLATFORMS),
        # Canvas's files name one of a group's two or three members, and the others' none.
        ("Canvas", "members unknown", 0.3, 0.4),
        ("Moodle", "members unknown", 0, 0),
        ("Blackboard", "members unknown", 0, 0),
    ],
)
@pytest.mark.parametrize("seeds", [50, pytest.param(150, marks=pytest.mark.matrix)])
def test_a_score_goes_to_the_right_student_or_to_nobody_with_a_line(
    tmp_path, platform, how, least, most, seeds
):
    """Least and most are shares of those who are due a score: giving nobody one is no solution."""
    classes = [graded_at_random(tmp_path, platform, how, seed) for seed in range(seeds)]
    delivered, due = map(sum, zip(*classes, strict=True))
    assert least <= delivered / due <= most
