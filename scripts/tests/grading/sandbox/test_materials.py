"""What a submission gets to read of its course's log."""

from pathlib import Path

import pytest

from downloads import save
from weblog_lab.grading.sandbox import materials
from weblog_lab.runtime.project import files_in
from weblog_lab.runtime.settings import KernelSettings


@pytest.mark.parametrize(
    ("log", "copied"),
    [
        ("[fall]/a.log", ["a.log"]),
        ("[fall]/{a,b}.log", ["a.log", "b.log"]),
        ("[fall]/{a.log,old/{c,d}.log}", ["a.log", "old/c.log"]),
        ("[fall]/[^a].log", ["b.log"]),
        ("[fall]/old", ["old/c.log", "old/linked.log"]),
        ("[fall]/*.log", ["a.log", "b.log"]),
    ],
)
def test_the_copy_has_each_file_of_the_log_once_and_no_other(tmp_path, log, copied):
    names = ["a.log", "b.log", "course.json", "old/c.log"]
    logs = save(tmp_path / "[fall]", {name: name.encode() for name in names})
    (logs / "current.log").symlink_to("a.log")
    (logs / "old" / "linked.log").symlink_to("../b.log")
    (logs / "old" / "circle").symlink_to(".")
    env = materials.copy(KernelSettings(log=f"{tmp_path}/{log}"), tmp_path / "copy")
    folder = tmp_path / "copy" / "log"
    assert [str(file.relative_to(folder)) for file in files_in(folder)] == copied
    assert materials.placed(env, Path("/in")) == KernelSettings(
        log=log.replace("[fall]", "/in/log")
    )
