"""Part 11, run small on a cluster on this machine."""

import contextlib
import re

import psutil
import pytest

from cells import running_kernel, text_of
from support import make, notebook, wait_for
from weblog_lab.runtime import jvm
from weblog_lab.runtime.project import files_in

pytestmark = pytest.mark.matrix

LINES = 40_000
WRONG_ANSWERS = [
    # The accumulators are in a transformation that never runs.
    ("11a", {"11a-totals": "lines.map(line -> { rejected.add(1); return line; });"}, 2),
    (
        "11b",
        {"11b-daily": 'requestsDf.groupBy(dayofmonth(col("time")).as("date")).count();'},
        1,
    ),
    (
        "11c",
        {
            "11c-requests": 'requestsDf.withColumn("salt", lit(0));',
            "11c-names": 'namesDf.withColumn("salt", lit(0));',
        },
        1,
    ),
    # Every name is copied.
    (
        "11c",
        {
            "11c-requests": 'requestsDf.withColumn("salt", salt);',
            "11c-names": 'namesDf.withColumn("salt", explode(everySalt));',
        },
        1,
    ),
    # No name is copied, so most requests lose theirs.
    (
        "11c",
        {
            "11c-requests": 'requestsDf.withColumn("salt", salt);',
            "11c-names": 'namesDf.withColumn("salt", lit(0));',
        },
        1,
    ),
]


def code_cells():
    return {cell.id: cell.source for cell in notebook("11").cells if cell.cell_type == "code"}


def answered(source, answer):
    return re.sub(r"(?s)// BEGIN SOLUTION.*// END SOLUTION", answer, source)


@contextlib.contextmanager
def tidy_kernel(folder):
    """Gives a kernel that must leave no file in the folder, which is also its temporary one."""
    options = f"{jvm.QUICK_COMPILER_ONLY} -Dweblog.lines={LINES}"
    with running_kernel(folder, TMPDIR=folder, JAVA_OPTS=options) as kernel:
        yield kernel
    assert not list(folder.iterdir())


def executors(kernel):
    return psutil.Process(kernel.manager.provisioner.pid).children()


def figures(text):
    return [int(digits.replace(",", "")) for digits in re.findall(r"\d[\d,]*", text)]


def assert_only_the_lost_work_is_done_again(crash, history):
    in_the_log, in_the_result, accumulated = figures(crash)
    assert in_the_log == in_the_result < accumulated
    (lost,) = re.findall(r"ExecutorLostFailure on (\d+)", history)
    finished_there = re.findall(rf"partition (\d+): Success on {lost}\b", history)
    assert finished_there and f"computed twice: [{', '.join(finished_there)}]" in history


def test_what_the_text_says_happens_and_nothing_is_left(tmp_path):
    with tidy_kernel(tmp_path) as kernel:
        outputs = {name: kernel.outputs(source) for name, source in code_cells().items()}
        wait_for(lambda: not executors(kernel), "the executors' end")
        assert not [file for file in files_in(tmp_path) if re.match("2025-|shuffle_", file.name)]

    failed = [name for name, own in outputs.items() if any("ename" in output for output in own)]
    said = {name: text_of(own) for name, own in outputs.items()}
    assert failed == ["11-captured"] and "monthName cannot be sent" in said["11-captured"]
    checks = "".join(code_cells().values()).count("Test.assert")
    assert "".join(said.values()).count("1 test passed.") == checks

    assert said["11-partitions"].count(".gz, partitions: 1\n") == 2
    assert len(set(re.findall(r"process (\d+)", said["11-where"]))) == 3
    assert "lines seen: 0\n" in said["11-counter"]
    assert figures(said["11-accumulator"]) == [LINES]

    assert re.search(r"Spilled: \d{3} MB", said["11-spill"])
    assert "Nothing was spilled" in said["11-cure"]
    skewed, salted, adaptive = (
        int(re.search(r"got (\d+)%", said[name])[1])
        for name in ("11-skew", "11-salt", "11-adaptive")
    )
    assert skewed > 80 and salted < 30 and adaptive < 30
    assert_only_the_lost_work_is_done_again(said["11-crash"], said["11-history"])


@pytest.mark.slow
def test_given_cells_need_no_answer_and_wrong_answers_fail(tmp_path):
    sources = code_cells()
    del sources["11-stop"]
    with tidy_kernel(tmp_path) as kernel:
        for name, source in sources.items():
            outputs = kernel.outputs(answered(source, f'todo("{name[:3]}");'))
            if name.startswith("11-"):
                assert any("ename" in output for output in outputs) == (name == "11-captured"), name
            else:
                assert re.search(r"not answered\s+yet|1 test failed", text_of(outputs)), name
                assert "1 test passed" not in text_of(outputs), name
        for exercise, answers, failures in WRONG_ANSWERS:
            for name, answer in answers.items():
                kernel.text(answered(sources[name], answer))
            said = kernel.text(sources[f"check-{exercise}"])
            assert said.count("1 test failed") == failures, said


@pytest.mark.slow
def test_a_kernel_that_is_shut_down_in_mid_spill_leaves_nothing(tmp_path):
    with tidy_kernel(tmp_path) as kernel:
        for name, source in code_cells().items():
            if name == "11-spill":
                break
            kernel.outputs(source)
        running = executors(kernel)
        kernel.client.execute(f"{source} while (true) sortIn(1);")
        spills = "*/**/temp_local_*"
        wait_for(lambda: any(tmp_path.glob(spills)), "a spill's file")
    assert len(running) == 2 and not psutil.wait_procs(running, timeout=60)[1]
    assert not list(tmp_path.iterdir())


def test_make_run_on_ijava_says_that_it_needs_jjava_and_succeeds(ijava_jar, tmp_path):
    said = make("run", IJAVA_JAR=ijava_jar, PARTS=11, OUT=tmp_path, ARCHIVE=0)
    assert "skipped: it needs JJava" in said and not list(tmp_path.iterdir())
