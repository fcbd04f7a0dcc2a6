"""How many kernels run at once, where few files may be open."""

import subprocess
import sys

import pytest

from support import clean_env
from weblog_lab.runtime.project import SCRIPTS

# A laptop with 12 cores and plenty of memory, whose jobs each open as many files as on macOS.
LAPTOP = """
import os, resource, sys
from weblog_lab.grading.marking import jobs
resource.setrlimit(resource.RLIMIT_NOFILE, (256, int(sys.argv[1])))
jobs.cores, jobs._KERNEL_BYTES = lambda: 12, 1
try:
    count = jobs.count()
except jobs.Problem as problem:
    sys.exit(str(problem))
files = [open(os.devnull) for _ in range(41 * count)]
print(count, "jobs")
"""


@pytest.mark.parametrize(
    ("highest", "jobs", "said"),
    [(2048, "", "12 jobs"), (2048, "20", "20 jobs"), (256, "", "3 jobs"), (256, "8", "JOBS=3 or")],
)
def test_the_jobs_have_the_files_that_they_need(highest, jobs, said):
    command = [sys.executable, "-c", LAPTOP, str(highest)]
    env = clean_env(PYTHONPATH=SCRIPTS, JOBS=jobs)
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert said in done.stdout + done.stderr
