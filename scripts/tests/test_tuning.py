"""The kernel's JVM options, whose mistakes the JVM would keep to itself."""

import os
import subprocess

import pytest

from weblog_lab.runtime import jvm, kernel, library, tuning


def console(*more_options):
    command = [*jvm.command([], *tuning.options([library.JAR]), *more_options), "--version"]
    return subprocess.check_output(command, text=True, stderr=subprocess.STDOUT)


def test_the_jvm_accepts_every_compiler_directive():
    said = console("-XX:+DisplayVMOutput")
    assert "compiler directives added" in said and "error" not in said.lower()


def test_the_options_print_nothing():
    plain = subprocess.check_output([jvm.java(), "--version"], text=True)
    assert console().splitlines()[:-1] == plain.splitlines()[:-1]


@pytest.mark.skipif(os.environ.get("ARCHIVE") == "0", reason="ARCHIVE=0 makes no archive")
def test_the_typical_notebook_runs_and_leaves_an_archive():
    failed = kernel.archive().with_suffix(".failed")
    assert kernel.archive().exists(), failed.read_text()
