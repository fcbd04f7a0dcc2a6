"""What was written against release 0.1, or stored with it, keeps working."""

import pytest
from nbformat import v4

from downloads import read_csv
from stored import Release, assert_same_rows, written_sample
from support import make, printed, read_json
from weblog_lab.runtime import dataset, execution

RELEASE = Release("0.1")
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


def test_public_classes_and_methods():
    assert RELEASE.lost_members() == set()


def test_make_targets():
    assert RELEASE.lost_targets() == set()


@pytest.mark.parametrize("sample", RELEASE.checksums["samples"])
def test_a_seed_gives_the_same_bytes(sample, tmp_path):
    assert written_sample(sample, tmp_path / "sample.log") == sample["sha256"]


def test_its_notebooks_columns_and_options(tmp_path):
    """The notebooks share a kernel, to save time. Part 6 is last: its imports hide others."""
    folder = RELEASE.unpacked("notebooks.zip", tmp_path)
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
    old, new = RELEASE.unpacked("report.zip", tmp_path) / "report", tmp_path / "new"
    make("report", LOG=tmp_path / "combined-300-7.log", OUT=new)
    figures, now = read_json(old / "report.json"), read_json(new / "report.json")
    assert set(figures.pop("tables")) <= set(now["tables"])
    assert figures == {key: now[key] for key in figures}
    for file in old.glob("*.csv"):
        assert_same_rows(read_csv(file), read_csv(new / file.name), but="file")


def test_a_graded_course_keeps_its_log_and_marks(tmp_path):
    assert RELEASE.regraded(tmp_path) == ["1.5", "23"]
