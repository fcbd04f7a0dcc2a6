"""What was written against a release, or stored with it, keeps working."""

import hashlib
import re
import shutil
import subprocess

import pytest
from nbformat import v4

from downloads import read_csv
from stored import RELEASES
from support import make, notebook, printed, read_json, student_env
from weblog_lab.grading.notebooks import cells
from weblog_lab.runtime import dataset, execution, jvm, library

COLUMNS = (
    "host:string,ident:string,user:string,time:timestamp,local_time:timestamp_ntz,request:string,"
    "method:string,path:string,query:string,protocol:string,status:int,content_size:bigint,"
    "referrer:string,user_agent:string,vhost:string,forwarded_for:string,duration_ms:double,"
    "extra:map<string,string>,_corrupt_record:string,_error:string,"
    "file_path:string,file_name:string,byte_offset:bigint,line:string"
)
LAB_COLUMNS = "host:string,path:string,status:int,content_size:bigint,time:timestamp"
READ_WITH_EVERY_OPTION = """
var loaded = Lab.start().read().format("accesslog").option("logFormat", "common")
    .option("mode", "DROPMALFORMED").option("encoding", "UTF-8").option("maxLineLength", 4096)
    .option("pathGlobFilter", "*").option("recursiveFileLookup", false).load(Lab.logPath());
System.out.println(loaded.select("*", "_metadata.file_path", "_metadata.file_name",
    "_metadata.byte_offset", "_metadata.line").schema().catalogString());
System.out.println(Lab.logsDf().schema().catalogString());
"""
# The report's methods and part 6's imports hide names that other parts use.
RUNNING_ORDER = ["1", "2", "3", "4", "5", "7", "8", "9", "10", "report", "6"]
REPORT_COUNTS = ["first_request", "last_request", "requests", "hosts", "bytes", "rejected"]
REPORT_COUNTS += ["days", "status"]

each_release = pytest.mark.parametrize("release", RELEASES.values(), ids=str)


def sha256(file):
    return hashlib.sha256(file.read_bytes()).hexdigest()


def assert_same_rows(before, after, but):
    """Later releases may add columns."""
    columns = [column for column in before[0] if column != but]
    assert [[row[c] for c in columns] for row in after] == [
        [row[c] for c in columns] for row in before
    ]


def members(javap):
    """Returns each class's declaration and members, as pairs with its name."""
    found = set()
    for declaration in re.findall(r"(?ms)^public .*?^}", javap.replace(" synchronized", "")):
        name = re.search(r"weblog[\w.$]+", declaration)[0]
        found |= {(name, line.strip()) for line in declaration.splitlines()}
    return found


@pytest.mark.end_to_end
@each_release
def test_public_classes_and_methods(release):
    old = members((release.folder / "api.txt").read_text())
    names = {name for name, _ in old}
    assert {"weblog.Lab", "weblog.check.Test", "weblog.parse.LogLine"} < names
    javap = [jvm.java().with_name("javap"), "-protected", "-cp", library.JAR, *names]
    assert old - members(subprocess.check_output(javap, text=True)) == set()


@each_release
def test_make_targets(release):
    texts = (release.folder / "make-help.txt").read_text(), make("help")
    old, now = (set(re.findall(r"(?m)^make (\S+)", text)) for text in texts)
    assert "grade" in old and old <= now


def graded_cells(book, known):
    """Returns the id, nbgrader metadata and declared variable of each check and known answer."""
    return [
        (cell.id, cells.marks(cell), re.findall(r"(?m)^(.*) =\n", cell.source))
        for cell in book.cells
        if cells.is_check(cell) or (cell.id in known and cells.label(cell))
    ]


@each_release
def test_exercises_keep_their_ids_variables_and_points(release):
    graded = {part: book for part, book in release.notebooks().items() if cells.is_graded(book)}
    assert {"4", "5", "6"} <= set(graded)
    for part, book in graded.items():
        known = {cell.id for cell in book.cells} - {"answer-9e"}
        assert graded_cells(notebook(part), known) == graded_cells(book, known)


@pytest.mark.end_to_end
@each_release
@pytest.mark.parametrize("number", [0, 1])
def test_a_seed_gives_the_same_bytes(release, number, tmp_path):
    sample = release.checksums["samples"][number]
    settings = {name: value for name, value in sample.items() if name.isupper()}
    make("sample", OUT=tmp_path / "sample.log", **settings)
    assert sha256(tmp_path / "sample.log") == sample["sha256"]


@pytest.mark.matrix
@each_release
def test_its_notebooks_columns_and_options(release, tmp_path):
    """The notebooks share a kernel, to save time."""
    books = release.notebooks()
    book = v4.new_notebook()
    book.cells = [c for part in sorted(books, key=RUNNING_ORDER.index) for c in books[part].cells]
    book.cells.append(v4.new_code_cell(READ_WITH_EVERY_OPTION))
    dataset.generate(tmp_path / "small.log", 5000, 1, story=release.story)
    log = dataset.named(str(tmp_path / "small.log"))
    assert execution.run(f"{release}'s notebooks", book, log.settings()) == release.checks
    assert f"struct<{COLUMNS}>" in printed(book) and f"<{LAB_COLUMNS}>" in printed(book)


@pytest.mark.matrix
@each_release
def test_the_reports_keys_counts_and_files(release, tmp_path):
    old, new = release.unpacked("report.zip", tmp_path) / "report", tmp_path / "new"
    make("report", LOG=next(tmp_path.glob("*.log")), OUT=new)
    before, now = read_json(old / "report.json"), read_json(new / "report.json")
    assert set(before) <= set(now) and set(before["tables"]) <= set(now["tables"])
    assert [now[key] for key in REPORT_COUNTS] == [before[key] for key in REPORT_COUNTS]
    keys_of_kind = {finding["kind"]: set(finding) for finding in now["findings"]}
    for finding in before.get("findings", []):
        assert set(finding) <= keys_of_kind[finding["kind"]]
    # Release 0.3 corrected what some tables of 0.2 count.
    if release.version != "0.2":
        figures = set(before) - {"tables", "findings"}
        assert {key: now[key] for key in figures} == {key: before[key] for key in figures}
        for file in old.glob("*.csv"):
            assert_same_rows(read_csv(file), read_csv(new / file.name), but="file")


@pytest.mark.matrix
@each_release
def test_a_graded_course_keeps_its_log_and_marks(release, tmp_path):
    course = release.unpacked("course.zip", tmp_path) / "course"
    before, seed = read_csv(course / "grades.csv"), read_json(course / "course.json")["seed"]
    assert tuple(row["score"] for row in before) == release.scores
    parts = sorted(file.name for file in course.glob("source/*/*.ipynb"))
    (course / "grades.csv").unlink()
    # One student is graded again, and a late copy of the other's work has to be run.
    shutil.rmtree(course / "stamps/marked-by-hand")
    shutil.copy(tmp_path / "handed-in/two-mistakes.zip", tmp_path / "handed-in/copy.zip")

    make("grade", SUBMISSIONS=tmp_path / "handed-in", OUT=course)
    with_copy = [{**before[1], "student": "copy"}, *before]
    assert_same_rows(with_copy, read_csv(course / "grades.csv"), but="note")
    assert read_json(course / "course.json")["seed"] == seed
    assert sha256(course / "grading.log") == release.checksums["grading.log"]
    assert sorted(file.name for file in course.glob("source/*/*.ipynb")) == parts
    assert "Explained in person." in (course / "feedback/marked-by-hand.html").read_text()


@pytest.mark.matrix
def test_work_on_a_stored_handout_is_checked_as_it_was(tmp_path):
    """Today's jars and scripts, around the handout's notebooks and recorded results."""
    release, handout = RELEASES["0.3"], tmp_path / "handout"
    make("handout", PARTS=4, OUT=handout)
    release.unpacked("handout.zip", tmp_path)
    release.unpacked("course.zip", tmp_path)
    shutil.unpack_archive(tmp_path / "handed-in/two-mistakes.zip", handout / "notebooks")
    said = make("check", cwd=handout, env=student_env(tmp_path / "bin"), PARTS=4)
    texts = (tmp_path / "make-check.txt").read_text(), said
    before, now = (re.findall(r"(?m)^  (4\w) +(\S+) / ", text) for text in texts)
    assert ("4g", "0") in before and ("4h", "3") in before and now == before
