"""What was written against release 0.1, or stored with it, keeps working."""

import hashlib
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from nbformat import v4

from downloads import read_csv
from support import make, printed, read_json
from weblog_lab.runtime import dataset, execution, jvm, library

STORED = Path(__file__).with_name("release-0.1")
CHECKSUMS = read_json(STORED / "checksums.json")
COLUMNS = (
    "host:string,ident:string,user:string,time:timestamp,local_time:timestamp_ntz,request:string,"
    "method:string,path:string,query:string,protocol:string,status:int,content_size:bigint,"
    "referrer:string,user_agent:string,vhost:string,forwarded_for:string,duration_ms:double,"
    "extra:map<string,string>,_corrupt_record:string,_error:string,"
    "file_path:string,file_name:string,byte_offset:bigint,line:string"
)
READ_WITH_EVERY_OPTION = """
var loaded = Lab.start().read().format("accesslog").option("logFormat", "common")
    .option("mode", "DROPMALFORMED").option("encoding", "UTF-8").option("maxLineLength", 4096)
    .option("pathGlobFilter", "*").option("recursiveFileLookup", false).load(Lab.logPath());
System.out.println(loaded.select("*", "_metadata.file_path", "_metadata.file_name",
    "_metadata.byte_offset", "_metadata.line").schema().catalogString());
System.out.println(Lab.logsDf().schema().catalogString());
"""


def unpacked(name, folder):
    shutil.unpack_archive(STORED / name, folder)
    return folder


def sha256(file):
    return hashlib.sha256(file.read_bytes()).hexdigest()


def members(javap):
    """Returns each class's declaration and members, as pairs with its name."""
    found = set()
    for declaration in re.findall(r"(?ms)^public .*?^}", javap.replace(" synchronized", "")):
        name = re.search(r"weblog[\w.$]+", declaration)[0]
        found |= {(name, line.strip()) for line in declaration.splitlines()}
    return found


def test_public_classes_and_methods():
    old = members((STORED / "api.txt").read_text())
    names = {name for name, _ in old}
    assert {"weblog.Lab", "weblog.check.Test", "weblog.parse.LogLine"} < names
    javap = [jvm.java().with_name("javap"), "-protected", "-cp", library.JAR, *names]
    assert old - members(subprocess.check_output(javap, text=True)) == set()


def test_make_targets():
    def targets(help_text):
        return set(re.findall(r"(?m)^make (\S+)", help_text))

    assert targets((STORED / "make-help.txt").read_text()) <= targets(make("help"))


@pytest.mark.parametrize("sample", CHECKSUMS["samples"])
def test_a_seed_gives_the_same_bytes(sample, tmp_path):
    settings = {name: sample[name] for name in ("LINES", "SEED", "FORMAT")}
    make("sample", OUT=tmp_path / "sample.log", **settings)
    assert sha256(tmp_path / "sample.log") == sample["sha256"]


def test_its_notebooks_columns_and_options(tmp_path):
    """The notebooks share a kernel, to save time. Part 6 is last: its imports hide others."""
    folder = unpacked("notebooks.zip", tmp_path)
    books = [execution.read(next(folder.glob(f"{part}*"))) for part in ["report", *"123456"]]
    book = v4.new_notebook()
    book.cells = [cell for one in books for cell in one.cells]
    book.cells.append(v4.new_code_cell(READ_WITH_EVERY_OPTION))
    dataset.generate(tmp_path / "small.log", 5000, 1)
    log = dataset.named(str(tmp_path / "small.log"))
    assert execution.run("0.1's notebooks", book, log.variables()) == 36
    assert f"struct<{COLUMNS}>" in printed(book)
    assert "<host:string,path:string,status:int,content_size:bigint,time:timestamp>" in printed(
        book
    )


def test_the_reports_keys_and_files(tmp_path):
    old, new = unpacked("report.zip", tmp_path) / "report", tmp_path / "new"
    make("report", LOG=tmp_path / "combined-300-7.log", OUT=new)
    figures, now = read_json(old / "report.json"), read_json(new / "report.json")
    assert set(figures.pop("tables")) <= set(now["tables"])
    assert figures == {key: now[key] for key in figures}
    for file in old.glob("*.csv"):
        before, after = read_csv(file), read_csv(new / file.name)
        columns = [column for column in before[0] if column != "file"]
        assert [[row[c] for c in columns] for row in after] == [
            [row[c] for c in columns] for row in before
        ], file.name


def test_a_graded_course_keeps_its_log_and_marks(tmp_path):
    course = unpacked("course.zip", tmp_path) / "course"
    before, seed = read_csv(course / "grades.csv"), read_json(course / "course.json")["seed"]
    assert [row["score"] for row in before] == ["1.5", "23"]
    (course / "grades.csv").unlink()
    # A late copy of one submission has to be run, whatever is kept of the others.
    shutil.copy(tmp_path / "handed-in/two-mistakes.zip", tmp_path / "handed-in/copy.zip")
    before.insert(0, {**before[1], "student": "copy"})

    make("grade", SUBMISSIONS=tmp_path / "handed-in", OUT=course)
    columns = [column for column in before[0] if column != "note"]
    assert [[row[c] for c in columns] for row in read_csv(course / "grades.csv")] == [
        [row[c] for c in columns] for row in before
    ]
    assert read_json(course / "course.json")["seed"] == seed
    assert sha256(course / "grading.log") == CHECKSUMS["grading.log"]
    assert "Explained in person." in (course / "feedback/marked-by-hand.html").read_text()
