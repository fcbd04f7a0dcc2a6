"""The kernel's JVM options, whose mistakes the JVM would keep to itself."""

import os
import subprocess

import pytest

from weblog_lab.runtime import jvm, kernel, library, tuning


def console(*more_options):
    command = [*jvm.command([], *tuning.options([library.JAR]), *more_options), "--version"]
    return subprocess.check_output(command, text=True, stderr=subprocess.STDOUT)


@pytest.mark.end_to_end
def test_the_jvm_accepts_every_compiler_directive():
    said = console("-XX:+DisplayVMOutput")
    assert "compiler directives added" in said and "error" not in said.lower()


@pytest.mark.end_to_end
def test_the_options_print_nothing():
    plain = subprocess.check_output([jvm.java(), "--version"], text=True)
    assert console().splitlines()[:-1] == plain.splitlines()[:-1]


@pytest.mark.parametrize(
    ("megabytes", "is_small"),
    [
        ({"a.log": 15}, True),
        ({"a.log": 17}, False),
        ({"a.log": 9, "old/b.log": 9}, False),
        ({"a.log.gz": 1}, False),
    ],
)
def test_only_a_small_log_goes_without_the_optimising_compiler(tmp_path, megabytes, is_small):
    (tmp_path / "old").mkdir()
    for name, size in megabytes.items():
        (tmp_path / name).write_bytes(bytes(size << 20))
    assert bool(tuning.for_one_run(str(tmp_path))) == is_small


@pytest.mark.parametrize("log", ["", "hdfs://namenode/logs", "/var/log/*.log"])
def test_a_log_of_unknown_size_keeps_the_optimising_compiler(log):
    assert tuning.for_one_run(log) == ""


@pytest.mark.skipif(os.environ.get("ARCHIVE") == "0", reason="ARCHIVE=0 makes no archive")
@pytest.mark.end_to_end
def test_the_typical_notebook_runs_and_leaves_an_archive():
    failed = kernel.archive().with_suffix(".failed")
    assert kernel.archive().exists(), failed.read_text()
