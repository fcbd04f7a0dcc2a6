"""What was written against release 0.2, or stored with it, keeps working."""

import pytest
from nbformat import v4

from stored import Release, written_sample
from support import make, read_json
from weblog_lab.runtime import dataset, execution

RELEASE = Release("0.2")
COUNTS = [
    "first_request",
    "last_request",
    "requests",
    "hosts",
    "bytes",
    "rejected",
    "days",
    "status",
]


def test_public_classes_and_methods():
    assert RELEASE.lost_members() == set()


def test_make_targets():
    assert RELEASE.lost_targets() == set()


@pytest.mark.parametrize("sample", RELEASE.checksums["samples"])
def test_a_seed_gives_the_same_story(sample, tmp_path):
    assert written_sample(sample, tmp_path / "sample.log") == sample["sha256"]


@pytest.mark.slow
def test_its_notebooks(tmp_path):
    """The notebooks share a kernel, to save time. Part 6 is last: its imports hide others."""
    folder = RELEASE.unpacked("notebooks.zip", tmp_path)
    books = [execution.read(next(folder.glob(f"{part}*"))) for part in ["report", *"123457896"]]
    book = v4.new_notebook()
    book.cells = [cell for one in books for cell in one.cells]
    dataset.generate(tmp_path / "small.log", 5000, 1, story=True)
    log = dataset.named(str(tmp_path / "small.log"))
    assert execution.run("0.2's notebooks", book, log.variables()) == 57


def test_the_reports_keys_and_counts(tmp_path):
    old = RELEASE.unpacked("report.zip", tmp_path) / "report"
    make("report", LOG=tmp_path / "combined-3000-7.log", OUT=tmp_path / "new")
    before, now = read_json(old / "report.json"), read_json(tmp_path / "new/report.json")
    assert set(before) <= set(now)
    assert set(before["tables"]) <= set(now["tables"])
    assert [finding["kind"] for finding in before["findings"]] == ["gap"]
    assert set(before["findings"][0]) <= set(next(f for f in now["findings"] if f["kind"] == "gap"))
    assert [now[key] for key in COUNTS] == [before[key] for key in COUNTS]


def test_a_graded_course_keeps_its_log_and_marks(tmp_path):
    """A slip in 9a costs 9b too, and 8c may have no third column, as in that release."""
    assert RELEASE.regraded(tmp_path) == ["11.5", "22"]
