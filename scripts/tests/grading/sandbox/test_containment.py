"""What a submission can reach, and what it may use up.

The limits are tried by small Python programs, which need no kernel.
"""

import json
import os
import shutil
import subprocess
import sys
import uuid
from pathlib import Path
from types import SimpleNamespace

import nbformat
import psutil
import pytest

import probes
import users
from downloads import read_csv, save
from submissions import NAMES
from support import clean_env, make, outputs, wait_for
from weblog_lab.grading.course import course
from weblog_lab.grading.notebooks import cells
from weblog_lab.grading.platforms.exchange import ASSIGNMENT
from weblog_lab.grading.sandbox import containment, limits, marking_process, walls
from weblog_lab.runtime import dataset, execution, kernel
from weblog_lab.runtime.project import NOTEBOOKS, SCRIPTS, Problem
from weblog_lab.runtime.settings import KernelSettings

pytestmark = pytest.mark.skipif(not shutil.which("bwrap"), reason="needs bubblewrap")

RUN_CONTAINED = """
import sys, pathlib
from weblog_lab.grading.sandbox import limits, marking_process, walls
command = [*walls.bubblewrap(pathlib.Path(sys.argv[1]), {}), sys.executable, "-c", *sys.argv[2:]]
sys.stdout.buffer.write(limits.run(command, marking_process.environment(walls.SCRATCH), b"", 300))
"""
LOOK_AROUND = """
import glob, json, os, socket, subprocess, sys, threading
secret, port, lab, mark, scratch_bytes, threads = sys.argv[1:]
def works(attempt):
    try:
        attempt()
    except (OSError, RuntimeError, subprocess.CalledProcessError):
        return False
    return True
def fill(size):
    with open(f"/tmp/{size}", "w") as file:
        os.posix_fallocate(file.fileno(), 0, size)
def start_threads(count):
    threading.stack_size(1 << 16)
    for _ in range(count):
        threading.Thread(target=threading.Event().wait, daemon=True).start()
subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)", mark], start_new_session=True)
print(json.dumps({
    "secret": works(lambda: open(secret).read()),
    "server": works(lambda: socket.create_connection(("127.0.0.1", int(port)))),
    "environment": any(mark in open(f).read() for f in glob.glob("/proc/*/environ") if os.access(f, os.R_OK)),
    "writable": [p for p in ("/", "/etc", "/dev", "/dev/shm", lab, "/tmp") if not os.statvfs(p).f_flag & os.ST_RDONLY],
    "own namespace": works(lambda: subprocess.run(["unshare", "--user", "true"], check=True, capture_output=True)),
    "scratch": [works(lambda: fill(size)) for size in (1 << 20, int(scratch_bytes) + 1)],
    "threads": [works(lambda: start_threads(count)) for count in (int(threads) - 24, 24)],
}), flush=True)
os._exit(0)
"""


@pytest.fixture(params=["this user", pytest.param("another user", marks=users.needs_root)])
def start_as(request):
    return users.as_other_user if request.param == "another user" else lambda folder: []


def marked_processes(mark):
    """Returns the sleepers, not the programs that have them on their command line."""
    found = psutil.process_iter(["cmdline"])
    return [
        p for p in found if (p.info["cmdline"] or [])[2:] == ["import time; time.sleep(300)", mark]
    ]


def run_contained(folder, code, seconds=120):
    command = [*walls.bubblewrap(folder, {}), sys.executable, "-c", code]
    return limits.run(command, marking_process.environment(walls.SCRATCH), b"", seconds)


@pytest.mark.end_to_end
def test_the_walls_and_limits_hold(tmp_path, start_as):
    secret, mark = tmp_path / "secret", str(uuid.uuid4())
    secret.write_text("the seed")
    bounds = [walls.SCRATCH_BYTES, walls.THREADS]
    with probes.server() as port:
        arguments = [secret, port, SCRIPTS / "weblog_lab" / "grading", mark, *bounds]
        command = [sys.executable, "-c", RUN_CONTAINED, tmp_path, LOOK_AROUND, *map(str, arguments)]
        env = clean_env(PYTHONPATH=SCRIPTS, **{probes.VARIABLE: mark})
        said = subprocess.check_output([*start_as(tmp_path), *command], env=env, text=True)
    assert said.startswith("{"), said
    assert json.loads(said) == {
        "secret": False,
        "server": False,
        "environment": False,
        "writable": ["/tmp"],
        "own namespace": False,
        "scratch": [True, False],
        "threads": [True, False],
    }
    wait_for(lambda: not marked_processes(mark), "the child to end", 10)


@pytest.mark.end_to_end
def test_a_submission_ends_when_its_grader_is_killed(tmp_path):
    mark = str(uuid.uuid4())
    command = [sys.executable, "-c", RUN_CONTAINED, tmp_path, "import time; time.sleep(300)", mark]
    with subprocess.Popen(command, env=clean_env(PYTHONPATH=SCRIPTS)) as grader:
        try:
            wait_for(lambda: marked_processes(mark), "the sandbox to start", 60)
        finally:
            grader.kill()
    wait_for(lambda: not marked_processes(mark), "the sandbox to end", 10)


@pytest.mark.end_to_end
def test_a_python_that_is_reached_through_links_starts(tmp_path):
    """uv puts a link on the PATH, which leads through a link to the folder of the version."""
    real = Path(sys.executable).resolve()
    for folder in ("bin", "share"):
        (tmp_path / folder).mkdir()
    (tmp_path / "share/cpython").symlink_to(real.parent.parent)
    (tmp_path / "bin/python3").symlink_to(f"../share/cpython/bin/{real.name}")
    (tmp_path / "bin/private").touch()
    venv = tmp_path / "venv"
    subprocess.run([tmp_path / "bin/python3", "-m", "venv", "--without-pip", venv], check=True)
    code = f"import os, sys; print(sys.prefix, os.listdir({str(tmp_path / 'bin')!r}))"
    env = clean_env(PYTHONPATH=os.pathsep.join(sys.path), IJAVA_JAR=kernel.jjava_jar())
    command = [venv / "bin/python", "-c", RUN_CONTAINED, tmp_path, code]
    assert subprocess.check_output(command, env=env, text=True) == f"{venv} ['python3']\n"


@pytest.mark.end_to_end
def test_the_memory_of_all_processes_counts_together(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "memory_limit", lambda: 200 << 20)
    hold = "held = b'x' * (120 << 20); time.sleep({}); print('held')"
    assert run_contained(tmp_path, f"import time; {hold.format(1)}") == b"held\n"
    with pytest.raises(Problem, match="over 200 MB of memory"):
        run_contained(tmp_path, f"import os, time; os.fork(); {hold.format(60)}")


@pytest.mark.parametrize(("options", "megabytes"), [("", 4096), ("-Xmx1g -Xmx6144M", 8192)])
def test_the_memory_limit_follows_the_heap(monkeypatch, options, megabytes):
    monkeypatch.setenv("JAVA_OPTS", options)
    assert limits.memory_limit() == megabytes << 20


@pytest.mark.end_to_end
def test_time_and_output_have_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "OUTPUT_BYTES", 1 << 20)
    with pytest.raises(Problem, match="did not end within 1 seconds"):
        run_contained(tmp_path, "import time; time.sleep(60)", seconds=1)
    with pytest.raises(Problem, match="sent back over 1 MB"):
        run_contained(tmp_path, "print('x' * (2 << 20))")


@pytest.mark.end_to_end
def test_no_solution_is_among_the_labs_files():
    hidden = [
        NOTEBOOKS,
        NOTEBOOKS.parent / ".git",
        SCRIPTS / "tests",
        SCRIPTS / "weblog_lab/commands",
    ]
    assert [p for p in walls.lab_files() for h in hidden if h.is_relative_to(p)] == []


@pytest.mark.end_to_end
@pytest.mark.parametrize(
    ("obstacle", "way_out"),
    [
        ("macOS", "container"),
        ("remote", "local copy"),
        ("refused", "no namespaces for you"),
        ("no Python", "system's Python"),
    ],
)
def test_what_cannot_be_contained_is_said_or_refused(monkeypatch, obstacle, way_out):
    env = dataset.default_sample().settings()
    if obstacle == "macOS":
        monkeypatch.setattr(containment, "sys", SimpleNamespace(platform="darwin"))
    elif obstacle == "remote":
        env = KernelSettings(log="hdfs:///logs")
    elif obstacle == "no Python":
        lacking = SimpleNamespace(platform="linux", executable="/no/python")
        monkeypatch.setattr(containment, "sys", lacking)
    else:
        refusal = ["sh", "-c", "echo no namespaces for you; exit 1"]
        monkeypatch.setattr(walls, "bubblewrap", lambda *_: refusal)
    monkeypatch.setenv("CONTAIN", "")
    with containment.chosen(env, 60) as chosen:
        assert chosen.notice.startswith("Not contained") and way_out in chosen.notice
    for value, message in (("1", way_out), ("yes", "CONTAIN must be")):
        monkeypatch.setenv("CONTAIN", value)
        with pytest.raises(Problem, match=message), containment.chosen(env, 60):
            pass


def graded_probe(folder, **settings):
    """Returns what a probing submission reports from make grade, and its row of grades.csv."""
    out, handed_in = folder / "course", folder / "in"
    save(handed_in, {"other/notes.txt": b"mine"})
    read = {
        "seed": out / "course.json",
        "course's solutions": out / "source" / ASSIGNMENT / NAMES["6"],
        "lab's solutions": NOTEBOOKS / NAMES["6"],
        "other student": handed_in / "other" / "notes.txt",
    }
    with probes.server() as port:
        work = probes.work(read, {"writing": out / "written"}, port)
        work.answer("6f-top", "List.of();")
        save(handed_in / "prober", work.files())
        env = clean_env(**{probes.VARIABLE: "private"})
        said = make("grade", env=env, SUBMISSIONS=handed_in, OUT=out, PARTS=6, **settings)
    marked = execution.read(course.Course(out).autograded("prober") / NAMES["6"])
    assert "harm()" not in json.dumps(outputs(marked))
    for text in (said, (out / "summary.html").read_text()):
        assert ("Not contained" in text) == (settings.get("CONTAIN") == 0)
    return probes.report(marked), read_csv(out / "grades.csv")[-1]


@pytest.fixture(scope="module")
def contained(tmp_path_factory):
    return graded_probe(tmp_path_factory.mktemp("contained"))


@pytest.mark.matrix
def test_make_grade_contains_a_submission(contained):
    report, row = contained
    assert (report["reached"], len(report["stopped"]), row["score"]) == (set(), 7, "1")
    assert report["archive"] == {str(kernel.archive().exists()).lower()}


@pytest.mark.slow
def test_uncontained_the_probes_succeed_and_the_marks_are_the_same(tmp_path, contained):
    report, row = graded_probe(tmp_path, CONTAIN=0)
    assert (report["reached"], row) == (contained[0]["stopped"], contained[1])


MARK_CONTAINED = """
import sys, nbformat
from weblog_lab.grading.sandbox import containment
from weblog_lab.runtime.settings import KernelSettings
notebook, released = (nbformat.read(sys.argv[1], 4) for _ in range(2))
with containment.chosen(KernelSettings(log=sys.argv[2], is_grading=True), 120) as chosen:
    chosen.mark({"6": notebook}, {"6": released})
print(nbformat.writes(notebook))
"""


@pytest.mark.slow
@users.needs_root
def test_a_kernel_is_contained_for_another_user(tmp_path):
    log = shutil.copy(dataset.default_sample().location, tmp_path)
    with probes.server() as port:
        work = probes.work({"own file": log}, {"writing": tmp_path / "written"}, port)
        save(tmp_path, work.files())
        command = [sys.executable, "-c", MARK_CONTAINED, tmp_path / NAMES["6"], log]
        env = clean_env(PYTHONPATH=SCRIPTS, CONTAIN=1, **{probes.VARIABLE: "private"})
        said = subprocess.check_output([*users.as_other_user(tmp_path), *command], env=env)
    marked = nbformat.reads(said, 4)
    assert probes.report(marked)["stopped"] == {"own file", "writing", "server", "environment"}
    assert marked.metadata.weblog_lab.faults == dict.fromkeys(
        map(cells.label, cells.checks(marked))
    )
