"""The bulk downloads and rosters of Canvas, Moodle and Blackboard, made up for a test's class."""

import csv
import io
import re
import unicodedata
import zipfile
from dataclasses import dataclass, field

PLATFORMS = ["Canvas", "Moodle", "Blackboard"]


@dataclass
class Person:
    first: str
    last: str
    id: str
    files: dict[str, bytes] = field(default_factory=dict)
    late: bool = False

    @property
    def name(self):
        return f"{self.first} {self.last}"


@dataclass
class Team:
    """Its id is Moodle's for the group. Canvas uses that of the first member."""

    name: str
    id: str
    members: list[Person]
    files: dict[str, bytes] = field(default_factory=dict)
    late: bool = False


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return data.getvalue()


def save(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def download(platform, senders):
    """Returns the files of a bulk download by name. Each sender is a Person or a Team."""
    name_file = {"Canvas": _in_canvas, "Moodle": _in_moodle, "Blackboard": _in_blackboard}[platform]
    files = {}
    for sender in senders:
        for number, (name, content) in enumerate(sender.files.items(), 9000):
            files |= name_file(sender, number, name, content)
    return files


def _in_canvas(sender, number, name, content):
    is_team = isinstance(sender, Team)
    sortable = sender.name if is_team else f"{sender.last}, {sender.first}"
    lower = re.sub(r"_([0-9]+)_", r"\1", sortable).lower()
    kept = "".join(c for c in lower if re.match("[LM].|Nd|Pc", unicodedata.category(c)))
    user = sender.members[0].id if is_team else sender.id
    return {f"{kept}{'_LATE' if sender.late else ''}_{user}_{number}_{name}": content}


def _in_moodle(sender, _number, name, content):
    shown = sender.name.replace("&", "&amp;") if isinstance(sender, Team) else sender.name
    folder = re.sub(r"""[&<>"`|':\\/]""", "", shown.replace("_", " "))
    return {f"{folder}_{sender.id}_assignsubmission_file/{name}": content}


def _in_blackboard(sender, _number, name, content):
    is_team = isinstance(sender, Team)
    user = sender.name.replace("/", "") if is_team else sender.id
    attempt = f"Spark_lab_{user}_attempt_2025-03-0{7 if sender.late else 5}-21-30-00"
    who = sender.name if is_team else f"{sender.name} ({user})"
    receipt = f"Name: {who}\r\nAssignment: Spark_lab\r\n"
    return {f"{attempt}_{name}": content, f"{attempt}.txt": receipt.encode()}


def roster(platform, people, points):
    """Returns a roster's rows. Canvas's and Blackboard's have a second assignment."""
    if platform == "Canvas":
        ids = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
        return [
            [*ids, "Quiz (71)", "Spark_lab (72)", "Current Score"],
            ["", "", "", "", "", "Manual Posting", "", ""],
            ["    Points Possible", "", "", "", "", "10.00", f"{points:.2f}", "(read only)"],
            *([f"{p.last}, {p.first}", p.id, "", f"u{p.id}", "A", "8.5", "", "85"] for p in people),
        ]
    if platform == "Blackboard":
        columns = ["Quiz [Total Pts: 10 Score] |71", f"Spark_lab [Total Pts: {points} Score] |72"]
        return [
            ["Last Name", "First Name", "Username", "Student ID", "Availability", *columns],
            *([p.last, p.first, p.id, "", "Yes", "8.5", "Needs Grading"] for p in people),
        ]
    header = ["Identifier", "Full name", "Status", "Grade", "Maximum Grade"]
    rows = [[*header, "Last modified (submission)", "Last modified (grade)"]]
    for p in people:
        status = "Submitted for grading - " + ("1 day 21 hours late - " if p.late else "")
        day = "Friday, 7" if p.late else "Wednesday, 5"
        time = f"{day} March 2025, 9:30 PM" if p.files else "-"
        rows.append([f"Participant {p.id}", p.name, status, "", f"{points:.2f}", time, "-"])
    return rows


def with_groups(rows, people, teams):
    """Adds Moodle's column Group to its worksheet."""
    group_of = {member.id: team.name for team in teams for member in team.members}
    cells = ["Group", *(group_of.get(person.id, "Default group") for person in people)]
    return [[*row[:3], cell, *row[3:]] for row, cell in zip(rows, cells, strict=True)]


def teams_file(platform, teams):
    """Returns the rows of Canvas's export of a group set, or of a list for Blackboard."""
    members = [(person, team) for team in teams for person in team.members]
    if platform == "Blackboard":
        return [["Username", "Group"], *([person.id, team.name] for person, team in members)]
    header = ["name", "canvas_user_id", "user_id", "login_id", "group_name", "canvas_group_id"]
    return [header, *([p.name, p.id, "", f"u{p.id}", team.name, team.id] for p, team in members)]


def roster_of(platform, people, teams=(), points=26):
    """Returns what tells who is in the class and in which group: ROSTER's rows, TEAMS and COLUMN."""
    rows = roster(platform, people, points)
    if platform == "Moodle":
        return {"rows": with_groups(rows, people, teams) if teams else rows}
    listed = teams_file(platform, teams) if teams else None
    return {"rows": rows, "teams": listed, "column": "Spark_lab" if platform == "Canvas" else ""}


def write_csv(file, rows, encoding="utf-8", delimiter=","):
    with file.open("w", encoding=encoding, newline="") as out:
        csv.writer(out, delimiter=delimiter).writerows(rows)
    return file


def read_csv(file):
    with file.open(encoding="utf-8-sig", newline="") as text:
        return list(csv.DictReader(text))


def uploaded(platform, out):
    """Returns the lab's column of upload.csv, by the platform's id."""
    key = {"Canvas": "ID", "Moodle": "Identifier", "Blackboard": "Username"}[platform]
    rows = read_csv(out / "upload.csv")
    column = next(name for name in rows[0] if name == "Grade" or name.startswith("Spark_lab"))
    return {row[key].removeprefix("Participant "): row[column] for row in rows if row[key]}
