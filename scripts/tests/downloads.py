"""The bulk downloads and rosters of Canvas, Moodle and Blackboard, made up for a test's class."""

import csv
import io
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


def download(platform, people):
    """Returns the files of a bulk download by name."""
    files = {}
    for person in people:
        attempt = f"Spark_lab_{person.id}_attempt_2025-03-0{7 if person.late else 5}-21-30-00"
        for number, (name, content) in enumerate(person.files.items(), 9000):
            if platform == "Canvas":
                sortable = "".join(filter(str.isalpha, person.last + person.first)).lower()
                late = "_LATE" if person.late else ""
                files[f"{sortable}{late}_{person.id}_{number}_{name}"] = content
            elif platform == "Moodle":
                files[f"{person.name}_{person.id}_assignsubmission_file/{name}"] = content
            else:
                files[f"{attempt}_{name}"] = content
                receipt = f"Name: {person.name} ({person.id})\r\nAssignment: Spark_lab\r\n"
                files[f"{attempt}.txt"] = receipt.encode()
    return files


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
