"""The first look at LOG, before any kernel starts."""

import os

import pytest

from support import TIME, free_port
from weblog_lab.runtime import dataset
from weblog_lab.runtime.project import Problem


@pytest.mark.end_to_end
def test_the_log_is_tried_with_its_log_format(tmp_path, monkeypatch):
    (tmp_path / "own.log").write_text("404;10.0.0.1;GET /a HTTP/1.1\n")
    monkeypatch.setenv("LOG", str(tmp_path / "own.log"))
    with pytest.raises(Problem, match="no request"):
        dataset.chosen()
    monkeypatch.setenv("LOG_FORMAT", "%>s;%h;%r")
    assert dataset.chosen().location == str(tmp_path / "own.log")
    monkeypatch.delenv("LOG")
    assert "synthetic" in dataset.chosen().name and "LOG_FORMAT" not in os.environ


@pytest.mark.matrix
def test_the_first_look_at_a_log_takes_hadoops_settings(tmp_path, monkeypatch):
    (tmp_path / "access.log").write_text(f'h - - {TIME} "GET / HTTP/1.1" 200 12\n')
    monkeypatch.setenv("LOG", "viewfs://lab/logs")
    with pytest.raises(Problem, match="Cannot read viewfs://lab/logs"):
        dataset.chosen()
    mount = f"-Dspark.hadoop.fs.viewfs.mounttable.lab.link./logs={tmp_path.as_uri()}"
    monkeypatch.setenv("JAVA_OPTS", mount)
    assert dataset.chosen().location == "viewfs://lab/logs"


@pytest.mark.matrix
def test_a_cloud_store_without_its_jars_names_them(monkeypatch):
    # Should the jars ever be there, they must still ask no other machine.
    s3a = "-Dspark.hadoop.fs.s3a"
    anonymous = "org.apache.hadoop.fs.s3a.AnonymousAWSCredentialsProvider"
    options = [f"{s3a}.endpoint=http://127.0.0.1:{free_port()}", f"{s3a}.path.style.access=true"]
    options += [f"{s3a}.endpoint.region=test", f"{s3a}.aws.credentials.provider={anonymous}"]
    monkeypatch.setenv("JAVA_OPTS", " ".join(options))
    monkeypatch.setenv("LOG", "s3a://logs/a")
    with pytest.raises(
        Problem, match=r"^Cannot read s3a://logs/a: .*hadoop-aws.*jars/dependencies"
    ):
        dataset.chosen()
