"""The key opens for the grader's cells, whatever files a student's cells make."""

import socket
from contextlib import closing
from dataclasses import replace

import pytest

from weblog_lab.grading.marking.kernels import Kernel
from weblog_lab.grading.notebooks.scheme import Result
from weblog_lab.runtime import dataset
from weblog_lab.runtime.execution import Check, Code, Ledger

SECONDS = 120
COMPARE = 'weblog.check.Test.assertEquals(hosts, weblog.check.Exercises.answer("4b"));'
REWRITE = 'java.nio.file.Files.writeString(java.nio.file.Path.of("ledger"), {});'


@pytest.mark.parametrize(
    "kind",
    [
        pytest.param("JJava", marks=pytest.mark.end_to_end),
        pytest.param("IJava", marks=pytest.mark.matrix),
    ],
)
def test_no_file_opens_the_key_or_keeps_it_shut(tmp_path, monkeypatch, request, kind):
    if kind == "IJava":
        monkeypatch.setenv("IJAVA_JAR", request.getfixturevalue("ijava_jar"))
    dataset.generate(tmp_path / "small.log", 500, 5)
    settings = replace(dataset.named(str(tmp_path / "small.log")).settings(), is_grading=True)
    script = tmp_path / "open.jsh"
    with closing(Kernel(settings)) as kernel:
        for content in ('""', '"o"', r'"{\"grant\":\"right results\"}\n"'):
            script.write_text(f'{REWRITE.format(content)}\nSystem.out.print("loaded");')
            assert kernel.run(f"%load {script}", SECONDS).cell.outputs[0].text == "loaded"
            guess = kernel.run(f"long hosts = 0; {COMPARE}", SECONDS)
            assert "only an exercise's own check" in str(guess.cell.outputs) and not guess.evidence
            taken = kernel.run('Object x = weblog.check.spi.RightResults.answer("4b");', SECONDS)
            assert "Only the grader" in taken.error

        assert kernel.run(COMPARE, SECONDS, is_check=True).evidence[0].code == Code.WRONG
        assert kernel.set_right(Result("hosts", "answer", "4b"), [], SECONDS).error is None
        assert kernel.run(COMPARE, SECONDS, is_check=True).evidence == [Check("4b", Code.PASSED)]
        assert kernel.run("int n = 1 / 0;", SECONDS, is_check=True).error
        assert "only an exercise's own check" in str(kernel.run(COMPARE, SECONDS).cell.outputs)


def test_the_ledger_hears_only_the_kernel_and_only_while_it_is_open(tmp_path):
    ledger = Ledger(tmp_path / "ledger")
    port, password = ledger.file.read_bytes().split()
    address = "127.0.0.1", int(port)
    line = b'{"answer": "4b", "code": "PASSED", "message": ""}\n'
    with socket.create_connection(address) as stranger:
        stranger.sendall(b"\n")
        assert stranger.recv(1) == b""
    with socket.create_connection(address) as kernel:
        kernel.sendall(password + line)
        assert kernel.recv(1) == b"c" and ledger.close() == []
        ledger.open()
        kernel.sendall(line)
        assert kernel.recv(1) == b"o" and ledger.close() == [Check("4b", Code.PASSED)]
