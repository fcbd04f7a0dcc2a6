import importlib
import os
import platform
import sys

from weblog_lab.runtime import jvm, startup
from weblog_lab.runtime.project import Problem, number_setting, setting

SUITES = ["kernel", "cluster", "reader", "report", "grading"]


def main() -> None:
    if setting("ONLY") not in ["", *SUITES]:
        raise Problem(f"ONLY must be one of {', '.join(SUITES)}.")
    startup.prepare()
    print(f"{platform.platform()}, {os.cpu_count()} cores, {jvm.java().parent.parent.name}")
    for suite in [setting("ONLY")] if setting("ONLY") else SUITES:
        importlib.import_module(f"bench.{suite}").main(number_setting("RUNS", 3))


try:
    main()
except Problem as problem:
    sys.exit(str(problem))
