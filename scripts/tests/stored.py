"""The files that an earlier release wrote, and the checks that every release's files share."""

import hashlib
import re
import shutil
import subprocess
from pathlib import Path

from downloads import read_csv
from support import make, read_json
from weblog_lab.runtime import jvm, library


def sha256(file):
    return hashlib.sha256(file.read_bytes()).hexdigest()


def _members(javap):
    """Returns each class's declaration and members, as pairs with its name."""
    found = set()
    for declaration in re.findall(r"(?ms)^public .*?^}", javap.replace(" synchronized", "")):
        name = re.search(r"weblog[\w.$]+", declaration)[0]
        found |= {(name, line.strip()) for line in declaration.splitlines()}
    return found


def _targets(help_text):
    return set(re.findall(r"(?m)^make (\S+)", help_text))


def assert_same_rows(before, after, but):
    """Later releases may add columns."""
    columns = [column for column in before[0] if column != but]
    assert [[row[c] for c in columns] for row in after] == [
        [row[c] for c in columns] for row in before
    ]


class Release:
    def __init__(self, version):
        self.folder = Path(__file__).with_name(f"release-{version}")
        self.checksums = read_json(self.folder / "checksums.json")

    def unpacked(self, name, folder):
        shutil.unpack_archive(self.folder / name, folder)
        return folder

    def lost_members(self):
        old = _members((self.folder / "api.txt").read_text())
        names = {name for name, _ in old}
        assert {"weblog.Lab", "weblog.check.Test", "weblog.parse.LogLine"} < names
        javap = [jvm.java().with_name("javap"), "-protected", "-cp", library.JAR, *names]
        return old - _members(subprocess.check_output(javap, text=True))

    def lost_targets(self):
        return _targets((self.folder / "make-help.txt").read_text()) - _targets(make("help"))

    def regraded(self, folder):
        """Grades the stored course again, and returns the scores that it had and must keep."""
        course = self.unpacked("course.zip", folder) / "course"
        before, seed = read_csv(course / "grades.csv"), read_json(course / "course.json")["seed"]
        parts = sorted(file.name for file in course.glob("source/*/*.ipynb"))
        (course / "grades.csv").unlink()
        # A late copy of one submission has to be run, whatever is kept of the others.
        shutil.copy(folder / "handed-in/two-mistakes.zip", folder / "handed-in/copy.zip")

        make("grade", SUBMISSIONS=folder / "handed-in", OUT=course)
        with_copy = [{**before[1], "student": "copy"}, *before]
        assert_same_rows(with_copy, read_csv(course / "grades.csv"), but="note")
        assert read_json(course / "course.json")["seed"] == seed
        assert sha256(course / "grading.log") == self.checksums["grading.log"]
        assert sorted(file.name for file in course.glob("source/*/*.ipynb")) == parts
        assert "Explained in person." in (course / "feedback/marked-by-hand.html").read_text()
        return [row["score"] for row in before]


def written_sample(sample, file):
    """Returns the checksum of what make sample writes today with a stored sample's settings."""
    make("sample", OUT=file, **{name: value for name, value in sample.items() if name.isupper()})
    return sha256(file)
